package store

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"
	"strings"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Verified says how much of a store was found sound.
type Verified struct {
	Format, Sweeps, Runs int
}

// Verify reads everything in the store file at path, changes nothing, and tells
// damaged of each part that is. It returns an error only if it could not look.
func Verify(ctx context.Context, path string, damaged func(what string)) (Verified, error) {
	r, err := openAnyway(ctx, path)
	if damage, ok := errors.AsType[*Damage](err); ok {
		damaged(damage.What)
		return Verified{}, nil
	} else if err != nil {
		return Verified{}, err
	}
	defer r.Close()
	told := map[string]bool{}
	return r.db.verify(func(damage *Damage) error {
		if !told[damage.What] {
			told[damage.What] = true
			damaged(damage.What)
		}
		return nil
	})
}

// verifier goes through a store in many short transactions, so that a writer may be at work.
type verifier struct {
	Verified
	db *database
	// damaged ends the check by returning an error.
	damaged func(*Damage) error
}

func (d *database) verify(damaged func(*Damage) error) (Verified, error) {
	defer d.announce("checking every run in %s", d.path)()
	v := &verifier{Verified: Verified{Format: d.format}, db: d, damaged: damaged}
	var cells []int64
	for _, step := range []func(*transaction) error{
		v.checkSweeps,
		func(t *transaction) error { return t.eachFailure(func(Failure) {}) },
		func(t *transaction) (err error) {
			if cells, err = t.cellIDs(); len(cells) == 0 {
				// The cells that can still be found say which runs are damaged.
				cells, _ = t.ids(`SELECT DISTINCT cell FROM runs`)
			}
			return err
		},
	} {
		if err := v.try(step); err != nil {
			return v.Verified, err
		}
	}
	for ids := range slices.Chunk(cells, pageRuns) {
		if err := v.checkCells(ids); err != nil {
			return v.Verified, err
		}
	}
	if err := v.checkAttachments(); err != nil {
		return v.Verified, err
	}
	return v.Verified, cmp.Or(v.try((*transaction).checkPrograms), v.try((*transaction).checkPages))
}

// try runs one step, and reports the damage that ends it.
func (v *verifier) try(step func(*transaction) error) error {
	if err := v.db.ctx.Err(); err != nil {
		return err
	}
	return v.report(v.db.read(step))
}

func (v *verifier) report(err error) error {
	if damage, ok := errors.AsType[*Damage](v.db.named(err)); ok {
		return v.damaged(damage)
	}
	return err
}

func (v *verifier) checkSweeps(t *transaction) error {
	all, err := t.submissions()
	v.Sweeps = len(all)
	for _, submission := range all {
		if err := v.report(t.checkLinks(submission.Sweep)); err != nil {
			return err
		}
	}
	return err
}

// checkLinks checks the rows that join a sweep to its runs in the view results.
func (t *transaction) checkLinks(sweep *v1.Sweep) error {
	var want, got []string
	for _, ref := range sweep.GetCells() {
		want = append(want, sweep.GetVariants()[ref.GetVariant()].GetName(), ref.GetKey())
	}
	var variant, key string
	err := t.each(`SELECT variant, key FROM sweep_cells JOIN cells ON cells.id = cell WHERE sweep = ? ORDER BY position`,
		row{sweep.GetName()}, row{&variant, &key}, func() error {
			got = append(got, variant, key)
			return nil
		})
	if IsDamage(err) || err == nil && !slices.Equal(got, want) {
		return damagef("the list of cells of the sweep %.100q is not what was stored", sweep.GetName())
	}
	return err
}

// checkCells checks some cells with their runs, about a page of runs in each transaction.
func (v *verifier) checkCells(ids []int64) error {
	var cells []*Cell
	err := v.try(func(t *transaction) (err error) {
		cells, err = v.soundCells(t, ids)
		return err
	})
	cells = slices.DeleteFunc(cells, func(c *Cell) bool { return c.stored.Last() == 0 && !v.db.unchecked })
	for first := 1; err == nil && len(cells) > 0; {
		err = v.try(func(t *transaction) error {
			for enough := v.Runs + pageRuns; len(cells) > 0 && v.Runs < enough; {
				// A sweep may have been deleted since the cell was read.
				c, err := findCell(t, "id", cells[0].id)
				if c != nil {
					first, err = v.checkPage(t, c, first)
				}
				if c == nil || first == math.MaxInt32 {
					cells, first = cells[1:], 1
				}
				if err := v.report(err); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return err
}

// soundCells reads cells together, or one by one if that meets damage.
func (v *verifier) soundCells(t *transaction, ids []int64) ([]*Cell, error) {
	cells, err := t.selectCells(`WHERE id BETWEEN ? AND ?`, slices.Min(ids), slices.Max(ids))
	if err == nil {
		return cells, nil
	}
	cells = nil
	for _, id := range ids {
		// If it is lost and not deleted, the count of cells has told.
		c, err := findCell(t, "id", id)
		if c != nil {
			cells = append(cells, c)
		}
		if err := v.report(err); err != nil {
			return nil, err
		}
	}
	return cells, nil
}

// checkPage checks a cell's runs from first on, and returns where to go on.
func (v *verifier) checkPage(t *transaction, c *Cell, first int) (next int, err error) {
	runs, next, pageErr := t.page(c, first, math.MaxInt32-1)
	if pageErr != nil {
		// One damaged run must not hide the others.
		runs, next = nil, math.MaxInt32
		named := false
		for number := range c.stored.All {
			if number < first {
				continue
			}
			one, _, err := t.page(c, number, number)
			runs, named = append(runs, one...), named || err != nil
			if err := v.report(err); err != nil {
				return next, err
			}
		}
		if named {
			pageErr = nil
		}
	}
	for _, run := range runs {
		_, err := t.checkResult(&run)
		if err == nil {
			v.Runs++
		}
		for _, a := range run.attachments() {
			err = cmp.Or(err, t.checkWhole(a))
		}
		for _, digest := range run.Programs() {
			err = cmp.Or(err, t.checkHasProgram(digest))
		}
		if err := errors.Join(v.report(err), t.ctx.Err()); err != nil {
			return next, err
		}
	}
	return next, pageErr
}

// checkAttachments reads every copy, whether a run names it or not.
func (v *verifier) checkAttachments() (err error) {
	for after, more := (attachment{}), true; more && err == nil; {
		more = false
		err = v.try(func(t *transaction) error {
			const enoughBytes = 32 << 20
			read := 0
			return t.eachCopy(after, func(a attachment) error {
				if more = read > enoughBytes; more {
					return errEnough
				}
				end, err := t.readSound(a, func([]byte) {})
				after, read = a, read+end.offset+pageSize
				return v.report(err)
			})
		})
	}
	return err
}

func (t *transaction) checkPrograms() error {
	if t.format < 3 {
		return nil
	}
	rowids, err := t.ids(`SELECT rowid FROM programs`)
	for _, rowid := range rowids {
		err = cmp.Or(err, errorOf(t.selectPrograms(`WHERE rowid = ?`, rowid)))
	}
	return cmp.Or(within(err, "the list of programs"), errorOf(t.selectFindings(``)))
}

// checkPages has SQLite check what no checksum covers: the file's own structure, and its indexes.
func (t *transaction) checkPages() error {
	var finding string
	if err := t.tx.QueryRowContext(t.ctx, `PRAGMA integrity_check(1)`).Scan(&finding); t.ctx.Err() != nil {
		return t.ctx.Err()
	} else if err != nil {
		return within(suspect(err), "some of its pages")
	}
	if finding != "ok" {
		return damagef("SQLite finds a fault in its pages (%.100s)", finding[strings.LastIndexByte(finding, '\n')+1:])
	}
	if _, err := t.one(`SELECT 1 FROM results LIMIT 0`, nil, nil); err != nil {
		return within(err, "the view results")
	}
	return nil
}
