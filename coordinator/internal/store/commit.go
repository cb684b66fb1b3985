package store

import (
	"bytes"
	"crypto/sha256"
	"database/sql"
	"fmt"

	"github.com/paretogrid/paretogrid/internal/wire/packed"
)

// Outcome says what became of a run that was offered to the store.
type Outcome int

const (
	// Added means that the run was new.
	Added Outcome = iota
	// Duplicate means that the same bits were stored already.
	Duplicate
	// Mismatch means that other bits were stored already. They are kept.
	Mismatch
)

// Commit stores all of runs and failures, or none. It returns an outcome for
// each run. A result takes the place of a failure, and never the reverse.
func (w *Writer) Commit(runs []*Run, failures []Failure) ([]Outcome, error) {
	outcomes := make([]Outcome, len(runs))
	err := w.write(func(tx *sql.Tx) (err error) {
		c := commit{w, tx, tx.Stmt(w.insertRun), tx.Stmt(w.insertPart)}
		for i, run := range runs {
			if outcomes[i], err = c.addRun(run); err != nil {
				return err
			}
		}
		for _, failure := range failures {
			if err := c.addFailure(failure); err != nil {
				return err
			}
		}
		return nil
	})
	return outcomes, err
}

type commit struct {
	writer                *Writer
	tx                    *sql.Tx
	insertRun, insertPart *sql.Stmt
}

func (c commit) addRun(run *Run) (Outcome, error) {
	cell, err := c.writer.cell(c.tx, run.Cell)
	if err != nil {
		return 0, err
	}
	if len(run.Values) != len(cell.columns) {
		return 0, fmt.Errorf("run %d of cell %s has %d values for %d indicators", run.Run, run.Cell, len(run.Values), len(cell.columns))
	}
	values := make([]any, len(indicatorColumns), len(indicatorColumns)+6) // nil is NULL
	for i, column := range cell.columns {
		values[column] = run.Values[i]
	}
	result, err := c.insertRun.Exec(append(values, cell.id, int64(run.Run), int64(run.Seed), run.Worker, run.Seconds, run.Finished.Unix())...)
	if err != nil {
		return 0, err
	}
	added, err := result.RowsAffected()
	if err != nil {
		return 0, err
	}
	if added == 0 {
		return c.compare(cell, run)
	}
	id, err := result.LastInsertId()
	if err != nil {
		return 0, err
	}
	if c.writer.hasFailures {
		if _, err := c.tx.Exec(`DELETE FROM failures WHERE cell = ? AND run = ?`, cell.id, run.Run); err != nil {
			return 0, err
		}
	}
	return Added, split(cell, run, func(part int, trace, objectives []byte) error {
		_, err := c.insertPart.Exec(id, int64(part), trace, objectives)
		return err
	})
}

// split cuts a run's data into the rows of run_data. There is at least one.
func split(cell cellRecord, run *Run, visit func(part int, trace, objectives []byte) error) error {
	traceSize, objectivesSize := partRows*packed.RowSize(len(cell.columns)), partRows*packed.ValueSize
	for part := 0; part == 0 || part*traceSize < run.Trace.Len() || part*objectivesSize < run.Objectives.Len(); part++ {
		trace, err := run.Trace.Slice(part*traceSize, traceSize)
		if err != nil {
			return err
		}
		objectives, err := run.Objectives.Slice(part*objectivesSize, objectivesSize)
		if err != nil {
			return err
		}
		if err := visit(part, trace, objectives); err != nil {
			return err
		}
	}
	return nil
}

// compare checks a second copy of a run against the first, bit for bit.
func (c commit) compare(cell cellRecord, run *Run) (Outcome, error) {
	var id int64
	if err := c.tx.QueryRow(`SELECT id FROM runs WHERE cell = ? AND run = ?`, cell.id, run.Run).Scan(&id); err != nil {
		return 0, err
	}
	first, second := sha256.New(), sha256.New()
	err := eachPart(c.tx, id, func(trace, objectives []byte, _ bool) error {
		first.Write(trace)
		first.Write(objectives)
		return nil
	})
	if err != nil {
		return 0, err
	}
	err = split(cell, run, func(_ int, trace, objectives []byte) error {
		second.Write(trace)
		second.Write(objectives)
		return nil
	})
	if bytes.Equal(first.Sum(nil), second.Sum(nil)) {
		return Duplicate, err
	}
	return Mismatch, err
}

func (c commit) addFailure(failure Failure) error {
	cell, err := c.writer.cell(c.tx, failure.Cell)
	if err != nil {
		return err
	}
	c.writer.hasFailures = true
	_, err = c.tx.Exec(`REPLACE INTO failures (cell, run, worker, message) SELECT ?1, ?2, ?3, ?4
		WHERE NOT EXISTS (SELECT 1 FROM runs WHERE cell = ?1 AND run = ?2)`, cell.id, failure.Run, failure.Worker, failure.Message)
	return err
}
