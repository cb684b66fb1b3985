package store

import "github.com/paretogrid/paretogrid/internal/cell"

// Checkpoint stores the records of runs that are under way. Of two copies of a search's
// run, the one that is further on is kept, whole. A finished run keeps its own.
func (w *Writer) Checkpoint(runs []*Run) error {
	return w.write(func(u *update) error {
		for _, run := range runs {
			c, err := u.writtenCell(run.Cell)
			if err == nil && c != nil && !c.stored.Has(run.Run) {
				err = u.checkpoint(c, run)
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// checkpoint continues the stored record if the run's own starts with it, and otherwise replaces it.
func (u *update) checkpoint(c *Cell, run *Run) error {
	a, err := u.longestRecord(c, run.Run)
	if err != nil || run.Record.Len() <= a.bytes {
		return err
	}
	a.copy = unfinished
	stored, err := u.endOf(a)
	if err != nil {
		return err
	}
	if run.summed.offset == 0 || run.summed.offset > stored.offset {
		run.summed = u.startOf(a)
	}
	if run.summed, err = advance(run.summed, &run.Record, stored.offset); err != nil {
		return err
	}
	at := run.summed
	if at != stored {
		if at, err = u.startOf(a), u.removeParts(a, 0); err != nil {
			return err
		}
	}
	u.writer.hasAttachments.Store(true)
	return u.writeParts(a, at, &run.Record)
}

// longestRecord returns the record from which a run can catch up furthest. It has no bytes if there is none.
func (t *transaction) longestRecord(c *Cell, run int) (attachment, error) {
	a := attachment{search: c.searchKey(), run: run, kind: cell.Record}
	// Each copy's last part alone is read, since a run that is under way has many.
	for next := int64(unfinished); ; next++ {
		other := a
		found, err := t.one(`SELECT copy FROM attachments WHERE search = ? AND run = ? AND kind = ? AND copy >= ? ORDER BY copy LIMIT 1`,
			row{a.search, run, a.kind, next}, row{&other.copy})
		if err != nil || !found {
			return a, err
		}
		end, err := t.endOf(other)
		if err != nil {
			return a, err
		}
		if next, other.bytes = other.copy, end.offset; other.bytes >= a.bytes {
			a = other
		}
	}
}

// EachCheckpointPart visits what any scoring of a cell's search has recorded of a run, a
// part at a time. It ends early where that is damaged, or gives way to another copy's,
// since any start of a record is a checkpoint too.
func (w *Writer) EachCheckpointPart(cellKey string, run int, visit func(data []byte) error) error {
	var a attachment
	for at := w.db.startOf(attachment{run: run, kind: cell.Record}); w.hasAttachments.Load(); {
		var data []byte
		err := w.db.read(func(t *transaction) (err error) {
			if at.offset == 0 {
				c, err := findCell(t, "key", cellKey)
				if c == nil {
					return err
				}
				if a, err = t.longestRecord(c, run); err != nil || a.bytes == 0 {
					return err
				}
			}
			data, err = t.readAttached(a, &at)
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

// Checkpointed returns the runs of which a cell's search has a record, in order.
func (w *Writer) Checkpointed(cellKey string) (runs []int, err error) {
	if !w.hasAttachments.Load() {
		return nil, nil
	}
	err = w.db.read(func(t *transaction) error {
		var run int
		runs = nil
		return t.each(`SELECT DISTINCT run FROM attachments WHERE search = (SELECT search FROM cells WHERE key = ?) AND kind = ? ORDER BY run`,
			row{cellKey, cell.Record}, row{&run}, func() error {
				runs = append(runs, run)
				return nil
			})
	})
	return runs, err
}
