package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Cell describes a cell of any sweep, present or past.
type Cell struct {
	Key                                            string
	Problem, ProblemVersion                        string
	Objectives, Dimension, Population, Evaluations int64
	// Settings is JSON: what differs from Base, and an outside algorithm's parameters.
	Base, Settings              string
	Algorithm, AlgorithmVersion string
	// Indicators are in the order of its runs' values.
	Indicators     []string
	EngineRevision int64

	id int64
	// stored is empty in format 1.
	stored runset.Set
	// insertRun is the statement that adds a run, once it has been needed.
	insertRun string
}

func newCell(sweep *v1.Sweep, ref *v1.CellRef) *Cell {
	instance, variant := sweep.GetInstances()[ref.GetInstance()], sweep.GetVariants()[ref.GetVariant()]
	settings := map[string]string{}
	maps.Copy(settings, variant.GetParameters())
	maps.Copy(settings, variant.GetSettings())
	text, _ := json.Marshal(settings) // A map of strings always encodes.
	c := &Cell{
		Key: ref.GetKey(), Problem: instance.GetProblem(), ProblemVersion: instance.GetVersion(),
		Objectives: int64(instance.GetObjectives()), Dimension: int64(instance.GetDimension()),
		Population: int64(cmp.Or(ref.GetPopulation(), instance.GetPopulation())), Evaluations: int64(instance.GetEvaluations()),
		Base: variant.GetBase(), Settings: string(text), Algorithm: variant.GetAlgorithm(), AlgorithmVersion: variant.GetAlgorithmVersion(),
		EngineRevision: int64(sweep.GetEngineRevision()),
	}
	if !instance.GetPooled() {
		c.Indicators = sweep.GetScoring().GetIndicators()
	}
	return c
}

func (c *Cell) checksum(stored string) int64 {
	return make(fields, 0, 512).whole(c.id, c.Objectives, c.Dimension, c.Population, c.Evaluations, c.EngineRevision).
		text(c.Key, c.Problem, c.ProblemVersion, c.Base, c.Settings, c.Algorithm, c.AlgorithmVersion, stored).text(c.Indicators...).checksum()
}

// findCell returns nil if no cell has this value in the column, which is id or key.
func findCell[T int64 | string](t *transaction, column string, value T) (*Cell, error) {
	c := &Cell{}
	var indicators, stored string
	var checksum int64
	found, err := t.one(`SELECT id, key, problem, problem_version, objectives, dimension, population, evaluations, base, settings,
		indicators, engine_revision, `+t.added(`algorithm, algorithm_version, stored, checksum`, `'', '', '', 0`)+` FROM cells WHERE `+column+` = ?`,
		row{value}, row{
			&c.id, &c.Key, &c.Problem, &c.ProblemVersion, &c.Objectives, &c.Dimension, &c.Population, &c.Evaluations, &c.Base, &c.Settings,
			&indicators, &c.EngineRevision, &c.Algorithm, &c.AlgorithmVersion, &stored, &checksum,
		})
	if err != nil || !found {
		return nil, within(err, fmt.Sprintf("cell %v", value))
	}
	c.Indicators = strings.FieldsFunc(indicators, func(r rune) bool { return r == ',' })
	if c.stored, err = runset.Parse(stored); err != nil || c.Objectives < 1 || !t.matches(checksum, c.checksum(stored)) {
		return nil, damagef("the cell of %s does not match its checksum", t.cellName(c))
	}
	return c, nil
}

// cell finds a cell that a sweep of the store has.
func (t *transaction) cell(key string) (*Cell, error) {
	c, err := findCell(t, "key", key)
	if err == nil && (c == nil || c.Key != key) {
		return nil, damagef("cell %s is missing", key)
	}
	return c, err
}

// insertCell adds a cell that has its id and no runs.
func (t *transaction) insertCell(c *Cell, sweep string) error {
	return t.exec(`INSERT INTO cells (id, key, problem, problem_version, objectives, dimension, population, evaluations, base, settings,
		indicators, engine_revision, algorithm, algorithm_version, last_sweep, checksum) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
		c.id, c.Key, c.Problem, c.ProblemVersion, c.Objectives, c.Dimension, c.Population, c.Evaluations, c.Base, c.Settings,
		strings.Join(c.Indicators, ","), c.EngineRevision, c.Algorithm, c.AlgorithmVersion, sweep, c.checksum(""))
}

// saveStored writes the cell's list of runs.
func (t *transaction) saveStored(c *Cell) error {
	stored := c.stored.Text()
	return t.exec(`UPDATE cells SET stored = ?, checksum = ? WHERE id = ?`, stored, c.checksum(stored), c.id)
}

// cellName describes a cell for a message, by its variant's name if that can be read.
func (t *transaction) cellName(c *Cell) string {
	variant := cmp.Or(c.Base, c.Algorithm)
	_, _ = t.one(`SELECT variant FROM sweep_cells WHERE cell = ? LIMIT 1`, row{c.id}, row{&variant})
	return fmt.Sprintf("%.100q on %.100s (M=%d, d=%d)", variant, c.Problem, c.Objectives, c.Dimension)
}

func (t *transaction) runName(c *Cell, run int) string {
	return fmt.Sprintf("run %d of %s", run, t.cellName(c))
}

// cellIDs lists every cell.
func (t *transaction) cellIDs() ([]int64, error) {
	held, err := t.contents()
	if err != nil {
		return nil, err
	}
	ids, err := t.ids(`SELECT id FROM cells ORDER BY id`)
	if err == nil && len(ids) != held.cells {
		err = damagef("it has %d of its %d cells", len(ids), held.cells)
	}
	return ids, within(err, "the list of cells")
}

func (t *transaction) cellByID(id int64) (*Cell, error) {
	c, err := findCell(t, "id", id)
	if err == nil && c == nil {
		err = damagef("cell %d is missing", id)
	}
	return c, err
}
