package store

import (
	"database/sql"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
)

// pageRuns is how many runs one query reads, so that a slow caller holds no lock.
const pageRuns = 1024

// Stored is a run that EachPart can read the rest of.
type Stored struct {
	Final
	// RecordBytes is the size of its record, or zero if it has none.
	RecordBytes int

	id                                int64
	cell                              *Cell
	traceChecksum, objectivesChecksum int64
	// attached and programs are as their columns have them.
	attached, programs string
}

func (s *Stored) checksum() int64 {
	f := make(fields, 0, 256).text(s.cell.Key, s.Worker).numbers(s.Seconds).numbers(s.Values...).
		whole(s.id, int64(s.Run), int64(s.Seed), s.Finished.Unix(), int64(s.Evaluations), int64(s.Rejected)).
		whole(int64(s.RecordBytes), s.traceChecksum, s.objectivesChecksum)
	// Without these a row has its checksum of format 2, so an upgrade leaves it alone.
	if s.Times != (Times{}) || s.attached != "" || s.programs != "" {
		f = f.numbers(s.Times.Search, s.Times.Evaluation, s.Times.Scoring).text(s.attached, s.programs)
	}
	return f.checksum()
}

// selectRuns returns the cell's runs that a condition chooses, each checked by itself.
func (t *transaction) selectRuns(c *Cell, condition string, arguments ...any) (runs []Stored, err error) {
	run := Stored{cell: c}
	values := make([]float64, len(c.Indicators))
	var seed, finished, checksum int64
	targets := row{
		&run.id, &run.Run, &seed, &run.Worker, &run.Seconds, &finished,
		&run.Evaluations, &run.Rejected, &run.RecordBytes, &run.traceChecksum, &run.objectivesChecksum, &checksum,
		&run.Times.Search, &run.Times.Evaluation, &run.Times.Scoring, &run.attached, &run.programs,
	}
	for i := range values {
		targets = append(targets, &values[i]) // A NULL is an error here, never a 0.
	}
	query := `SELECT id, run, seed, worker, seconds, finished, ` +
		t.since(2, `spent, rejected, record_bytes, trace_checksum, objectives_checksum, checksum, `, `0, 0, 0, 0, 0, 0, `) +
		t.since(3, `search_seconds, evaluation_seconds, scoring_seconds, attached, programs`, `0, 0, 0, '', ''`) +
		moreColumns(c.Indicators) + ` FROM runs WHERE ` + condition
	err = t.each(query, arguments, targets, func() error {
		run.Seed, run.Finished, run.Values = uint64(seed), time.Unix(finished, 0), slices.Clone(values)
		if t.unchecked {
			run.Evaluations = uint64(c.Evaluations)
		}
		if !t.matches(checksum, run.checksum()) {
			return damagef("the final values of %s do not match their checksum", t.runName(c, run.Run))
		}
		runs = append(runs, run)
		return nil
	})
	return runs, err
}

// updateRun writes what a repair or an upgrade may change of a run.
func (t *transaction) updateRun(run *Stored) error {
	return t.exec(`UPDATE runs SET spent = ?, record_bytes = ?, trace_checksum = ?, objectives_checksum = ?, attached = ?, programs = ?, checksum = ? WHERE id = ?`,
		int64(run.Evaluations), run.RecordBytes, run.traceChecksum, run.objectivesChecksum, run.attached, run.programs, run.checksum(), run.id)
}

// page returns the first runs of a cell from first to last, and the number from
// which more may follow. None that the cell lists is missing among them.
func (t *transaction) page(c *Cell, first, last int) (runs []Stored, next int, err error) {
	runs, err = t.selectRuns(c, `cell = ? AND run BETWEEN ? AND ? ORDER BY run LIMIT ?`, c.id, first, last, pageRuns)
	if err != nil && first == last {
		return nil, 0, within(err, t.runName(c, first))
	} else if err != nil {
		return nil, 0, within(err, "the runs of "+t.cellName(c))
	}
	next = first
	skipTo := func(run int) error {
		if listed, found := c.stored.FirstFrom(next); found && listed < run {
			return damagef("%s is missing", t.runName(c, listed))
		}
		if run < next || run > last+1 {
			return damagef("%s is out of order", t.runName(c, run))
		}
		return nil
	}
	for _, run := range runs {
		if err := skipTo(run.Run); err != nil {
			return nil, 0, err
		}
		next = run.Run + 1
	}
	if len(runs) == pageRuns {
		return runs, next, nil
	}
	return runs, last + 1, skipTo(last + 1)
}

// dataCheck sums a run's trace and objectives as their parts go by.
type dataCheck struct {
	run               *Stored
	trace, objectives int64
	objectivesBytes   int
	// Format 1 has no checksums, but a trace's evaluations rise to the budget, and its
	// last row holds the final values.
	lastRow []float64
	uneven  bool
}

func (t *transaction) add(check *dataCheck, trace, objectives []byte) {
	check.trace, check.objectives = extendChecksum(check.trace, trace), extendChecksum(check.objectives, objectives)
	check.objectivesBytes += len(objectives)
	if !t.unchecked {
		return
	}
	indicators := len(check.run.Values)
	check.uneven = check.uneven || len(trace)%packed.RowSize(indicators) != 0
	for row := range slices.Chunk(packed.Values(trace), 1+indicators) {
		rises := row[0] > 0 && (check.lastRow == nil || row[0] > check.lastRow[0])
		check.lastRow, check.uneven = row, check.uneven || !rises
	}
}

// finish judges the parts that have gone by, without the objectives if they were not read.
func (t *transaction) finish(check *dataCheck, withObjectives bool) error {
	run := check.run
	traceSound, objectivesSound := check.trace == run.traceChecksum, check.objectives == run.objectivesChecksum
	if t.unchecked {
		traceSound = !check.uneven && slices.Equal(check.lastRow, append([]float64{float64(run.Evaluations)}, run.Values...))
		objectivesSound = check.objectivesBytes > 0 && check.objectivesBytes%(int(run.cell.Objectives)*packed.ValueSize) == 0
	}
	switch {
	case !traceSound:
		return damagef("the trace of %s is not what was stored", t.runName(run.cell, run.Run))
	case withObjectives && !objectivesSound:
		return damagef("the final population of %s is not what was stored", t.runName(run.cell, run.Run))
	}
	return nil
}

// readData visits all of a run's parts, which are valid during the visit, and then judges them.
func (t *transaction) readData(run *Stored, withObjectives bool, visit func(trace, objectives []byte)) (dataCheck, error) {
	query := `SELECT trace, NULL FROM run_data WHERE run_id = ? ORDER BY part`
	if withObjectives {
		query = `SELECT trace, objectives FROM run_data WHERE run_id = ? ORDER BY part`
	}
	check := dataCheck{run: run}
	var trace, objectives sql.RawBytes
	err := t.each(query, row{run.id}, row{&trace, &objectives}, func() error {
		t.add(&check, trace, objectives)
		visit(trace, objectives)
		return nil
	})
	if err != nil {
		return check, within(err, "the data of "+t.runName(run.cell, run.Run))
	}
	return check, t.finish(&check, withObjectives)
}

// readPart reads one part, and judges them all if it is the last.
func (t *transaction) readPart(check *dataCheck, part int) (trace, objectives []byte, last bool, err error) {
	run := check.run
	found, err := t.one(`SELECT trace, objectives, NOT EXISTS (SELECT 1 FROM run_data WHERE run_id = ?1 AND part > ?2)
		FROM run_data WHERE run_id = ?1 AND part = ?2`, row{run.id, part}, row{&trace, &objectives, &last})
	switch {
	case err != nil:
		return nil, nil, false, within(err, "the data of "+t.runName(run.cell, run.Run))
	case !found:
		return nil, nil, false, damagef("the data of %s is missing", t.runName(run.cell, run.Run))
	}
	if t.add(check, trace, objectives); last {
		err = t.finish(check, true)
	}
	return trace, objectives, last, err
}

// checkResult reads a run's trace and objectives.
func (t *transaction) checkResult(run *Stored) (dataCheck, error) {
	return t.readData(run, true, func(_, _ []byte) {})
}
