package study

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
)

// Doubts counts the comparisons that a reader should be told about.
type Doubts struct {
	Cells, Tested, Powerless, Unpaired int
}

func (s *Study) analyse(ctx context.Context) error {
	s.Paired = s.Options.Test == SignedRank || s.Options.Test == "" && s.sharesSeeds()
	rows := s.Rows()
	found := make([][]Doubts, len(rows))
	err := inParallel(ctx, len(rows), func(i int) error {
		found[i] = make([]Doubts, len(s.Indicators))
		for k := range s.Indicators {
			found[i][k].Cells = len(rows[i])
			s.summariseRow(rows[i], k)
			s.testRow(rows[i], s.Cell(i, s.Baseline), k, &found[i][k])
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.Doubts = found
	for k := range s.Indicators {
		s.Rankings = append(s.Rankings, s.rank(rows, k))
	}
	return nil
}

// sharesSeeds reports whether the runs come from paired sweeps, or from their
// runs.csv. Other tools may reuse a seed without any pairing being meant.
func (s *Study) sharesSeeds() bool {
	stores := 0
	for _, in := range s.Inputs {
		if in.Sweep != nil {
			stores++
		}
		if len(in.Parts) > 0 && (in.Sweep != nil && !in.Sweep.GetPaired() || in.Kind == sources.Finals && in.Layout != importer.Paretogrid) {
			return false
		}
	}
	shared := 0
	for _, cell := range s.cells {
		baseline := s.Cell(cell.Instance, s.Baseline)
		for _, run := range cell.Runs {
			at, ok := findRun(baseline.Runs, run.Number)
			if !ok || cell == baseline {
				continue
			}
			// A file's seeds may be mere run numbers, which ours never are.
			if !run.Seeded || run.Seed != baseline.Runs[at].Seed || run.origin == nil && run.Seed <= uint64(run.Number) {
				return false
			}
			shared++
		}
	}
	return shared > 0 || stores == len(s.Inputs)
}

// CompareResults orders two results of an indicator that have runs, the better first.
// A mean says nothing of infeasible runs, so their share goes before it. A median
// counts them, so their share only breaks its ties.
func (s *Study) CompareResults(k int, a, b Result) int {
	loss := s.Indicators[k].loss
	byShare, byCentre := cmp.Compare(b.Feasible*a.N, a.Feasible*b.N), cmp.Compare(loss(s.Centre(a)), loss(s.Centre(b)))
	if s.Options.Median {
		return cmp.Or(byCentre, byShare)
	}
	return cmp.Or(byShare, byCentre)
}

func (s *Study) summariseRow(row []*CellRuns, k int) {
	for _, cell := range row {
		cell.Results[k].Summary = stats.Summarise(cell.Values(k))
	}
	cells, places := s.standings(row, k)
	if last := slices.Max(append(places, 0)); last > 0 {
		for n, cell := range cells {
			cell.Results[k].Best, cell.Results[k].Worst = places[n] == 0, places[n] == last
		}
	}
}

// standings returns the row's cells that have values, and for each how many are better.
func (s *Study) standings(row []*CellRuns, k int) (cells []*CellRuns, places []float64) {
	compare := func(a, b *CellRuns) int { return s.CompareResults(k, a.Results[k], b.Results[k]) }
	cells = slices.DeleteFunc(slices.Clone(row), func(cell *CellRuns) bool { return cell.Results[k].N == 0 })
	sorted := slices.SortedFunc(slices.Values(cells), compare)
	for _, cell := range cells {
		better, _ := slices.BinarySearchFunc(sorted, cell, compare)
		places = append(places, float64(better))
	}
	return cells, places
}

// comparison is one variant's test against the baseline, on losses.
type comparison struct {
	stats.Test
	result *Result
	// leastP is the lowest p-value that this many runs could have given.
	leastP float64
}

func (s *Study) testRow(row []*CellRuns, baseline *CellRuns, k int, found *Doubts) {
	var family []comparison
	var p []float64
	for _, cell := range row {
		if cell == baseline || cell.Results[k].N == 0 || baseline.Results[k].N == 0 {
			continue
		}
		if c, ok := s.compare(cell, baseline, k, found); ok {
			family, p = append(family, c), append(p, c.P)
		}
	}
	loss := s.Indicators[k].loss
	for i, adjusted := range stats.Holm(p) {
		c, r := family[i], family[i].result
		r.P, r.AdjustedP = c.P, adjusted
		if s.Options.Holm {
			c.P, c.leastP = adjusted, c.leastP*float64(len(family))
		}
		gap := loss(s.Centre(*r)) - loss(s.Centre(baseline.Results[k]))
		switch {
		case c.P >= s.Options.Level:
			r.Verdict = Tie
		case c.Shift < 0:
			r.Verdict, r.Disagrees = Better, gap > 0
		default:
			r.Verdict, r.Disagrees = Worse, gap < 0
		}
		found.Tested++
		if r.Verdict == Tie && c.leastP >= s.Options.Level {
			found.Powerless++
		}
	}
}

func (s *Study) compare(cell, baseline *CellRuns, k int, found *Doubts) (comparison, bool) {
	indicator := s.Indicators[k]
	c := comparison{result: &cell.Results[k]}
	a, b := indicator.losses(cell.Values(k)), indicator.losses(baseline.Values(k))
	c.Test, c.result.A12 = stats.RankSum(a, b)
	if !s.Paired {
		c.leastP = stats.LeastRankSumP(len(a), len(b))
		return c, true
	}
	pairedA, pairedB := pairs(cell, baseline, k)
	if len(pairedA) < max(len(a), len(b)) {
		found.Unpaired++
	}
	c.Test = stats.SignedRank(indicator.losses(pairedA), indicator.losses(pairedB))
	c.leastP = stats.LeastSignedRankP(len(pairedA))
	return c, len(pairedA) > 0
}

// losses changes the values in place.
func (i Indicator) losses(values []float64) []float64 {
	for n, value := range values {
		values[n] = i.loss(value)
	}
	return values
}

// pairs returns the values of the run numbers that both cells have.
func pairs(cell, other *CellRuns, k int) (a, b []float64) {
	for _, run := range cell.Runs {
		at, ok := findRun(other.Runs, run.Number)
		if ok && !math.IsNaN(run.Values[k]) && !math.IsNaN(other.Runs[at].Values[k]) {
			a, b = append(a, run.Values[k]), append(b, other.Runs[at].Values[k])
		}
	}
	return a, b
}

// rank runs the Friedman test on the variants that have this indicator at all.
func (s *Study) rank(rows [][]*CellRuns, k int) Ranking {
	var variants []int
	var complete [][]float64
	for _, row := range rows {
		cells, places := s.standings(row, k)
		for _, cell := range cells {
			variants = append(variants, cell.Variant)
		}
		complete = append(complete, places)
	}
	slices.Sort(variants)
	variants = slices.Compact(variants)
	complete = slices.DeleteFunc(complete, func(places []float64) bool { return len(places) < len(variants) })

	ranking := Ranking{P: math.NaN(), CriticalDifference: math.NaN()}
	if len(variants) < 2 || len(complete) == 0 {
		return ranking
	}
	meanRanks, statistic, p := stats.Friedman(complete)
	ranking.Variants, ranking.MeanRanks, ranking.Instances = variants, meanRanks, len(complete)
	if len(complete) > 1 {
		ranking.Statistic, ranking.P = statistic, p
		ranking.CriticalDifference = stats.CriticalDifference(len(variants), len(complete), s.Options.Level)
	}
	return ranking
}
