package store

import (
	"database/sql"
	"errors"
)

// A record is bytes that only workers understand. The store holds at most one for
// each run. Each part's checksum covers all the parts before it, so parts of two
// copies of a run can never pass for one record.

// recordPartBytes is the most in one row of records, and about the most that is read at once.
const recordPartBytes = 256 << 10

// recordPosition is a place in a record, with the checksum of all before it.
type recordPosition struct {
	offset   int
	checksum int64
}

func recordStart(cellKey string, run int) recordPosition {
	return recordPosition{0, fields{}.text(cellKey).whole(int64(run)).checksum()}
}

func (p recordPosition) after(data []byte) recordPosition {
	return recordPosition{p.offset + len(data), extendChecksum(p.checksum, data)}
}

// Checkpoint stores the records of runs that are under way. Of two copies of a run,
// the one that is further on is kept, whole. A finished run keeps its own.
func (w *Writer) Checkpoint(runs []*Run) error {
	return w.write(func(u *update) error {
		for _, run := range runs {
			c, err := u.writtenCell(run.Cell)
			if err == nil && c != nil && !c.stored.Has(run.Run) {
				err = u.saveRecord(c, run, false)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// saveRecord continues the stored record if the run's own starts with it, and
// otherwise replaces it. A finished run's is always written anew, in few parts.
func (u *update) saveRecord(c *Cell, run *Run, finished bool) error {
	var stored recordPosition
	if !finished {
		_, err := u.one(`SELECT start + length(data), checksum FROM records WHERE cell = ? AND run = ? ORDER BY start DESC LIMIT 1`,
			row{c.id, run.Run}, row{&stored.offset, &stored.checksum})
		if err != nil || run.Record.Len() <= stored.offset {
			return err
		}
	}
	at, err := run.recordUpTo(stored.offset)
	if err != nil {
		return err
	}
	if at != stored {
		at = recordStart(run.Cell, run.Run)
		if err := u.exec(`DELETE FROM records WHERE cell = ? AND run = ?`, c.id, run.Run); err != nil {
			return err
		}
	}
	for at.offset < run.Record.Len() {
		data, err := run.Record.Slice(at.offset, recordPartBytes)
		if err != nil {
			return err
		}
		start := at.offset
		at = at.after(data)
		u.writer.hasRecords.Store(true)
		if err := u.exec(`INSERT INTO records (cell, run, start, checksum, data) VALUES (?, ?, ?, ?, ?)`, c.id, run.Run, start, at.checksum, data); err != nil {
			return err
		}
	}
	return nil
}

func (r *Run) recordUpTo(offset int) (recordPosition, error) {
	if r.summed.offset == 0 || r.summed.offset > offset {
		r.summed = recordStart(r.Cell, r.Run)
	}
	for r.summed.offset < offset {
		data, err := r.Record.Slice(r.summed.offset, min(offset-r.summed.offset, recordPartBytes))
		if err != nil {
			return recordPosition{}, err
		}
		r.summed = r.summed.after(data)
	}
	return r.summed, nil
}

var errEnough = errors.New("enough has been read")

// readRecord returns the next of a record, or nothing at its end. With damage, it
// also returns what is sound before that.
func (t *transaction) readRecord(c *Cell, run int, at *recordPosition) (sound []byte, err error) {
	if t.format == 1 {
		return nil, nil
	}
	var data sql.RawBytes
	var stored recordPosition
	err = t.each(`SELECT start + length(data), checksum, data FROM records WHERE cell = ? AND run = ? AND start >= ? ORDER BY start`,
		row{c.id, run, at.offset}, row{&stored.offset, &stored.checksum, &data}, func() error {
			if at.after(data) != stored {
				return damagef("the record of %s does not match its checksum", t.runName(c, run))
			}
			if *at, sound = stored, append(sound, data...); len(sound) >= recordPartBytes {
				return errEnough
			}
			return nil
		})
	if err == nil || errors.Is(err, errEnough) {
		return sound, nil
	}
	return sound, within(err, "the record of "+t.runName(c, run))
}

func (t *transaction) readFinishedRecord(run *Stored, at *recordPosition) ([]byte, error) {
	data, err := t.readRecord(run.cell, run.Run, at)
	if err == nil && (len(data) == 0 || at.offset > run.RecordBytes) {
		err = damagef("the record of %s is not whole", t.runName(run.cell, run.Run))
	}
	return data, err
}

// EachRecordPart visits the record of a stored run, a part at a time.
func (r *Reader) EachRecordPart(run Stored, visit func(data []byte) error) error {
	for at := recordStart(run.cell.Key, run.Run); at.offset < run.RecordBytes; {
		var data []byte
		err := r.read(func(t *transaction) (err error) {
			data, err = t.readFinishedRecord(&run, &at)
			return err
		})
		if err == nil {
			err = visit(data)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// EachCheckpointPart visits what has been recorded of a run so far, a part at a time.
// It ends early where that is damaged, or gives way to another copy's, since any
// start of a record is a checkpoint too.
func (w *Writer) EachCheckpointPart(cellKey string, run int, visit func(data []byte) error) error {
	for at := recordStart(cellKey, run); w.hasRecords.Load(); {
		var data []byte
		err := w.db.read(func(t *transaction) error {
			c, err := findCell(t, "key", cellKey)
			if c != nil {
				data, err = t.readRecord(c, run, &at)
			}
			return err
		})
		if err != nil && !IsDamage(err) {
			return err
		}
		if len(data) == 0 {
			return nil
		}
		if err := visit(data); err != nil {
			return err
		}
	}
	return nil
}

// Checkpointed returns the runs of a cell, up to a number, that have a record and no result.
func (w *Writer) Checkpointed(cellKey string, runs int) (numbers []int, err error) {
	err = w.db.read(func(t *transaction) error {
		var run int
		return t.each(`SELECT run FROM records JOIN cells ON cells.id = records.cell WHERE key = ? AND run <= ? AND start = 0
			AND NOT EXISTS (SELECT 1 FROM runs WHERE runs.cell = records.cell AND runs.run = records.run) ORDER BY run`,
			row{cellKey, runs}, row{&run}, func() error {
				numbers = append(numbers, run)
				return nil
			})
	})
	return numbers, err
}
