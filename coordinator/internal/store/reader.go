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

// ErrDeleted means that a Reader has missed something that a writer has deleted since it was opened.
var ErrDeleted = errors.New("a sweep was deleted while it was being read; try again")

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
				return fmt.Errorf("%s: %w", r.db.path, ErrDeleted)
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

// Attachment returns what is attached to a run of one kind, which may be nothing.
func (r *Reader) Attachment(cellKey string, run int, kind string) (all []byte, err error) {
	var found Stored
	if err := r.withRun(cellKey, run, func(_ *transaction, stored *Stored) error { found = *stored; return nil }); err != nil {
		return nil, err
	}
	err = r.EachAttachmentPart(found, kind, func(data []byte) error {
		all = append(all, data...)
		return nil
	})
	return all, err
}

// EachAttachmentPart visits what is attached to a run of one kind, a part at a time.
func (r *Reader) EachAttachmentPart(run Stored, kind string, visit func(data []byte) error) error {
	a := run.attachment(kind)
	for at := r.db.startOf(a); at.offset < a.bytes; {
		var data []byte
		err := r.read(func(t *transaction) (err error) {
			data, err = t.readAttached(a, &at)
			if whole := a.copy == unfinished || at.copy() == a.copy; err == nil && (len(data) == 0 || at.offset > a.bytes || at.offset == a.bytes && !whole) {
				err = t.errNotWhole(a)
			}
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
