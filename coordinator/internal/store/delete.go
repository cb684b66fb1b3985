package store

import (
	"errors"
	"fmt"
)

// Delete removes a sweep, and those runs of its present and past cells that no other
// sweep has. It returns how many runs that was, and by key the last run that is kept
// of each cell that is shared. Shrink then frees the disk space.
func (w *Writer) Delete(name string) (runs int, kept map[string]int, err error) {
	err = w.write(func(u *update) error {
		runs, kept = 0, map[string]int{}
		cells, err := u.ids(`SELECT cell FROM sweep_cells WHERE sweep = ?1 UNION SELECT id FROM cells WHERE last_sweep = ?1`, name)
		if err != nil {
			return err
		}
		if err := errors.Join(u.exec(`DELETE FROM sweep_cells WHERE sweep = ?`, name), u.exec(`DELETE FROM sweeps WHERE name = ?`, name)); err != nil {
			return err
		}
		shared := map[int64]int{}
		var id int64
		var wanted int
		err = u.each(`SELECT cell, max(runs) FROM sweep_cells JOIN sweeps ON name = sweep GROUP BY cell`, nil, row{&id, &wanted}, func() error {
			shared[id] = wanted
			return nil
		})
		if err != nil {
			return err
		}
		clear(w.cells)
		for _, id := range cells {
			c, err := u.cellByID(id)
			if err != nil {
				return err
			}
			removed, err := u.cutCell(c, shared[id])
			if err != nil {
				return err
			}
			if runs += removed; shared[id] > 0 {
				kept[c.Key] = shared[id]
			}
		}
		u.held.deletions++
		return u.recount(&u.held)
	})
	return runs, kept, err
}

// cutCell removes a cell's runs beyond a number, and for zero the cell too.
func (u *update) cutCell(c *Cell, keep int) (removed int, err error) {
	const beyond = ` WHERE cell = ? AND run > ?`
	for _, rows := range []string{
		`run_data WHERE run_id IN (SELECT id FROM runs` + beyond + `)`, `records` + beyond, `failures` + beyond, `runs` + beyond,
	} {
		if removed, err = u.change(`DELETE FROM `+rows, c.id, keep); err != nil {
			return 0, err
		}
	}
	if keep == 0 {
		u.writer.deleted[c.Key] = true
		return removed, u.exec(`DELETE FROM cells WHERE id = ?`, c.id)
	}
	c.stored.CutAfter(keep)
	u.relisted[c] = true
	return removed, nil
}

// Shrink gives the file's unused pages back to the disk. It works in steps, between
// which runs are stored. A store that was made in format 1 is rewritten whole, once.
func (w *Writer) Shrink() error {
	const incremental, pagesPerStep = 2, 2048
	for before := -1; ; {
		var mode, free int
		err := w.db.read(func(t *transaction) error {
			_, err := t.one(`SELECT * FROM pragma_auto_vacuum, pragma_freelist_count`, nil, row{&mode, &free})
			return err
		})
		switch {
		case err != nil:
			return w.failed(err)
		case free == 0 || free == before:
			// The file shrinks when the log is taken in. A reader may put that off.
			_, err := w.db.pool.Exec(`PRAGMA wal_checkpoint(TRUNCATE)`)
			return w.failed(err)
		case mode == incremental:
			err = w.db.pragma(fmt.Sprintf(`PRAGMA incremental_vacuum(%d)`, pagesPerStep))
		default:
			err = w.db.pragma(`PRAGMA auto_vacuum = INCREMENTAL; VACUUM`)
		}
		if before = free; err != nil {
			return w.failed(err)
		}
	}
}
