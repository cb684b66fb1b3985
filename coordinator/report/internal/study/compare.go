package study

import (
	"context"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/stats"
)

// HolmFamily names the comparisons that are adjusted together.
const HolmFamily = "the variants of each row (one instance and indicator)"

// TestName names the test that the verdicts come from.
func (s *Study) TestName() string {
	if s.Paired {
		return "two-sided Wilcoxon signed-rank test"
	}
	return "two-sided Wilcoxon rank-sum test"
}

// doubts counts the comparisons that a reader should be told about.
type doubts struct {
	tested, powerless, unpaired int
}

func (s *Study) analyse(ctx context.Context) error {
	s.Paired = s.Options.Test == SignedRank || s.Options.Test == "" && s.sharesSeeds()
	rows := make([][]*CellRuns, len(s.Instances))
	for _, cell := range s.Cells() {
		rows[cell.Instance] = append(rows[cell.Instance], cell)
	}
	found := make([]doubts, len(rows))
	err := inParallel(ctx, len(rows), func(i int) error {
		for k := range s.Indicators {
			s.summariseRow(rows[i], k)
			s.testRow(rows[i], s.Cell(i, s.Baseline), k, &found[i])
		}
		return nil
	})
	if err != nil {
		return err
	}
	s.noteDoubts(found)
	for k := range s.Indicators {
		s.Rankings = append(s.Rankings, s.rank(rows, k))
	}
	return nil
}

// sharesSeeds reports whether the runs come from paired sweeps, or from their
// runs.csv. Other tools may reuse a seed without any pairing being meant.
func (s *Study) sharesSeeds() bool {
	stores := 0
	for _, in := range s.inputs {
		if in.sweep != nil {
			stores++
		}
		if in.sweep != nil && !in.sweep.GetPaired() || in.file != nil && in.file.Layout != importer.Paretogrid {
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
	return shared > 0 || stores == len(s.inputs)
}

func (s *Study) summariseRow(row []*CellRuns, k int) {
	loss := s.Indicators[k].loss
	best, worst := math.Inf(1), math.Inf(-1)
	for _, cell := range row {
		r := &cell.Results[k]
		if r.Summary = stats.Summarise(cell.Values(k)); r.N > 0 {
			best, worst = min(best, loss(s.Centre(*r))), max(worst, loss(s.Centre(*r)))
		}
	}
	for _, cell := range row {
		if r := &cell.Results[k]; r.N > 0 && best < worst {
			r.Best, r.Worst = loss(s.Centre(*r)) == best, loss(s.Centre(*r)) == worst
		}
	}
}

// comparison is one variant's test against the baseline, on losses.
type comparison struct {
	stats.Test
	result *Result
	// leastP is the lowest p-value that this many runs could have given.
	leastP float64
}

func (s *Study) testRow(row []*CellRuns, baseline *CellRuns, k int, found *doubts) {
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
		found.tested++
		if r.Verdict == Tie && c.leastP >= s.Options.Level {
			found.powerless++
		}
	}
}

func (s *Study) compare(cell, baseline *CellRuns, k int, found *doubts) (comparison, bool) {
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
		found.unpaired++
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
		var losses []float64
		for _, cell := range row {
			if r := cell.Results[k]; r.N > 0 {
				variants, losses = append(variants, cell.Variant), append(losses, s.Indicators[k].loss(s.Centre(r)))
			}
		}
		complete = append(complete, losses)
	}
	slices.Sort(variants)
	variants = slices.Compact(variants)
	complete = slices.DeleteFunc(complete, func(losses []float64) bool { return len(losses) < len(variants) })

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
