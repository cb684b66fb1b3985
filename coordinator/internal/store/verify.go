package store

import (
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
	for _, id := range cells {
		if err := v.checkCell(id); err != nil {
			return v.Verified, err
		}
	}
	return v.Verified, v.try((*transaction).checkPages)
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

func (v *verifier) checkCell(id int64) error {
	for first := 1; first < math.MaxInt32; {
		from := first
		first = math.MaxInt32
		err := v.try(func(t *transaction) error {
			c, err := findCell(t, "id", id)
			if err != nil || c == nil {
				return err // If it is lost and not deleted, the count of cells has told.
			}
			if from == 1 {
				// Readers find it by its key.
				_, err := t.cell(c.Key)
				if err := errors.Join(v.report(err), v.report(t.checkCheckpoints(c))); err != nil {
					return err
				}
			}
			first, err = v.checkPage(t, c, from)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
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
		_, err := t.checkRun(&run)
		if err == nil {
			v.Runs++
		}
		if err := errors.Join(v.report(err), t.ctx.Err()); err != nil {
			return next, err
		}
	}
	return next, pageErr
}

// checkCheckpoints checks the records of a cell's unfinished runs.
func (t *transaction) checkCheckpoints(c *Cell) error {
	if t.format == 1 {
		return nil
	}
	runs, err := t.ids(`SELECT DISTINCT run FROM records WHERE cell = ?`, c.id)
	if err != nil {
		return within(err, "the records of "+t.cellName(c))
	}
	for _, run := range runs {
		if c.stored.Has(int(run)) {
			continue
		}
		if _, err := t.soundRecordBytes(c, int(run)); err != nil {
			return err
		}
	}
	return nil
}

// soundRecordBytes returns how much of a record comes before its end or any damage.
func (t *transaction) soundRecordBytes(c *Cell, run int) (int, error) {
	for at := recordStart(c.Key, run); ; {
		if data, err := t.readRecord(c, run, &at); err != nil || len(data) == 0 {
			return at.offset, err
		}
	}
}

// checkPages has SQLite check what no checksum covers: the file's own structure.
func (t *transaction) checkPages() error {
	var finding string
	if err := t.tx.QueryRowContext(t.ctx, `PRAGMA quick_check(1)`).Scan(&finding); t.ctx.Err() != nil {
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
