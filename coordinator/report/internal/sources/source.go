// Package sources reads stores and users' files, and shows them all alike: as cells
// whose runs have final values, and perhaps traces and final populations. It neither
// merges nor measures, and it is the only part of a report that knows the store.
package sources

import (
	"fmt"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Kind says what a source is.
type Kind int

// The kinds of source. All but the first are users' files.
const (
	Store Kind = iota
	Finals
	Traces
	Fronts
)

// Source is one sweep of a store, or one file.
type Source struct {
	Reader
	Kind Kind
	Path string
	// Name tells it from the other sources, without saying where it lies.
	Name string
	// Sweep is the store's, or the description that came with an export, or nil.
	Sweep *v1.Sweep
	// Others names the store's sweeps that were not asked for.
	Others []string
	// Layout is that of the tool which wrote it.
	Layout importer.Layout
	// Foreign says that another tool may have computed the values.
	Foreign bool
	// Measured names the values that it gives of each run.
	Measured []string
	// ObjectiveTitles are those of a file of fronts.
	ObjectiveTitles []string
	// CountsRejections says that a file has the RejectedColumn.
	CountsRejections bool
	// Notes tell how a file was read.
	Notes []string
	// VariantNames begin with those of Sweep, in its order.
	VariantNames []string
	Cells        []Cell
	// Findings are what repeating a store's runs has shown of their programs.
	Findings []*v1.Finding
}

// Reader reads the runs of a source's cells. It is safe for concurrent use.
type Reader interface {
	// EachFinal and EachTrace visit a cell's runs by rising number.
	EachFinal(cell Cell, visit func(Final)) error
	EachTrace(cell Cell, visit func(run int, trace *v1.Trace) error) error
	// Objectives returns the feasible members of a run's final population. A store
	// has them minimised, and a file in the user's sign.
	Objectives(cell Cell, run int) ([][]float64, error)
	// Attachment returns what is kept beside a run, of a kind such as cell.Record. It is empty if nothing is.
	Attachment(cell Cell, run int, kind string) ([]byte, error)
	// Earlier returns, for each of the cells, the same search under other scorings, the latest first.
	Earlier(cells []Cell) ([][]Cell, error)
	Failures() ([]Failure, error)
}

// Cell is one variant on one instance, as a source names it.
type Cell struct {
	// Variant is an index into the source's VariantNames.
	Variant int
	Shape   Shape
	// Spec and Ref are nil unless a sweep describes the cell.
	Spec *v1.Instance
	Ref  *v1.CellRef
	// Measured names the values of its runs and traces.
	Measured []string
	// Every is the generations between scores, or zero if only the last is scored.
	Every int
	// Unscored says that the values which its runs lack are to be measured from their fronts.
	Unscored bool
	// LargestSet is the most points in a run's final front, where that may exceed the population.
	LargestSet int
	// FirstScore and LastScore are the evaluations that a file's traces span.
	FirstScore, LastScore int

	// index is its place among a file's cells.
	index int
}

// Shape identifies an instance. A number is zero where no input gives it.
type Shape struct {
	Problem                                        string
	Objectives, Dimension, Population, Evaluations int
}

// Sizes returns the objectives, dimension, population and evaluations.
func (s Shape) Sizes() [4]int {
	return [4]int{s.Objectives, s.Dimension, s.Population, s.Evaluations}
}

// Final is the end of one run.
type Final struct {
	Run int
	// Seed counts only if Seeded is set.
	Seed   uint64
	Seeded bool
	// Spent is the evaluations at its end, or zero if that is not known.
	Spent, Rejected int
	// Infeasible says that a file's run has no feasible solution, so that the values which it lacks are the worst.
	Infeasible bool
	// Values go with the cell's Measured, and are valid only during the visit.
	Values []float64
}

// Failure is a run that has no result.
type Failure struct {
	// Cell is the key of its cell.
	Cell    string
	Run     int
	Message string
}

// HasTraces reports whether EachTrace may be called.
func (s *Source) HasTraces() bool { return s.Kind == Store || s.Kind == Traces }

// HasFronts reports whether Objectives may be called.
func (s *Source) HasFronts() bool { return s.Kind == Store || s.Kind == Fronts }

// Indicators names what a report on the source shows by default.
func (s *Source) Indicators() []string {
	if s.Measured == nil {
		return s.Sweep.GetScoring().GetIndicators()
	}
	return s.Measured
}

// Reading gives an error, which may be nil, its place.
func (s *Source) Reading(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("reading %s: %w", s.Path, err)
}

// listSweep adds the variants and cells of the source's sweep.
func (s *Source) listSweep() {
	for _, spec := range s.Sweep.GetVariants() {
		s.VariantNames = append(s.VariantNames, spec.GetName())
	}
	for _, ref := range s.Sweep.GetCells() {
		spec := s.Sweep.GetInstances()[ref.GetInstance()]
		c := Cell{
			Variant: int(ref.GetVariant()), Spec: spec, Ref: ref, Measured: s.Measured, Every: int(s.Sweep.GetScoring().GetEvery()), index: len(s.Cells),
			Shape: Shape{cell.ProblemName(spec), int(spec.GetObjectives()), int(spec.GetDimension()), int(spec.GetPopulation()), int(spec.GetEvaluations())},
		}
		if spec.GetPooled() {
			c.Measured, c.Unscored = nil, true
		}
		s.Cells = append(s.Cells, c)
	}
}
