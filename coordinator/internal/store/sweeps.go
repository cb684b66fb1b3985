package store

import (
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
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
	err = t.each(`SELECT name, submission, runs, cancelled, definition, `+t.since(2, `checksum`, `0`)+` FROM sweeps `+clauses,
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

func (t *transaction) recount(held *contents) error {
	_, err := t.one(`SELECT (SELECT count(*) FROM sweeps), (SELECT count(*) FROM cells), (SELECT count(*) FROM failures)`,
		nil, row{&held.sweeps, &held.cells, &held.failures})
	return err
}

// Cancel marks a sweep as not to be continued.
func (w *Writer) Cancel(name string) error {
	return w.write(func(u *update) error { return u.cancel(name) })
}

func (t *transaction) cancel(name string) error {
	rows, err := t.selectSweeps(`WHERE name = ?`, name)
	if err != nil || len(rows) == 0 || rows[0].cancelled != 0 {
		return err
	}
	rows[0].cancelled = 1
	return t.saveSweep(rows[0])
}

// Submissions returns the sweeps, oldest first.
func (w *Writer) Submissions() (all []Submission, err error) {
	err = w.db.read(func(t *transaction) (err error) {
		all, err = t.submissions()
		return err
	})
	return all, err
}

// Sweep returns the sweep of that name, or nil.
func (w *Writer) Sweep(name string) (sweep *v1.Sweep, err error) {
	err = w.db.read(func(t *transaction) error {
		rows, err := t.selectSweeps(`WHERE name = ?`, name)
		if len(rows) > 0 {
			sweep = rows[0].sweep
		}
		return err
	})
	return sweep, err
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
		return t.each(`WITH wanted AS (SELECT DISTINCT cell AS id FROM sweep_cells WHERE sweep = ?)
			SELECT key, run, seconds FROM wanted CROSS JOIN runs ON cell = wanted.id CROSS JOIN cells ON cells.id = cell
			UNION ALL SELECT key, run, NULL FROM wanted CROSS JOIN failures ON cell = wanted.id CROSS JOIN cells ON cells.id = cell`, row{name}, row{&key, &run, &seconds}, add)
	})
	return histories, err
}
