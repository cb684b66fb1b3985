package store

import (
	"encoding/binary"
	"hash/crc32"
	"math"
)

// fields gathers the columns of a row for its checksum. How they are encoded, and
// their order in each kind of row, are part of the format.
type fields []byte

func (f fields) whole(values ...int64) fields {
	for _, value := range values {
		f = binary.LittleEndian.AppendUint64(f, uint64(value))
	}
	return f
}

func (f fields) numbers(values ...float64) fields {
	for _, value := range values {
		if value == 0 {
			value = 0 // SQLite does not keep the sign of a zero.
		}
		f = binary.LittleEndian.AppendUint64(f, math.Float64bits(value))
	}
	return f
}

func (f fields) text(values ...string) fields {
	for _, value := range values {
		f = append(f.whole(int64(len(value))), value...)
	}
	return f
}

func (f fields) checksum() int64 { return extendChecksum(0, f) }

// extendChecksum continues a CRC-32, the one of zlib.
func extendChecksum(checksum int64, data []byte) int64 {
	return int64(crc32.Update(uint32(checksum), crc32.IEEETable, data))
}

// contents is the row that says how much the store holds.
type contents struct {
	sweeps, cells, failures int
	lastRun                 int64
	// deletions counts the sweeps that have been deleted.
	deletions int64
}

func (c contents) checksum() int64 {
	return fields{}.whole(int64(c.sweeps), int64(c.cells), int64(c.failures), c.lastRun, c.deletions).checksum()
}

func (t *transaction) contents() (c contents, err error) {
	query := `SELECT sweeps, cells, failures, last_run, deletions, checksum FROM contents`
	if t.format == 1 {
		query = `SELECT (SELECT count(*) FROM sweeps), (SELECT count(*) FROM cells), (SELECT count(*) FROM failures),
			(SELECT coalesce(max(id), 0) FROM runs), 0, 0`
	}
	var checksum int64
	found, err := t.one(query, nil, row{&c.sweeps, &c.cells, &c.failures, &c.lastRun, &c.deletions, &checksum})
	if err == nil && (!found || !t.matches(checksum, c.checksum())) {
		err = damagef("its table of contents does not match its checksum")
	}
	return c, within(err, "its table of contents")
}

func (t *transaction) saveContents(c contents) error {
	return t.exec(`UPDATE contents SET sweeps = ?, cells = ?, failures = ?, last_run = ?, deletions = ?, checksum = ?`,
		c.sweeps, c.cells, c.failures, c.lastRun, c.deletions, c.checksum())
}

// matches compares a stored checksum with that of what was read.
func (d *database) matches(stored, computed int64) bool { return d.unchecked || stored == computed }

// since chooses the columns that a format added, or what stands for them before it.
func (d *database) since(format int, columns, before string) string {
	if d.format < format {
		return before
	}
	return columns
}
