package store

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// sweepRow is a row of the table sweeps.
type sweepRow struct {
	name                        string
	submission, runs, cancelled int64
	definition                  []byte
	// sweep is the definition, decoded.
	sweep *v1.Sweep
}

func (s *sweepRow) checksum() int64 {
	return extendChecksum(fields{}.text(s.name).whole(s.submission, s.runs, s.cancelled).checksum(), s.definition)
}

// selectSweeps returns the sweeps that some clauses choose.
func (t *transaction) selectSweeps(clauses string, arguments ...any) (all []sweepRow, err error) {
	var s sweepRow
	var checksum int64
	err = t.each(`SELECT name, submission, runs, cancelled, definition, `+t.added(`checksum`, `0`)+` FROM sweeps `+clauses,
		arguments, row{&s.name, &s.submission, &s.runs, &s.cancelled, &s.definition, &checksum}, func() error {
			s.sweep = &v1.Sweep{}
			if !t.matches(checksum, s.checksum()) || proto.Unmarshal(s.definition, s.sweep) != nil || s.sweep.GetName() != s.name || !wellFormed(s.sweep) {
				return damagef("the definition of the sweep %.100q is not what was stored", s.name)
			}
			all = append(all, s)
			return nil
		})
	return all, within(err, "the list of sweeps")
}

func wellFormed(sweep *v1.Sweep) bool {
	return !slices.ContainsFunc(sweep.GetCells(), func(ref *v1.CellRef) bool {
		return int(ref.GetInstance()) >= len(sweep.GetInstances()) || int(ref.GetVariant()) >= len(sweep.GetVariants())
	})
}

// submissions returns the sweeps, oldest first.
func (t *transaction) submissions() (all []Submission, err error) {
	held, err := t.contents()
	if err != nil {
		return nil, err
	}
	rows, err := t.selectSweeps(`ORDER BY submission`)
	if err != nil {
		return nil, err
	}
	for _, s := range rows {
		all = append(all, Submission{s.sweep, s.cancelled != 0})
	}
	if len(all) != held.sweeps {
		return nil, damagef("it has %d of its %d sweeps", len(all), held.sweeps)
	}
	return all, nil
}

func (t *transaction) saveSweep(s sweepRow) error {
	return t.exec(`REPLACE INTO sweeps (name, submission, runs, cancelled, definition, checksum) VALUES (?, ?, ?, ?, ?, ?)`,
		s.name, s.submission, s.runs, s.cancelled, s.definition, s.checksum())
}

// AddSweep makes sweep the latest one, in place of any with its name. No run is removed.
func (w *Writer) AddSweep(sweep *v1.Sweep) error {
	for _, name := range sweep.GetScoring().GetIndicators() {
		if !slices.Contains(indicator.Names(), name) {
			return fmt.Errorf("the store has no column for the indicator %q", name)
		}
	}
	if !wellFormed(sweep) {
		return fmt.Errorf("the sweep %q has a cell of no variant or no instance", sweep.GetName())
	}
	definition, err := proto.MarshalOptions{Deterministic: true}.Marshal(sweep)
	if err != nil {
		return err
	}
	return w.write(func(u *update) error {
		s := sweepRow{name: sweep.GetName(), runs: int64(sweep.GetRuns()), definition: definition}
		if _, err := u.one(`SELECT coalesce(max(submission), 0) + 1 FROM sweeps`, nil, row{&s.submission}); err != nil {
			return err
		}
		if err := u.saveSweep(s); err != nil {
			return err
		}
		if err := u.linkCells(sweep, func(int) int64 { return 0 }); err != nil {
			return err
		}
		return u.recount(&u.held)
	})
}

func (t *transaction) recount(held *contents) error {
	_, err := t.one(`SELECT (SELECT count(*) FROM sweeps), (SELECT count(*) FROM cells), (SELECT count(*) FROM failures)`,
		nil, row{&held.sweeps, &held.cells, &held.failures})
	return err
}

// linkCells fills sweep_cells for a sweep, and adds the cells that are new. One whose
// position has a former id takes that, and any other an id that no run refers to.
func (t *transaction) linkCells(sweep *v1.Sweep, formerID func(position int) int64) error {
	if err := t.exec(`DELETE FROM sweep_cells WHERE sweep = ?`, sweep.GetName()); err != nil {
		return err
	}
	for position, ref := range sweep.GetCells() {
		var id int64
		found, err := t.one(`UPDATE cells SET last_sweep = ? WHERE key = ? RETURNING id`, row{sweep.GetName(), ref.GetKey()}, row{&id})
		if err == nil && !found {
			id, err = t.addCell(newCell(sweep, ref), sweep.GetName(), formerID(position))
		}
		if err == nil {
			err = t.exec(`INSERT INTO sweep_cells (sweep, position, variant, cell) VALUES (?, ?, ?, ?)`,
				sweep.GetName(), position, sweep.GetVariants()[ref.GetVariant()].GetName(), id)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *transaction) addCell(c *Cell, sweep string, formerID int64) (int64, error) {
	_, err := t.one(`SELECT iif(?1 > 0 AND NOT EXISTS (SELECT 1 FROM cells WHERE id = ?1), ?1,
		max(coalesce((SELECT max(id) FROM cells), 0), coalesce((SELECT max(cell) FROM runs), 0)) + 1)`, row{formerID}, row{&c.id})
	if err != nil {
		return 0, err
	}
	return c.id, t.insertCell(c, sweep)
}

// Cancel marks a sweep as not to be continued.
func (w *Writer) Cancel(name string) error {
	return w.write(func(u *update) error {
		rows, err := u.selectSweeps(`WHERE name = ?`, name)
		if err != nil || len(rows) == 0 {
			return err
		}
		rows[0].cancelled = 1
		return u.saveSweep(rows[0])
	})
}

// Submissions returns the sweeps, oldest first.
func (w *Writer) Submissions() (all []Submission, err error) {
	err = w.db.read(func(t *transaction) (err error) {
		all, err = t.submissions()
		return err
	})
	return all, err
}

// History is what has become of a cell's runs.
type History struct {
	Stored, Failed runset.Set
	// Seconds is the mean time of the stored runs.
	Seconds float64
}

// Histories returns the history of each cell of the named sweep that has one, by key.
func (w *Writer) Histories(name string) (map[string]*History, error) {
	histories, counts := map[string]*History{}, map[string]float64{}
	var key string
	var run int
	var seconds *float64
	add := func() error {
		if histories[key] == nil {
			histories[key] = &History{}
		}
		history := histories[key]
		if seconds == nil {
			history.Failed.Add(run)
			return nil
		}
		history.Stored.Add(run)
		counts[key]++
		history.Seconds += (*seconds - history.Seconds) / counts[key]
		return nil
	}
	err := w.db.read(func(t *transaction) error {
		return t.each(`WITH wanted AS (SELECT id, key FROM cells WHERE id IN (SELECT cell FROM sweep_cells WHERE sweep = ?))
			SELECT key, run, seconds FROM wanted CROSS JOIN runs ON cell = wanted.id
			UNION ALL SELECT key, run, NULL FROM wanted CROSS JOIN failures ON cell = wanted.id`, row{name}, row{&key, &run, &seconds}, add)
	})
	return histories, err
}
