package store

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
	"github.com/paretogrid/paretogrid/internal/cell"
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
	// search is sweep.SearchKey. It is empty where an older format did not keep it, until a sweep shows it.
	search string
	// claims and keptEstimate are as their columns have them.
	claims, lastSweep string
	keptEstimate      bool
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
		Key: ref.GetKey(), Problem: cell.ProblemName(instance), ProblemVersion: instance.GetVersion(),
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

// searchKey is what the cell's attachments are kept under.
func (c *Cell) searchKey() string { return cmp.Or(c.search, c.Key) }

// claimed returns, by the name of each sweep that has had the cell, the most runs that it asked for.
func (c *Cell) claimed() map[string]int {
	claims := map[string]int{}
	_ = json.Unmarshal([]byte(c.claims), &claims) // Its checksum has vouched for it, unless it is empty.
	return claims
}

func (c *Cell) setClaims(claims map[string]int) {
	text, _ := json.Marshal(claims) // A map of numbers always encodes.
	c.claims = string(text)
}

func (c *Cell) checksum(stored string) int64 {
	f := make(fields, 0, 512).whole(c.id, c.Objectives, c.Dimension, c.Population, c.Evaluations, c.EngineRevision).
		text(c.Key, c.Problem, c.ProblemVersion, c.Base, c.Settings, c.Algorithm, c.AlgorithmVersion, stored).text(c.Indicators...)
	// Without these a row has its checksum of format 2.
	if c.search != "" || c.claims != "" {
		f = f.text(c.search, c.claims)
	}
	if c.keptEstimate {
		f = f.whole(1)
	}
	return f.checksum()
}

// selectCells returns the cells that some clauses choose.
func (t *transaction) selectCells(clauses string, arguments ...any) (cells []*Cell, err error) {
	var c Cell
	var indicators, stored string
	var checksum, keptEstimate int64
	err = t.each(`SELECT id, key, problem, problem_version, objectives, dimension, population, evaluations, base, settings, indicators, engine_revision, `+
		t.since(2, `algorithm, algorithm_version, last_sweep, stored, checksum, `, `'', '', '', '', 0, `)+
		t.since(3, `search, claims, kept_estimate`, `'', '', 0`)+` FROM cells `+clauses,
		arguments, row{
			&c.id, &c.Key, &c.Problem, &c.ProblemVersion, &c.Objectives, &c.Dimension, &c.Population, &c.Evaluations, &c.Base, &c.Settings,
			&indicators, &c.EngineRevision, &c.Algorithm, &c.AlgorithmVersion, &c.lastSweep, &stored, &checksum, &c.search, &c.claims, &keptEstimate,
		}, func() (err error) {
			c.Indicators, c.keptEstimate = strings.FieldsFunc(indicators, func(r rune) bool { return r == ',' }), keptEstimate != 0
			if c.stored, err = runset.Parse(stored); err != nil || c.Objectives < 1 || !t.matches(checksum, c.checksum(stored)) {
				return damagef("the cell of %s does not match its checksum", t.cellName(&c))
			}
			cells = append(cells, new(c))
			return nil
		})
	return cells, err
}

// findCell returns nil if no cell has this value in the column, which is id or key.
func findCell[T int64 | string](t *transaction, column string, value T) (*Cell, error) {
	cells, err := t.selectCells(`WHERE `+column+` = ?`, value)
	if err != nil {
		return nil, within(err, fmt.Sprintf("cell %v", value))
	}
	if len(cells) == 0 {
		return nil, nil
	}
	return cells[0], nil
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
func (t *transaction) insertCell(c *Cell) error {
	return t.exec(`INSERT INTO cells (id, key, problem, problem_version, objectives, dimension, population, evaluations, base, settings, indicators,
		engine_revision, algorithm, algorithm_version, last_sweep, search, claims, kept_estimate, checksum) VALUES (?`+strings.Repeat(", ?", 18)+`)`,
		c.id, c.Key, c.Problem, c.ProblemVersion, c.Objectives, c.Dimension, c.Population, c.Evaluations, c.Base, c.Settings,
		strings.Join(c.Indicators, ","), c.EngineRevision, c.Algorithm, c.AlgorithmVersion, c.lastSweep, c.search, c.claims, c.keptEstimate, c.checksum(""))
}

// saveCell writes all that may change of a cell.
func (t *transaction) saveCell(c *Cell) error {
	stored := c.stored.Text()
	return t.exec(`UPDATE cells SET stored = ?, last_sweep = ?, search = ?, claims = ?, kept_estimate = ?, checksum = ? WHERE id = ?`,
		stored, c.lastSweep, c.search, c.claims, c.keptEstimate, c.checksum(stored), c.id)
}

// copySpareCells keeps one damaged page from costing the runs of cells that no definition could bring back.
func (t *transaction) copySpareCells() error {
	return cmp.Or(t.exec(`DELETE FROM spare_cells`),
		t.exec(`INSERT INTO spare_cells SELECT * FROM cells WHERE stored != '' AND id NOT IN (SELECT cell FROM sweep_cells)`))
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
