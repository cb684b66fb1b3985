package coordinator

import (
	"slices"
	"strings"
	"sync"
	"weak"

	"github.com/paretogrid/paretogrid/coordinator/internal/scheduler"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/feature"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// plan is a submitted sweep.
type plan struct {
	sweep *v1.Sweep
	// cells has each key once, in the sweep's order.
	cells []*plannedCell
	byKey map[string]*plannedCell
	// features are those that a client needs to read the sweep.
	features []string
	// acceptEdits goes on with stored runs that a program no longer repeats.
	acceptEdits bool

	// The rest is guarded by the coordinator's mu.
	mismatches int
	audits     []*audit
	// checking is set while the sweep waits for an audit, and audited once none has more to do.
	checking, audited bool
	// stopped, unless empty, is why an audit has cancelled the sweep.
	stopped string
	doubts  []string
	troubles
}

// plannedCell is a cell of one sweep. It is small, since a coordinator may have many.
type plannedCell struct {
	sweep *v1.Sweep
	ref   *v1.CellRef

	mu   sync.Mutex
	made weak.Pointer[v1.Cell]
}

func newPlan(resolved *v1.Sweep) *plan {
	p := &plan{sweep: resolved, byKey: make(map[string]*plannedCell, len(resolved.GetCells())), features: feature.Needed(resolved)}
	for _, ref := range resolved.GetCells() {
		if p.byKey[ref.GetKey()] == nil {
			c := &plannedCell{sweep: resolved, ref: ref}
			p.cells = append(p.cells, c)
			p.byKey[ref.GetKey()] = c
		}
	}
	return p
}

// work is what a worker is sent. It is kept only while it is in use.
func (c *plannedCell) work() *v1.Cell {
	c.mu.Lock()
	defer c.mu.Unlock()
	work := c.made.Value()
	if work == nil {
		work = sweep.Cell(c.sweep, c.ref)
		c.made = weak.Make(work)
	}
	return work
}

// instance has the row's population, which may not be the variant's.
func (c *plannedCell) instance() *v1.Instance { return c.sweep.GetInstances()[c.ref.GetInstance()] }

func (c *plannedCell) variant() *v1.Variant { return c.sweep.GetVariants()[c.ref.GetVariant()] }

// cost is about proportional to the time of a run: an evaluation takes time for
// each variable, and some besides.
func (c *plannedCell) cost() float64 {
	const overheadInVariables = 300
	return float64(c.instance().GetEvaluations()) * float64(c.instance().GetDimension()+overheadInVariables)
}

func (c *plannedCell) describe(failure store.Failure) *v1.Failure {
	instance := c.instance()
	return &v1.Failure{
		CellKey: failure.Cell, Run: uint32(failure.Run), Worker: failure.Worker, Message: failure.Message,
		Variant: c.variant().GetName(), Problem: cell.ProblemName(instance), Objectives: instance.GetObjectives(), Dimension: instance.GetDimension(),
	}
}

// spec describes the sweep to the scheduler.
func (p *plan) spec(histories map[string]*store.History) scheduler.SweepSpec {
	spec := scheduler.SweepSpec{Name: p.sweep.GetName(), Runs: int(p.sweep.GetRuns()), Cells: make([]scheduler.CellSpec, len(p.cells))}
	needs := needsFinder{}
	for i, planned := range p.cells {
		cellSpec := scheduler.CellSpec{Key: planned.ref.GetKey(), Variant: planned.variant().GetName(), Needs: needs.of(planned), Cost: planned.cost()}
		// What is built in gives the same bits, and so the same failures, on every machine.
		cellSpec.Fallible = slices.ContainsFunc(cellSpec.Needs, feature.IsPart)
		if cell.Problem(planned.instance()).Own() {
			cellSpec.Search = sweep.SearchKey(p.sweep, planned.ref)
		}
		if history := histories[cellSpec.Key]; history != nil {
			cellSpec.Stored, cellSpec.Failed, cellSpec.Seconds = history.Stored, history.Failed, history.Seconds
		}
		spec.Cells[i] = cellSpec
	}
	return spec
}

// needsFinder finds what a worker must offer to be given a cell's runs. That takes long,
// so it is done once for each instance, and for each variant with what an instance needs.
type needsFinder map[needsKey][]string

type needsKey struct {
	instance *v1.Instance
	variant  *v1.Variant
	// ofInstance is the instance's needs, joined.
	ofInstance string
}

func needsOf(work *v1.Cell) []string { return append(cell.Requirements(work), feature.Needed(work)...) }

func (f needsFinder) of(c *plannedCell) []string {
	ofInstance, found := f[needsKey{instance: c.instance()}]
	if !found {
		ofInstance = needsOf(&v1.Cell{Instance: c.instance()})
		f[needsKey{instance: c.instance()}] = ofInstance
	}
	key := needsKey{variant: c.variant(), ofInstance: strings.Join(ofInstance, "\n")}
	needs, found := f[key]
	if found {
		return needs
	}
	needs = needsOf(sweep.Cell(c.sweep, c.ref))
	// A setting that is left out here, as the default, may not be the default at another size.
	leftOut := func(name string) bool { return strings.HasPrefix(name, "setting ") && !slices.Contains(needs, name) }
	if !slices.ContainsFunc(feature.Needed(c.variant()), leftOut) {
		f[key] = needs
	}
	return needs
}
