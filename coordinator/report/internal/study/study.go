// Package study merges the runs of sources into the one model that prose, tables and
// figures read, and tests it. It records what it finds as values, and words no note.
//
// A study is built in stages. Each is a type that holds the one before it, and is made
// from that by one function:
//
//	Selection  the indicators, and the parts of the sources that are wanted
//	Loaded     their runs, within the budget
//	Placed     an instance for each part
//	Merged     a column for each variant, and each run once
//	Scored     the values that are measured from final populations
//	Chosen     the baseline and the variants that are shown
//	Study      titles, summaries and tests
package study

import (
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Study is variants × instances × indicators with their runs and tests. All
// names and labels are users' text. Once ReadTraces has returned, a
// Study may be read from many goroutines.
type Study struct {
	Chosen
	Name    string
	Sources *sources.Set
	// Groups splits the instances by problem family. Each group gets a table.
	Groups []Group
	// Paired says that the signed-rank test was used, and not the rank-sum test.
	Paired bool
	// Rankings has an entry per indicator, and Doubts one per instance and indicator.
	Rankings []Ranking
	Doubts   [][]Doubts
	// EmptyTargets is filled in by ReadTraces.
	EmptyTargets []EmptyTarget

	tracesRead, logsRead bool
}

// Close releases the sources.
func (s *Study) Close() error { return s.Sources.Close() }

// Shape identifies an instance.
type Shape = sources.Shape

type place struct{ instance, variant int }

// Variant is one column of a table.
type Variant struct {
	// Name is as in CSV files ("nsga2"), and Title is for people ("NSGA-II").
	Name, Title string
	// Spec is nil for a variant that no sweep describes.
	Spec *v1.Variant
}

// Instance is a problem at one size and budget.
type Instance struct {
	// Label is unique and short, such as "dtlz1 d=500". File names come from it.
	Label string
	// Title is for people, such as "DTLZ1 M=5 d=500", and ProblemTitle is its first part.
	Title, ProblemTitle string
	Shape
	// Spec is nil for an instance that no sweep describes.
	Spec *v1.Instance
	// Cut says that Options.Budget lowered Evaluations, so that the stored final
	// objectives are from later in the run than the values.
	Cut bool
	// Pooled says that the reference front is the non-dominated points of all runs.
	Pooled bool

	// SignsAssumed says that nothing tells which way the objectives of its imported fronts go, so all are minimised.
	SignsAssumed bool
	maximise     []bool
	// objectiveNames are what the columns of files are matched with.
	objectiveNames []string

	// front is kept if it is pooled or comes from a file.
	front [][]float64
	// FrontFile names that file, and FrontSize counts the points of any reference front.
	FrontFile string
	FrontSize int
	// Volume is how HV is measured, and VolumeFromFront says that rescoring chose it.
	Volume          *v1.Hypervolume
	VolumeFromFront bool
	// FrontRanges are those of the front that rescoring put the box around.
	FrontRanges []float64
	// MixedEfforts says that some input measured HV with another estimate, or number of samples.
	MixedEfforts bool
	// LegacyError is the most by which a run's legacy estimate of HV is off, as a share of the corrected value.
	LegacyError float64
	// rescored is nil, or has an entry per indicator.
	rescored []Extent
}

// Extent says which runs got an indicator from their final populations.
func (i Instance) Extent(k int) Extent {
	if i.rescored == nil {
		return NoRuns
	}
	return i.rescored[k]
}

// Indicator is a measure of a run's quality.
type Indicator struct {
	// Name is as in CSV files ("igd_plus"), and Label as in tables ("IGD+").
	Name, Label string
	Maximised   bool
	// Assumed says that neither its name nor the user has given its direction.
	Assumed bool

	// Needs is zero for one that we cannot measure.
	Needs ours.Need
}

// Group is the instances of one problem family.
type Group struct {
	Name, Title string
	Instances   []int
}

// CellRuns is the runs of one variant on one instance.
type CellRuns struct {
	Instance, Variant int
	// Runs are sorted by number.
	Runs []Run
	// Results has an entry per indicator.
	Results []Result
	Suspicion
	// Logged is filled in by ReadLogs.
	Logged []LoggedCurve

	// Parts are what each input has of the cell.
	Parts []*Part
	// headStarts counts, for each indicator, the runs that start at the speed-up's target.
	headStarts []int
}

// Run is one run's final values.
type Run struct {
	Number int
	// Seed counts only if Seeded is set.
	Seed   uint64
	Seeded bool
	// Values has an entry per indicator, which is NaN where none is known, and the
	// worst infinity if the run has no feasible solution.
	Values []float64
	// Rejected counts the evaluations that failed and were taken as the worst solution.
	Rejected int

	// Spent is the evaluations at its end, or zero if that is not known.
	Spent  int
	origin *Origin
	// Trace and Front are the parts that have those, if any has.
	Trace, Front *Part
	// unscored says that the values which it lacks are to be measured from its front.
	unscored bool
}

// Verdict says how a variant compares with the baseline.
type Verdict string

// The verdicts. The baseline and cells with nothing to compare are Untested.
const (
	Untested Verdict = ""
	Better   Verdict = "better"
	Worse    Verdict = "worse"
	Tie      Verdict = "tie"
)

// Result is one indicator of one cell. With N zero, the rest means nothing.
type Result struct {
	stats.Summary
	// Best and Worst compare the cell with the others of its row, by CompareResults.
	Best, Worst bool

	Verdict Verdict
	// P, AdjustedP and A12 count unless the verdict is Untested.
	P, AdjustedP, A12 float64
	// Disagrees says that the means, or medians, point against the verdict.
	Disagrees bool

	// These are filled in by ReadTraces.
	SpeedUp     SpeedUp
	Curve       Curve
	Generations []GenerationMean
}

// SpeedUp says how soon a cell's runs reach the baseline's median final value.
type SpeedUp struct {
	// Runs is zero if there are no traces to tell it from, or if its row is among the EmptyTargets.
	Runs, Reached int
	// Evaluations is what half of all runs need, or +Inf if fewer get there.
	Evaluations float64
	// Factor is the baseline's Evaluations divided by these.
	Factor float64
}

// Ranking is the Friedman test of one indicator, over the instances that every
// ranked variant has results for. Variants is empty if fewer than two can be ranked.
type Ranking struct {
	// Variants are indices into the study's, in its order. MeanRanks go with
	// them, and rank 1 is the best.
	Variants  []int
	MeanRanks []float64
	Instances int
	// P and CriticalDifference (Nemenyi's, at Options.Level) need two instances,
	// and are NaN with fewer.
	Statistic, P, CriticalDifference float64
}

// Curve is one indicator of one cell against evaluations. It may be empty.
type Curve []Point

// Point summarises the value that each run last scored within Evaluations.
type Point struct {
	Evaluations int
	stats.Summary
}

// Cell returns the runs of a variant on an instance. A cell without runs still
// has its Results, but not its indices.
func (s *Merged) Cell(instance, variant int) *CellRuns {
	if cell, ok := s.cells[place{instance, variant}]; ok {
		return cell
	}
	return &s.empty
}

// Centre returns what the tables show of a result: its mean, which is NaN without
// a feasible run, or its median, which may be infinite.
func (s *Study) Centre(r Result) float64 {
	if s.Options.Median {
		return r.Median
	}
	return r.Mean
}
