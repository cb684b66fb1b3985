package store

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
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
	// Unwanted means that its sweep has been deleted.
	Unwanted
)

// Commit stores all of runs and failures, or none. It returns an outcome for
// each run. A result takes the place of a failure, and never the reverse.
func (w *Writer) Commit(runs []*Run, failures []Failure) ([]Outcome, error) {
	outcomes := make([]Outcome, len(runs))
	err := w.write(func(u *update) (err error) {
		for i, run := range runs {
			if outcomes[i], err = u.addRun(run); err != nil {
				return err
			}
		}
		for _, failure := range failures {
			if err := u.addFailure(failure); err != nil {
				return err
			}
		}
		return nil
	})
	return outcomes, err
}

func (u *update) addRun(run *Run) (Outcome, error) {
	c, err := u.writtenCell(run.Cell)
	switch {
	case err != nil || c == nil:
		return Unwanted, err
	case run.Run < 1 || len(run.Values) != len(c.Indicators):
		return 0, fmt.Errorf("run %d of cell %s has %d values for %d indicators", run.Run, run.Cell, len(run.Values), len(c.Indicators))
	case c.stored.Has(run.Run):
		return u.compare(c, run)
	}
	u.held.lastRun++
	stored := Stored{Final: run.Final, id: u.held.lastRun, cell: c}
	stored.Evaluations = cmp.Or(run.Evaluations, uint64(c.Evaluations))
	err = split(c, run, func(part int, trace, objectives []byte) error {
		stored.traceChecksum = extendChecksum(stored.traceChecksum, trace)
		stored.objectivesChecksum = extendChecksum(stored.objectivesChecksum, objectives)
		return u.exec(`INSERT INTO run_data (run_id, part, trace, objectives) VALUES (?, ?, ?, ?)`, stored.id, int64(part), trace, objectives)
	})
	if err != nil {
		return 0, err
	}
	if twin := run.shared; twin != nil {
		stored.RecordBytes, stored.attached, stored.programs = twin.RecordBytes, twin.attached, twin.programs
	} else if err := cmp.Or(u.attachAll(&stored, run), u.addPrograms(&stored, run.Programs)); err != nil {
		return 0, err
	}
	if err := u.removeFailures(`WHERE cell = ? AND run = ?`, c.id, run.Run); err != nil {
		return 0, err
	}
	c.stored.Add(run.Run)
	u.relisted[c] = true
	return Added, u.insertRun(&stored)
}

func (u *update) insertRun(run *Stored) error {
	c := run.cell
	if c.insertRun == "" {
		c.insertRun = `INSERT INTO runs (id, cell, run, seed, worker, seconds, finished, spent, rejected, record_bytes,
			trace_checksum, objectives_checksum, checksum, search_seconds, evaluation_seconds, scoring_seconds, attached, programs` +
			moreColumns(c.Indicators) + `) VALUES (?` + strings.Repeat(", ?", 17+len(c.Indicators)) + `)`
	}
	columns := append(make(row, 0, 24), run.id, c.id, int64(run.Run), int64(run.Seed), run.Worker, run.Seconds, run.Finished.Unix(),
		int64(run.Evaluations), int64(run.Rejected), int64(run.RecordBytes), run.traceChecksum, run.objectivesChecksum, run.checksum(),
		run.Times.Search, run.Times.Evaluation, run.Times.Scoring, run.attached, run.programs)
	for _, value := range run.Values {
		columns = append(columns, value)
	}
	return u.exec(c.insertRun, columns...)
}

// split cuts a run's data into the rows of run_data. There is at least one.
func split(c *Cell, run *Run, visit func(part int, trace, objectives []byte) error) error {
	traceSize, objectivesSize := partRows*packed.RowSize(len(c.Indicators)), partRows*packed.ValueSize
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
func (u *update) compare(c *Cell, run *Run) (Outcome, error) {
	stored, _, err := u.page(c, run.Run, run.Run)
	if err != nil {
		return 0, err
	}
	first, second := sha256.New(), sha256.New()
	_, err = u.readData(&stored[0], true, func(trace, objectives []byte) {
		first.Write(trace)
		first.Write(objectives)
	})
	if err != nil {
		return 0, err
	}
	err = split(c, run, func(_ int, trace, objectives []byte) error {
		second.Write(trace)
		second.Write(objectives)
		return nil
	})
	if err != nil || string(first.Sum(nil)) != string(second.Sum(nil)) {
		return Mismatch, err
	}
	return Duplicate, u.complete(&stored[0], run)
}

// complete gives a stored run what only its second copy has, as after a repair.
func (u *update) complete(stored *Stored, run *Run) error {
	before := stored.checksum()
	err := u.attachAll(stored, run)
	if err == nil && stored.programs == "" {
		err = u.addPrograms(stored, run.Programs)
	}
	if err != nil || stored.checksum() == before {
		return err
	}
	return u.updateRun(stored)
}
