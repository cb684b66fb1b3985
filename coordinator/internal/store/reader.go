package store

import (
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/feature"
	"github.com/paretogrid/paretogrid/internal/wire/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// pageRuns is how many runs one query reads, so that a slow caller holds no lock.
const pageRuns = 1024

// Reader shows the runs that a store held when it was opened, whatever a writer
// adds later. It changes nothing, and is safe for concurrent use.
type Reader struct {
	db   *sql.DB
	path string
	// lastID hides later runs.
	lastID int64
}

// OpenReader opens the store file at path.
func OpenReader(path string) (*Reader, error) {
	if _, err := os.Stat(path); err != nil {
		return nil, badinput.Wrap(err)
	}
	r, err := openReader(path, "mode=ro&_pragma=busy_timeout(60000)")
	if err == nil || badinput.Is(err) {
		return r, err
	}
	// In a read-only folder SQLite cannot make its side files. If there is no
	// log, there is no writer either, and the file is complete.
	if _, missing := os.Stat(path + "-wal"); errors.Is(missing, fs.ErrNotExist) {
		if _, missing := os.Stat(path + "-journal"); errors.Is(missing, fs.ErrNotExist) {
			return openReader(path, "mode=ro&immutable=1")
		}
	}
	return nil, err
}

func openReader(path, parameters string) (*Reader, error) {
	db, err := openDatabase(path, parameters)
	if err != nil {
		return nil, err
	}
	r := &Reader{db: db, path: path}
	empty, err := checkFormat(db, path)
	if empty {
		err = r.noSweep()
	}
	if err == nil {
		err = db.QueryRow(`SELECT coalesce(max(id), 0) FROM runs`).Scan(&r.lastID)
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return r, nil
}

func (r *Reader) noSweep() error { return badinput.Errorf("%s holds no sweep yet", r.path) }

// Close releases the file.
func (r *Reader) Close() error { return r.db.Close() }

// Sweep returns the sweep that was run, submitted or fetched last.
func (r *Reader) Sweep() (*v1.Sweep, error) {
	all, err := submissions(r.db)
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", r.path, err)
	}
	if len(all) == 0 {
		return nil, r.noSweep()
	}
	sweep := all[len(all)-1].Sweep
	if err := feature.CheckSweep(sweep); err != nil {
		return nil, badinput.Errorf("%s: %v", r.path, err)
	}
	return sweep, nil
}

// Stored is a run that EachPart can read the rest of.
type Stored struct {
	Final
	id int64
}

// EachRun visits the stored runs of a cell from first to last, in order.
func (r *Reader) EachRun(cellKey string, first, last int, visit func(Stored) error) error {
	c, err := findCell(r.db, cellKey)
	if err != nil {
		return ignoreNoRows(err)
	}
	for {
		page, err := r.readPage(c, first, last)
		if err != nil {
			return err
		}
		for _, run := range page {
			if err := visit(run); err != nil {
				return err
			}
		}
		if len(page) < pageRuns {
			return nil
		}
		first = page[len(page)-1].Run + 1
	}
}

func (r *Reader) readPage(c cellRecord, first, last int) ([]Stored, error) {
	var page []Stored
	err := eachRow(r.db, func(rows *sql.Rows) error {
		run := Stored{Final: Final{Values: make([]float64, len(c.indicators))}}
		var finished int64
		targets := []any{&run.id, &run.Run, &run.Seed, &run.Worker, &run.Seconds, &finished}
		for i := range run.Values {
			targets = append(targets, &run.Values[i]) // A NULL is an error here, never a 0.
		}
		err := rows.Scan(targets...)
		run.Finished = time.Unix(finished, 0)
		page = append(page, run)
		return err
	}, `SELECT id, run, seed, worker, seconds, finished, `+strings.Join(c.indicators, ", ")+` FROM runs
		WHERE cell = ? AND run BETWEEN ? AND ? AND +id <= ? ORDER BY run LIMIT ?`, c.id, first, last, r.lastID, pageRuns)
	return page, err
}

// EachPart visits a run's packed trace and objectives, at most a mebibyte or so
// at a time. A part of a trace has whole rows.
func (r *Reader) EachPart(run Stored, visit func(trace, objectives []byte, last bool) error) error {
	return eachPart(r.db, run.id, visit)
}

func eachPart(db querier, runID int64, visit func(trace, objectives []byte, last bool) error) error {
	for part, last := 0, false; !last; part++ {
		var trace, objectives []byte
		err := db.QueryRow(`SELECT trace, objectives, NOT EXISTS (SELECT 1 FROM run_data WHERE run_id = ?1 AND part > ?2)
			FROM run_data WHERE run_id = ?1 AND part = ?2`, runID, part).Scan(&trace, &objectives, &last)
		if err != nil {
			return err
		}
		if err := visit(trace, objectives, last); err != nil {
			return err
		}
	}
	return nil
}

// EachTrace visits the traces of the runs that Finals returns, holding one at a
// time. The visitor may keep them.
func (r *Reader) EachTrace(cellKey string, runs int, visit func(run int, trace *v1.Trace) error) error {
	c, err := findCell(r.db, cellKey)
	if err != nil {
		return ignoreNoRows(err)
	}
	var current int
	var trace *v1.Trace
	flush := func() error {
		if trace == nil {
			return nil
		}
		return visit(current, trace)
	}
	err = eachRow(r.db, func(rows *sql.Rows) error {
		var run int
		var data sql.RawBytes
		if err := rows.Scan(&run, &data); err != nil {
			return err
		}
		if run != current {
			if err := flush(); err != nil {
				return err
			}
			current, trace = run, &v1.Trace{}
		}
		packed.ExtendTrace(trace, data, len(c.columns))
		return nil
	}, `SELECT run, trace FROM runs JOIN run_data ON run_id = runs.id
		WHERE cell = ? AND run <= ? AND +runs.id <= ? ORDER BY run, part`, c.id, runs, r.lastID)
	if err != nil {
		return err
	}
	return flush()
}

// Objectives returns a run's final objectives, a row per point.
func (r *Reader) Objectives(cellKey string, run int) ([][]float64, error) {
	var values []float64
	found := false
	err := r.EachRun(cellKey, run, run, func(stored Stored) error {
		found = true
		return r.EachPart(stored, func(_, objectives []byte, _ bool) error {
			values = append(values, packed.Values(objectives)...)
			return nil
		})
	})
	if err != nil {
		return nil, err
	}
	if !found {
		return nil, fmt.Errorf("%s does not hold run %d of cell %s", r.path, run, cellKey)
	}
	c, err := findCell(r.db, cellKey)
	if err != nil {
		return nil, err
	}
	return slices.Collect(slices.Chunk(values, c.objectives)), nil
}

// Failures returns the failed runs of every sweep in the store, by cell and run.
func (r *Reader) Failures() ([]Failure, error) { return failures(r.db, `ORDER BY cell, run`) }

// EachFailure visits the failed runs of a cell that are numbered up to runs, in order.
func (r *Reader) EachFailure(cellKey string, runs int, visit func(Failure) error) error {
	for first := 1; ; {
		page, err := failures(r.db, `WHERE key = ? AND run BETWEEN ? AND ? ORDER BY run LIMIT ?`, cellKey, first, runs, pageRuns)
		if err != nil {
			return err
		}
		for _, failure := range page {
			if err := visit(failure); err != nil {
				return err
			}
			first = failure.Run + 1
		}
		if len(page) < pageRuns {
			return nil
		}
	}
}

func failures(db querier, clauses string, args ...any) ([]Failure, error) {
	var all []Failure
	err := eachRow(db, func(rows *sql.Rows) error {
		var f Failure
		err := rows.Scan(&f.Cell, &f.Run, &f.Worker, &f.Message)
		all = append(all, f)
		return err
	}, `SELECT key, run, worker, message FROM failures JOIN cells ON cells.id = cell `+clauses, args...)
	return all, err
}

func ignoreNoRows(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return nil
	}
	return err
}
