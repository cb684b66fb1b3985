package store

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
)

// sealer works on tables of the present format that hold the rows of an upgrade or a
// repair. It removes every row that is not sound by the rules of the format that wrote
// it, and writes the checksums and lists that vouch for the rest.
type sealer struct {
	*transaction
	// from is the format that wrote the rows.
	from           int
	beganInFormat1 bool
	// sound is set if all the rows have been verified.
	sound bool

	runs int
	lost losses
}

// losses counts what is known to be gone.
type losses struct{ runs, records, sweeps int }

func (s *sealer) seal() error {
	// Verified rows that have their checksums need no second look.
	recheck := !s.sound || s.unchecked
	for _, step := range []struct {
		needed bool
		do     func() error
	}{
		{!s.sound, s.dropUnsoundRows},
		{true, s.sealSweeps},
		{s.from == 2, s.upgradeRecords},
		{!s.sound, s.cutAttachments},
		{recheck, s.sealRuns},
		{recheck, s.sealFailures},
		{s.from < format, s.upgradeFormerCells},
		{s.from < format, s.adoptFormerCells},
		{true, s.copySpareCells},
		{true, s.sealContents},
	} {
		if step.needed {
			if err := cmp.Or(step.do(), s.ctx.Err()); err != nil {
				return err
			}
		}
	}
	return s.script(recordsView)
}

// keepSound deletes each row of a table, among those that a condition chooses, in which check finds damage.
func (s *sealer) keepSound(table string, check func(rowid int64) error, condition string, arguments ...any) (deleted int, err error) {
	rowids, err := s.ids(`SELECT rowid FROM `+table+` WHERE `+condition, arguments...)
	if err != nil {
		return 0, err
	}
	for _, rowid := range rowids {
		if err = check(rowid); IsDamage(err) {
			deleted, err = deleted+1, s.exec(`DELETE FROM `+table+` WHERE rowid = ?`, rowid)
		}
		if err := cmp.Or(err, s.ctx.Err()); err != nil {
			return deleted, err
		}
	}
	return deleted, nil
}

func (s *sealer) dropUnsoundRows() error {
	_, cellsErr := s.keepSound("cells", func(id int64) error { return errorOf(s.cellByID(id)) }, "true")
	_, programsErr := s.keepSound("programs", func(rowid int64) error { return errorOf(s.selectPrograms(`WHERE rowid = ?`, rowid)) }, "true")
	lostFindings, findingsErr := s.keepSound("findings", func(rowid int64) error { return errorOf(s.selectFindings(`WHERE rowid = ?`, rowid)) }, "true")
	s.lost.records += lostFindings
	_, sweepsErr := s.keepSound("sweeps", func(rowid int64) error { return errorOf(s.selectSweeps(`WHERE rowid = ?`, rowid)) }, "true")
	_, err := s.one(`SELECT count(DISTINCT sweep) FROM sweep_cells WHERE sweep NOT IN (SELECT name FROM sweeps)`, nil, row{&s.lost.sweeps})
	return cmp.Or(cellsErr, programsErr, findingsErr, sweepsErr, err, s.exec(`DELETE FROM sweep_cells WHERE sweep NOT IN (SELECT name FROM sweeps)`))
}

func errorOf[T any](_ T, err error) error { return err }

// sealSweeps also makes again, from the sweeps' definitions, the cells that are damaged.
func (s *sealer) sealSweeps() error {
	sweeps, err := s.selectSweeps(`ORDER BY submission`)
	if err != nil {
		return err
	}
	for _, stored := range sweeps {
		// A wrong id harms nothing, since a run's checksum covers the key of its cell.
		former := map[int]int64{}
		var position int
		var id int64
		err := s.each(`SELECT position, cell FROM sweep_cells WHERE sweep = ?`, row{stored.name}, row{&position, &id}, func() error {
			former[position] = id
			return nil
		})
		a := Addition{Submission: Submission{Sweep: stored.sweep}}
		a.KeptEstimates = firstEstimates(stored.sweep, s.beganInFormat1 && s.from < format)
		if err := cmp.Or(err, s.saveSweep(stored), s.linkCells(a, former)); err != nil {
			return err
		}
	}
	return nil
}

// cutAttachments ends each copy where its damage starts. What is left of a record still saves its evaluations.
func (s *sealer) cutAttachments() error {
	return s.eachCopy(attachment{run: -1}, func(a attachment) error {
		end, err := s.readSound(a, func([]byte) {})
		if IsDamage(err) {
			s.lost.records++
			return s.removeParts(a, end.offset)
		}
		return err
	})
}

func (s *sealer) sealRuns() error {
	cells, err := s.ids(`SELECT id FROM cells WHERE stored != '' OR id IN (SELECT cell FROM runs) OR ?`, s.unchecked)
	if err != nil {
		return err
	}
	for _, id := range cells {
		c, err := s.cellByID(id)
		if err != nil {
			return err
		}
		listed := c.stored
		c.stored = runset.Set{}
		deleted, err := s.keepSound("runs", func(id int64) error { return s.sealRun(c, id) }, `cell = ?`, c.id)
		if err := cmp.Or(err, s.saveCell(c)); err != nil {
			return err
		}
		missing := 0
		for run := range listed.All {
			if !c.stored.Has(run) {
				missing++
			}
		}
		s.lost.runs += max(missing, deleted)
	}
	homeless, err := s.change(`DELETE FROM runs WHERE cell NOT IN (SELECT id FROM cells)`)
	var bare int
	_, countErr := s.one(`SELECT count(DISTINCT run_id) FROM run_data WHERE run_id NOT IN (SELECT id FROM runs)`, nil, row{&bare})
	s.lost.runs = max(s.lost.runs+homeless, bare)
	return cmp.Or(err, countErr, s.exec(`DELETE FROM run_data WHERE run_id NOT IN (SELECT id FROM runs)`))
}

// sealRun keeps a run whose result is sound, whatever has become of all else that it names.
func (s *sealer) sealRun(c *Cell, id int64) error {
	runs, err := s.selectRuns(c, `id = ?`, id)
	if err != nil {
		return err
	}
	run := &runs[0]
	before := run.checksum()
	check, err := s.checkResult(run)
	if err != nil {
		return err
	}
	if run.Run < 1 {
		return damagef("%s has no number", s.runName(c, run.Run))
	}
	run.traceChecksum, run.objectivesChecksum = check.trace, check.objectives
	gone := func(cause error) bool {
		if err = cmp.Or(err, ignoreDamage(cause)); cause != nil {
			s.lost.records++
		}
		return cause != nil
	}
	run.setAttachments(slices.DeleteFunc(run.attachments(), func(a attachment) bool {
		return gone(s.checkWhole(a)) || a.copy == unfinished
	}))
	run.programs = strings.Join(slices.DeleteFunc(run.Programs(), func(digest string) bool { return gone(s.checkHasProgram(digest)) }), " ")
	c.stored.Add(run.Run)
	if s.runs++; err != nil || !s.unchecked && run.checksum() == before {
		return err
	}
	return s.updateRun(run)
}

func (s *sealer) sealFailures() error {
	var sound []Failure
	err := s.selectFailures(`WHERE NOT EXISTS (SELECT 1 FROM runs WHERE runs.cell = failures.cell AND runs.run = failures.run)`, nil, func(f Failure, isSound bool) error {
		if isSound {
			sound = append(sound, f)
		}
		return nil
	})
	err = cmp.Or(err, s.exec(`DELETE FROM failures`))
	for _, f := range sound {
		err = cmp.Or(err, s.exec(`INSERT INTO failures (cell, run, worker, message, checksum) SELECT id, ?, ?, ?, ? FROM cells WHERE key = ?`,
			f.Run, f.Worker, f.Message, f.checksum(), f.Cell))
	}
	return err
}

func (s *sealer) sealContents() error {
	var held contents
	_, err := s.one(`SELECT max(coalesce(max(id), 0), (SELECT last_run FROM contents)), (SELECT deletions FROM contents) FROM runs`, nil, row{&held.lastRun, &held.deletions})
	if err := cmp.Or(err, s.recount(&held)); err != nil {
		return err
	}
	return s.saveContents(held)
}
