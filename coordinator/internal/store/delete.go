package store

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
)

// Delete removes a sweep, and those of its runs that no other sweep has claimed. It returns
// how many runs that was, and by key the last run that is kept of each cell that others
// share and that is cut. Shrink then frees the disk space.
//
// It works in steps that are small enough for a full disk. If it fails or is killed, the
// sweep is left cancelled with fewer runs, and kept is still valid.
func (w *Writer) Delete(name string) (runs int, kept map[string]int, err error) {
	d := &deletion{name: name, kept: map[string]int{}}
	err = w.failed(w.db.read(d.plan))
	cancel := func(u *update, _ int) (int, bool, error) { return 1, true, u.cancel(name) }
	for _, steps := range [][]step{{cancel}, d.cuts, {d.removeSweep}, d.releases, {tidy}} {
		if err == nil {
			err = w.inSteps(steps)
		}
	}
	return d.runs, d.kept, err
}

// step does some of a job, about as much as removing so many runs, and says how much that was.
type step func(u *update, most int) (did int, done bool, err error)

// inSteps makes its transactions smaller for as long as they lack room.
func (w *Writer) inSteps(steps []step) error {
	for most := 4096; len(steps) > 0; {
		var left []step
		err := w.write(func(u *update) error {
			clear(w.cells)
			u.held.deletions++
			left = steps
			for room := most; room > 0 && len(left) > 0; {
				did, done, err := left[0](u, room)
				if err != nil {
					return err
				}
				if room -= max(did, 1); done {
					left = left[1:]
				}
			}
			return u.recount(&u.held)
		})
		switch {
		case err == nil:
			steps = left
		case errors.Is(err, ErrFull) && most > 1:
			w.MakeRoom()
			most /= 4
		default:
			return err
		}
	}
	return nil
}

type deletion struct {
	name string
	// cuts remove runs and attachments, and releases the sweep's claims with the cells that have no other.
	cuts, releases []step
	runs           int
	kept           map[string]int
}

func (d *deletion) plan(t *transaction) error {
	// ownSearches and otherSearches have the most runs that this sweep, and any other, has claimed of a search.
	ownSearches, otherSearches := map[string]int{}, map[string]int{}
	d.cuts, d.releases, d.runs = nil, nil, 0
	for after := int64(0); ; {
		cells, err := t.selectCells(`WHERE id > ? ORDER BY id LIMIT ?`, after, pageRuns)
		if err != nil {
			return err
		}
		if len(cells) == 0 {
			break
		}
		for _, c := range cells {
			after = c.id
			own, others := d.planCell(c)
			ownSearches[c.searchKey()] = max(ownSearches[c.searchKey()], own)
			otherSearches[c.searchKey()] = max(otherSearches[c.searchKey()], others)
		}
	}
	for _, search := range slices.Sorted(maps.Keys(ownSearches)) {
		if keep := otherSearches[search]; ownSearches[search] > keep {
			d.cuts = append(d.cuts, cutSearch(search, keep))
		}
	}
	return nil
}

// planCell returns the runs that the sweep has claimed of the cell, and the most that another has.
func (d *deletion) planCell(c *Cell) (own, others int) {
	for name, runs := range c.claimed() {
		if name == d.name {
			own = runs
		} else {
			others = max(others, runs)
		}
	}
	if own > others {
		d.cuts = append(d.cuts, cutCell(c.id, others))
		d.runs += c.stored.CountTo(c.stored.Last()) - c.stored.CountTo(others)
		if others > 0 {
			d.kept[c.Key] = others
		}
	}
	if own > 0 {
		d.releases = append(d.releases, d.release(c.id))
	}
	return own, others
}

// cutCell removes a cell's runs beyond a number, the last ones first.
func cutCell(id int64, keep int) step {
	return func(u *update, most int) (did int, done bool, err error) {
		c, err := u.cellByID(id)
		if err != nil {
			return 0, false, err
		}
		const beyond = ` WHERE cell = ? AND run > ?`
		last := max(keep, c.stored.Last()-most)
		for _, rows := range []string{`run_data WHERE run_id IN (SELECT id FROM runs` + beyond + `)`, `failures` + beyond, `runs` + beyond} {
			if did, err = u.change(`DELETE FROM `+rows, id, last); err != nil {
				return 0, false, err
			}
		}
		c.stored.CutAfter(last)
		return did, last == keep, u.saveCell(c)
	}
}

// cutSearch is cutCell for what is attached to a search.
func cutSearch(search string, keep int) step {
	return func(u *update, most int) (did int, done bool, err error) {
		var last int
		_, err = u.one(`SELECT max(?, coalesce(max(run), 0) - ?) FROM attachments WHERE search = ?`, row{keep, most, search}, row{&last})
		if err == nil {
			did, err = u.change(`DELETE FROM attachments WHERE search = ? AND run > ?`, search, last)
		}
		return did, last == keep, err
	}
}

func (d *deletion) removeSweep(u *update, _ int) (int, bool, error) {
	return 1, true, cmp.Or(u.exec(`DELETE FROM sweep_cells WHERE sweep = ?`, d.name), u.exec(`DELETE FROM sweeps WHERE name = ?`, d.name))
}

func (d *deletion) release(id int64) step {
	return func(u *update, _ int) (int, bool, error) {
		c, err := u.cellByID(id)
		if err != nil {
			return 0, false, err
		}
		claims := c.claimed()
		if delete(claims, d.name); len(claims) > 0 {
			c.setClaims(claims)
			return 1, true, u.saveCell(c)
		}
		u.writer.deleted[c.Key] = true
		return 1, true, u.exec(`DELETE FROM cells WHERE id = ?`, id)
	}
}

func tidy(u *update, _ int) (int, bool, error) {
	return 1, true, cmp.Or(u.copySpareCells(), u.exec(`DELETE FROM programs WHERE NOT EXISTS
		(SELECT 1 FROM (SELECT DISTINCT programs FROM runs) WHERE instr(programs, digest))`))
}

// Shrink gives the file's unused pages back to the disk. It works in steps, between
// which runs are stored. A store that was made in format 1 is rewritten whole, once.
func (w *Writer) Shrink() error {
	const incremental = 2
	for before, pagesPerStep := -1, 2048; ; {
		var mode, free int
		err := w.db.read(func(t *transaction) error {
			_, err := t.one(`SELECT * FROM pragma_auto_vacuum, pragma_freelist_count`, nil, row{&mode, &free})
			return err
		})
		switch {
		case err != nil:
			return w.failed(err)
		case mode != incremental && before < 0:
			err = w.db.pragma(`PRAGMA auto_vacuum = INCREMENTAL; VACUUM`)
		case free == 0 || free == before:
			// The file shrinks when the log is taken in. A reader may put that off.
			_, err := w.db.pool.Exec(`PRAGMA wal_checkpoint(TRUNCATE)`)
			return w.failed(err)
		default:
			err = w.db.pragma(fmt.Sprintf(`PRAGMA incremental_vacuum(%d)`, pagesPerStep))
		}
		if before, err = free, w.failed(err); errors.Is(err, ErrFull) && mode == incremental && pagesPerStep > 1 {
			w.MakeRoom()
			before, pagesPerStep = -1, max(1, pagesPerStep/4)
		} else if err != nil {
			return err
		}
	}
}
