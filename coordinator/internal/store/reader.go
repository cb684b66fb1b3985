package store

import (
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Reader shows the runs that a store held when it was opened, whatever a writer
// adds later. It changes nothing, and is safe for concurrent use.
type Reader struct {
	db *database
	// opened is what the store held then. Its lastRun hides later runs.
	opened        contents
	checkFailures func() error
	// temporary is the folder of the copy that is read, if one is.
	temporary string
}

func (r *Reader) noSweep() error { return badinput.Errorf("%s holds no sweep yet", r.db.path) }

// Close releases the file.
func (r *Reader) Close() error { return errors.Join(r.db.pool.Close(), os.RemoveAll(r.temporary)) }

// read keeps what a writer has deleted meanwhile from passing for damage.
func (r *Reader) read(work func(*transaction) error) error {
	return r.db.read(func(t *transaction) error {
		err := work(t)
		if IsDamage(err) {
			if now, nowErr := t.contents(); nowErr == nil && now.deletions != r.opened.deletions {
				return fmt.Errorf("a sweep was deleted from %s while it was being read; try again", r.db.path)
			}
		}
		return err
	})
}

// Sweeps returns the latest sweep of each name, oldest first. There is at least one.
// Any of them may be of a later release, which feature.CheckSweep tells.
func (r *Reader) Sweeps() (sweeps []*v1.Sweep, err error) {
	err = r.read(func(t *transaction) error {
		all, err := t.submissions()
		for _, submission := range all {
			sweeps = append(sweeps, submission.Sweep)
		}
		return err
	})
	if err == nil && len(sweeps) == 0 {
		err = r.noSweep()
	}
	return sweeps, err
}

// Sweep returns the sweep that was run, submitted or fetched last.
func (r *Reader) Sweep() (*v1.Sweep, error) {
	sweeps, err := r.Sweeps()
	if err != nil {
		return nil, err
	}
	sweep := sweeps[len(sweeps)-1]
	if err := feature.CheckSweep(sweep); err != nil {
		return nil, badinput.Errorf("%s: %v", r.db.path, err)
	}
	return sweep, nil
}

// Cells returns the cells that have runs, oldest first, including those of sweeps that have changed since.
func (r *Reader) Cells() (cells []*Cell, err error) {
	err = r.read(func(t *transaction) error {
		ids, err := t.cellIDs()
		if err != nil {
			return err
		}
		for _, id := range ids {
			c, err := t.cellByID(id)
			if err != nil {
				return err
			}
			_, hasRuns := c.stored.FirstFrom(1)
			if t.format == 1 {
				if _, err := t.one(`SELECT EXISTS (SELECT 1 FROM runs WHERE cell = ?)`, row{id}, row{&hasRuns}); err != nil {
					return err
				}
			}
			if hasRuns {
				cells = append(cells, c)
			}
		}
		return nil
	})
	return cells, err
}

// eachPage visits a cell's runs a page at a time: with during in the transaction that
// read the page, and then with after.
func (r *Reader) eachPage(cellKey string, first, last int, during func(*transaction, []Stored) error, after func([]Stored) error) error {
	var c *Cell
	for first <= last {
		var runs []Stored
		var next int
		err := r.read(func(t *transaction) (err error) {
			if c == nil {
				if c, err = t.cell(cellKey); err != nil {
					return err
				}
			}
			if runs, next, err = t.page(c, first, last); err != nil {
				return err
			}
			runs = slices.DeleteFunc(runs, func(run Stored) bool { return run.id > r.opened.lastRun })
			return during(t, runs)
		})
		if err == nil {
			err = after(runs)
		}
		if err != nil {
			return err
		}
		first = next
	}
	return nil
}

// EachRun visits the stored runs of a cell from first to last, in order. The cell must
// be of a sweep that the store has or had.
func (r *Reader) EachRun(cellKey string, first, last int, visit func(Stored) error) error {
	return r.eachPage(cellKey, first, last, func(*transaction, []Stored) error { return nil }, func(runs []Stored) error {
		for _, run := range runs {
			if err := visit(run); err != nil {
				return err
			}
		}
		return nil
	})
}

// EachPart visits a run's packed trace and objectives, at most a mebibyte or so
// at a time. A part of a trace has whole rows. The last part is visited only if all are sound.
func (r *Reader) EachPart(run Stored, visit func(trace, objectives []byte, last bool) error) error {
	check := dataCheck{run: &run}
	for part, last := 0, false; !last; part++ {
		var trace, objectives []byte
		err := r.read(func(t *transaction) (err error) {
			trace, objectives, last, err = t.readPart(&check, part)
			return err
		})
		if err == nil {
			err = visit(trace, objectives, last)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// EachTrace visits the traces of a cell's runs that are numbered up to runs, holding
// one at a time. The visitor may keep them.
func (r *Reader) EachTrace(cellKey string, runs int, visit func(run int, trace *v1.Trace) error) error {
	return r.eachPage(cellKey, 1, runs, func(t *transaction, page []Stored) error {
		for _, run := range page {
			trace := &v1.Trace{}
			_, err := t.readData(&run, false, func(data, _ []byte) { packed.ExtendTrace(trace, data, len(run.Values)) })
			if err == nil {
				err = visit(run.Run, trace)
			}
			if err != nil {
				return err
			}
		}
		return nil
	}, func([]Stored) error { return nil })
}

// withRun visits one stored run in the transaction that read it.
func (r *Reader) withRun(cellKey string, run int, visit func(*transaction, *Stored) error) error {
	return r.eachPage(cellKey, run, run, func(t *transaction, page []Stored) error {
		if len(page) == 0 {
			return fmt.Errorf("%s does not hold run %d of cell %s", r.db.path, run, cellKey)
		}
		return visit(t, &page[0])
	}, func([]Stored) error { return nil })
}

// Objectives returns a run's final objectives, a row per point. A run with no
// feasible solution has none.
func (r *Reader) Objectives(cellKey string, run int) (points [][]float64, err error) {
	err = r.withRun(cellKey, run, func(t *transaction, stored *Stored) error {
		var values []float64
		_, err := t.readData(stored, true, func(_, objectives []byte) { values = append(values, packed.Values(objectives)...) })
		if err == nil {
			points = slices.Collect(slices.Chunk(values, int(stored.cell.Objectives)))
		}
		return err
	})
	return points, err
}

// Record returns a run's record of evaluations, which is empty if it has none.
func (r *Reader) Record(cellKey string, run int) (record []byte, err error) {
	err = r.withRun(cellKey, run, func(t *transaction, stored *Stored) error {
		for at := recordStart(cellKey, run); at.offset < stored.RecordBytes; {
			data, err := t.readFinishedRecord(stored, &at)
			if err != nil {
				return err
			}
			record = append(record, data...)
		}
		return nil
	})
	return record, err
}
