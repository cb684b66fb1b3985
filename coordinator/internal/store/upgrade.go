package store

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// upgrade brings a sound store of an older format to the present one. It is one
// transaction, so a process that is killed meanwhile leaves the older format as it was.
func (t *transaction) upgrade() error {
	defer t.announce("upgrading %s to format %d", t.path, format)()
	var cellsTable string
	if _, err := t.one(`SELECT sql FROM sqlite_schema WHERE name = 'cells'`, nil, row{&cellsTable}); err != nil {
		return err
	}
	s := &sealer{transaction: t.as(format), from: t.format, sound: true, beganInFormat1: beganInFormat1(cellsTable)}
	return cmp.Or(s.completeTables(), s.seal())
}

// beganInFormat1 goes by the definition of the table cells. Where release 0.2.0 added
// that table's later columns, it left their comments out.
func beganInFormat1(cellsTable string) bool { return !strings.Contains(cellsTable, "-- its runs") }

// as returns the transaction as one that reads the columns of another format.
func (t *transaction) as(format int) *transaction {
	d := *t.database
	d.format = format
	return &transaction{database: &d, connection: t.connection}
}

// firstEstimates returns the cells of a sweep of an older format whose hypervolume is
// an estimate because release 0.1.0 had nothing better, as far as that can be told.
func firstEstimates(of *v1.Sweep, beganInFormat1 bool) map[string]bool {
	keys := map[string]bool{}
	for _, ref := range of.GetCells() {
		if of.GetInstances()[ref.GetInstance()].GetHypervolume().GetSamples() > 0 && (beganInFormat1 || of.GetToolVersion() == "0.1.0") {
			keys[ref.GetKey()] = true
		}
	}
	return keys
}

// FirstEstimates returns the cells of a sweep that release 0.1.0 resolved whose hypervolume is an estimate.
func FirstEstimates(of *v1.Sweep) map[string]bool { return firstEstimates(of, false) }

// upgradeFormerCells gives the cells that no sweep has any more to the last one that had them.
func (s *sealer) upgradeFormerCells() error {
	cells, err := s.selectCells(`WHERE claims = ''`)
	for _, c := range cells {
		claims := map[string]int{}
		if c.lastSweep != "" {
			claims[c.lastSweep] = max(c.stored.Last(), 1)
		}
		c.setClaims(claims)
		// An exact value has another key than any estimate, so a mark on it does no harm.
		c.keptEstimate = s.beganInFormat1 && slices.Contains(c.Indicators, "hv")
		err = cmp.Or(err, s.saveCell(c))
	}
	return err
}

func (s *sealer) adoptFormerCells() error {
	if some, err := s.one(`SELECT 1 FROM cells WHERE search = '' LIMIT 1`, nil, row{new(int)}); !some {
		return err
	}
	sweeps, err := s.selectSweeps(``)
	for _, stored := range sweeps {
		err = cmp.Or(err, s.adoptOlderCells(stored.sweep))
	}
	return err
}

// upgradeRecords moves what is sound of format 2's records to their searches.
func (s *sealer) upgradeRecords() error {
	older := s.as(2)
	err := older.eachCopy(attachment{}, func(old attachment) error {
		c, err := s.cell(old.search)
		if err != nil {
			return err
		}
		run := &Run{Final: Final{Run: old.run}}
		defer run.Close()
		if _, err := older.readSound(old, run.Record.AddBytes); err != nil && !IsDamage(err) {
			return err
		} else if err != nil {
			s.lost.records++
		}
		return s.upgradeRecord(c, old.run, &run.Record)
	})
	return cmp.Or(err, s.script(`DROP TABLE records`))
}

func (s *sealer) upgradeRecord(c *Cell, run int, record *packed.Spool) error {
	a := attachment{search: c.searchKey(), run: run, kind: cell.Record}
	runs, err := s.selectRuns(c, `cell = ? AND run = ?`, c.id, run)
	if err != nil && !IsDamage(err) || record.Len() == 0 {
		return ignoreDamage(err)
	}
	if len(runs) == 1 && runs[0].RecordBytes == record.Len() {
		a, err = s.attach(a, record)
		runs[0].setAttachments([]attachment{a})
		return cmp.Or(err, s.updateRun(&runs[0]))
	}
	if longest, err := s.longestRecord(c, run); err != nil || longest.bytes >= record.Len() {
		return err
	}
	return cmp.Or(s.removeParts(a, 0), s.writeParts(a, s.startOf(a), record))
}

func ignoreDamage(err error) error {
	if IsDamage(err) {
		return nil
	}
	return err
}

// dropMisplacedRuns removes the copies that release 0.2.0 made of rejecting runs for a cell that rejects nothing.
func (t *transaction) dropMisplacedRuns(c *Cell, instance *v1.Instance) error {
	if c.stored.Last() == 0 || instance.GetRejectFailures() {
		return nil
	}
	const misplaced = ` FROM runs WHERE cell = ? AND rejected > 0`
	runs, err := t.ids(`SELECT run`+misplaced, c.id)
	if err != nil || len(runs) == 0 {
		return err
	}
	for _, run := range runs {
		c.stored.Remove(int(run))
	}
	return cmp.Or(t.exec(`DELETE FROM run_data WHERE run_id IN (SELECT id`+misplaced+`)`, c.id), t.exec(`DELETE`+misplaced, c.id))
}

// recognise finds the searches of a sweep among cells that an older format stored without
// theirs. A run's seed stands for all of its search that such a cell does not describe.
func (t *transaction) recognise(of *v1.Sweep, cells []*Cell) (searches map[*Cell]string, err error) {
	describe := func(c *Cell) string {
		return fmt.Sprintf("%q %d", []string{c.Problem, c.ProblemVersion, c.Base, c.Settings, c.Algorithm, c.AlgorithmVersion},
			[]int64{c.Objectives, c.Dimension, c.Population, c.Evaluations, c.EngineRevision})
	}
	alike, searches := map[string][]*Cell{}, map[*Cell]string{}
	for _, c := range cells {
		if c.search == "" {
			alike[describe(c)] = append(alike[describe(c)], c)
		}
	}
	for _, ref := range of.GetCells() {
		// An operator's version is in neither a Cell nor a seed that variants share.
		if len(alike) == 0 || of.GetPaired() && of.GetVariants()[ref.GetVariant()].GetOperatorVersion() != "" {
			continue
		}
		for _, c := range alike[describe(newCell(of, ref))] {
			runs, err := t.selectRuns(c, `cell = ? ORDER BY run LIMIT 1`, c.id)
			if ignoreDamage(err) != nil {
				return nil, err
			}
			if len(runs) == 1 && runs[0].Seed == sweep.Seed(ref, runs[0].Run) {
				searches[c] = sweep.SearchKey(of, ref)
			}
		}
	}
	return searches, nil
}

// adoptOlderCells gives their search to the cells of an older format that a sweep shows it for.
func (t *transaction) adoptOlderCells(of *v1.Sweep) error {
	cells, err := t.selectCells(`WHERE search = '' AND stored != ''`)
	if err != nil {
		return err
	}
	searches, err := t.recognise(of, cells)
	for c, search := range searches {
		err = cmp.Or(err, t.identify(c, search), t.saveCell(c))
	}
	return err
}

// identify gives a cell its search, to which the attachments move that it had under its own key.
func (t *transaction) identify(c *Cell, search string) error {
	if c.search = search; c.claims == "" {
		return nil // It is new, or is being upgraded, and has none yet.
	}
	return t.eachCopy(attachment{search: c.Key}, func(a attachment) error {
		if a.search != c.Key {
			return errEnough
		}
		moved := a
		moved.search = search
		own, ownErr := t.endOf(a)
		other, otherErr := t.endOf(moved)
		if err := cmp.Or(ownErr, otherErr); err != nil || other.offset >= own.offset {
			return cmp.Or(err, t.removeParts(a, 0))
		}
		return cmp.Or(t.removeParts(moved, 0), t.exec(`UPDATE attachments SET search = ?`+whereAttachment, append(row{search}, a.key()...)...))
	})
}
