package store

import (
	"errors"
	"fmt"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
)

// upgrade turns a store of format 1 into one of format 2. It is one transaction,
// so a process that is killed meanwhile leaves format 1 as it was.
func (t *transaction) upgrade() error {
	defer t.announce("upgrading %s to format %d", t.path, format)()
	var changes strings.Builder
	var table string
	older, newer, _ := strings.Cut(schema, "CREATE TABLE records")
	for line := range strings.Lines(older) {
		if name, ok := strings.CutPrefix(line, "CREATE TABLE "); ok {
			table = strings.Fields(name)[0]
		} else if strings.Contains(line, " DEFAULT ") {
			column, _, _ := strings.Cut(line, ",")
			fmt.Fprintf(&changes, "ALTER TABLE %s ADD COLUMN %s;\n", table, strings.TrimSpace(column))
		}
	}
	if err := t.script(changes.String() + "CREATE TABLE records" + newer); err != nil {
		return err
	}
	if err := t.finishSchema(); err != nil {
		return err
	}
	_, err := t.seal()
	return err
}

// seal works on tables of format 2 that hold rows written in t.format. It removes
// every row that is not sound by the rules of that format, and writes the checksums
// and lists that vouch for the rest. It returns how many runs are left.
func (t *transaction) seal() (runs int, err error) {
	if err := errors.Join(t.sealSweeps(), t.ctx.Err()); err != nil {
		return 0, err
	}
	cells, err := t.ids(`SELECT id FROM cells`)
	if err != nil {
		return 0, err
	}
	for _, id := range cells {
		c, err := t.cellByID(id)
		if err != nil {
			return 0, err
		}
		kept, err := t.sealCell(c)
		if err != nil {
			return 0, err
		}
		runs += kept
	}
	err = t.script(`DELETE FROM runs WHERE cell NOT IN (SELECT id FROM cells);
		DELETE FROM run_data WHERE run_id NOT IN (SELECT id FROM runs);
		DELETE FROM records WHERE cell NOT IN (SELECT id FROM cells);
		DELETE FROM sweep_cells WHERE sweep NOT IN (SELECT name FROM sweeps);`)
	if err != nil {
		return 0, err
	}
	if err := t.sealFailures(); err != nil {
		return 0, err
	}
	var held contents
	if _, err := t.one(`SELECT coalesce(max(id), 0) FROM runs`, nil, row{&held.lastRun}); err != nil {
		return 0, err
	}
	if err := t.recount(&held); err != nil {
		return 0, err
	}
	return runs, t.saveContents(held)
}

// keepSound deletes each row of a table, among those that a condition chooses, in which check finds damage.
func (t *transaction) keepSound(table string, check func(rowid int64) error, condition string, arguments ...any) error {
	rowids, err := t.ids(`SELECT rowid FROM `+table+` WHERE `+condition, arguments...)
	if err != nil {
		return err
	}
	for _, rowid := range rowids {
		if err = check(rowid); IsDamage(err) {
			err = t.exec(`DELETE FROM `+table+` WHERE rowid = ?`, rowid)
		}
		if err := errors.Join(err, t.ctx.Err()); err != nil {
			return err
		}
	}
	return nil
}

// sealSweeps also makes again, from the sweeps' definitions, the cells that are damaged.
func (t *transaction) sealSweeps() error {
	err := t.keepSound("cells", func(id int64) error {
		_, err := t.cellByID(id)
		return err
	}, "true")
	if err != nil {
		return err
	}
	var sweeps []sweepRow
	err = t.keepSound("sweeps", func(rowid int64) error {
		rows, err := t.selectSweeps(`WHERE rowid = ?`, rowid)
		sweeps = append(sweeps, rows...)
		return err
	}, "true ORDER BY submission")
	if err != nil {
		return err
	}
	for _, s := range sweeps {
		// A wrong id harms nothing, since a run's checksum covers the key of its cell.
		former := map[int]int64{}
		var position int
		var id int64
		err := t.each(`SELECT cast(position AS INTEGER), cast(cell AS INTEGER) FROM sweep_cells WHERE sweep = ?`, row{s.name}, row{&position, &id}, func() error {
			former[position] = id
			return nil
		})
		if err := errors.Join(err, t.saveSweep(s), t.linkCells(s.sweep, func(position int) int64 { return former[position] })); err != nil {
			return err
		}
	}
	return nil
}

func (t *transaction) sealCell(c *Cell) (kept int, err error) {
	c.stored = runset.Set{}
	err = t.keepSound("runs", func(id int64) error {
		runs, err := t.selectRuns(c, `id = ?`, id)
		if err != nil {
			return err
		}
		run := &runs[0]
		check, err := t.checkRun(run)
		if err != nil {
			return err
		}
		if run.Run < 1 {
			return damagef("%s has no number", t.runName(c, run.Run))
		}
		c.stored.Add(run.Run)
		if kept++; t.format > 1 {
			return nil
		}
		run.traceChecksum, run.objectivesChecksum = check.trace, check.objectives
		return t.exec(`UPDATE runs SET spent = ?, trace_checksum = ?, objectives_checksum = ?, checksum = ? WHERE id = ?`,
			int64(run.Evaluations), check.trace, check.objectives, run.checksum(), id)
	}, `cell = ?`, c.id)
	if err != nil {
		return 0, err
	}
	return kept, errors.Join(t.sealRecords(c), t.saveStored(c))
}

// sealRecords cuts each unfinished record where its damage starts. So a run that has
// lost only its result is computed again without calling its problem.
func (t *transaction) sealRecords(c *Cell) error {
	if err := t.exec(`DELETE FROM records WHERE cell = ? AND (typeof(run) != 'integer' OR start < 0)`, c.id); err != nil {
		return err
	}
	runs, err := t.ids(`SELECT DISTINCT run FROM records WHERE cell = ?`, c.id)
	if err != nil {
		return err
	}
	for _, run := range runs {
		sound, err := t.soundRecordBytes(c, int(run))
		if IsDamage(err) {
			err = t.exec(`DELETE FROM records WHERE cell = ? AND run = ? AND start >= ?`, c.id, run, sound)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (t *transaction) sealFailures() error {
	var sound []Failure
	err := t.selectFailures(`WHERE typeof(run) = 'integer'`, nil, func(f Failure, isSound bool) error {
		if isSound {
			sound = append(sound, f)
		}
		return nil
	})
	if err := errors.Join(err, t.exec(`DELETE FROM failures`)); err != nil {
		return err
	}
	for _, f := range sound {
		err := t.exec(`INSERT INTO failures (cell, run, worker, message, checksum) SELECT id, ?, ?, ?, ? FROM cells WHERE key = ?`,
			f.Run, f.Worker, f.Message, f.checksum(), f.Cell)
		if err != nil {
			return err
		}
	}
	return nil
}
