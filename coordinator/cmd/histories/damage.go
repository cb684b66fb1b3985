//go:build linux

package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io/fs"
	"maps"
	"math"
	"os"
	"path/filepath"
)

// Where SQLite's header has the size of a page, the store's format and its mark.
const pageSizeAt, formatAt, markAt = 16, 60, 68

// damage harms a folder that nothing has open, and strikes from its ledger what was on that page.
func (p *player) damage(s step) error {
	path := filepath.Join(p.rig.Path(s.target), storeFile)
	file, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	if err != nil {
		return err
	}
	// Format 1 has no checksums, and a header that is already zeroed has no sizes.
	if len(file) < markAt || binary.BigEndian.Uint32(file[formatAt:]) < 2 {
		return nil
	}
	size := int(binary.BigEndian.Uint16(file[pageSizeAt:]))
	if size < 512 || len(file)%size != 0 {
		return nil
	}
	number, within := math.Modf(s.at * float64(len(file)/size))
	page := file[int(number)*size:][:size]
	p.ledgers[s.target].strike(page)
	p.notef("that is page %d of %d", int(number)+1, len(file)/size)

	// Most zeros are unused. A file with another format or mark is rightly refused.
	var used []int
	for at, value := range page {
		if word := at &^ 3; value != 0 && (number > 0 || word != formatAt && word != markAt) {
			used = append(used, at)
		}
	}
	if s.action == zeroPage {
		clear(page)
	} else if len(used) > 0 {
		at := used[int(within*float64(len(used)))]
		page[at] ^= 0xff
		p.notef("and byte %d of it", at)
	}
	return os.WriteFile(path, file, 0o600)
}

// strike goes by the bytes of a page, and so needs to know nothing of the tables.
func (l *ledger) strike(page []byte) {
	for name, e := range l.sweeps {
		e.doubtful = e.doubtful || bytes.Contains(page, []byte(name))
	}
	// The page may have said which code made the runs.
	unsigned := bytes.Contains(page, []byte(fingerprintStart))
	l.vouched = l.vouched && !unsigned
	for c, h := range l.runs {
		h.unsigned = h.unsigned || unsigned
		maps.DeleteFunc(h.owners, func(name string, _ bool) bool { return bytes.Contains(page, []byte(name)) })
		record, population := c.valuesOn(page)
		if h.released = false; record {
			h.recorded = 0
		}
		// SQLite writes a number in as few bytes as it can, the highest first.
		if population || bytes.Contains(page, binary.BigEndian.AppendUint64(nil, c.seed)[2:]) {
			clear(h.traces)
		}
		maps.DeleteFunc(h.traces, func(_ scoring, trace string) bool { return trace != "" && bytes.Contains(page, []byte(trace)) })
	}
}

// valuesOn looks for a run's objectives. In a record they follow the variables' checksum and the seconds.
func (c *course) valuesOn(page []byte) (record, population bool) {
	for _, d := range c.designs {
		var variables []byte
		for _, bits := range d.bits() {
			variables = binary.LittleEndian.AppendUint64(variables, bits)
		}
		checksum := binary.LittleEndian.AppendUint32(nil, crc32.ChecksumIEEE(variables))
		value := binary.LittleEndian.AppendUint64(nil, math.Float64bits(d.objective(0, c.search.edits)))
		for _, before := range bytes.Split(page, value)[:bytes.Count(page, value)] {
			inRecord := len(before) >= 8 && bytes.HasPrefix(before[len(before)-8:], checksum)
			record, population = record || inRecord, population || !inRecord
		}
	}
	return record, population
}
