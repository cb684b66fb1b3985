package study

import "math"

// GenerationMean is one scored generation: the mean value of all runs, against the
// mean of their evaluations. A run that has ended counts with its last generation.
type GenerationMean struct {
	// Mean is infinite while a run has no feasible solution.
	Evaluations, Mean float64
}

// generationSums gathers the means of some generations: each of the first ones,
// and then ever fewer, so that memory grows only with the logarithm of a run's length.
type generationSums struct {
	runs int
	rows []int
	sums []GenerationMean
	// ends sums the runs' last generations.
	ends GenerationMean
}

// denseGenerations are all kept. After them, each gap is this fraction of the way so far.
const denseGenerations = 50

func (g *generationSums) add(trace Trace, k, budget int) {
	last := trace.within(budget) - 1
	if last < 0 {
		return
	}
	for len(g.rows) == 0 || g.rows[len(g.rows)-1] < last {
		next := 0
		if len(g.rows) > 0 {
			next = g.rows[len(g.rows)-1]
			next += max(1, next/denseGenerations)
		}
		g.rows, g.sums = append(g.rows, next), append(g.sums, g.ends)
	}
	for n, row := range g.rows {
		g.sums[n].Evaluations += float64(trace.Evaluations(min(row, last)))
		g.sums[n].Mean += trace.Value(min(row, last), k)
	}
	g.ends.Evaluations += float64(trace.Evaluations(last))
	g.ends.Mean += trace.Value(last, k)
	g.runs++
}

// means returns at most so many points: the first half of them as they come, and the rest spread evenly.
func (g *generationSums) means(most int) []GenerationMean {
	var means []GenerationMean
	dense := most / 2
	stride := max(1, ceilDiv(len(g.sums)-dense, most-dense-1))
	for n, sum := range g.sums {
		if (n < dense || (len(g.sums)-1-n)%stride == 0) && !math.IsNaN(sum.Mean) {
			means = append(means, GenerationMean{sum.Evaluations / float64(g.runs), sum.Mean / float64(g.runs)})
		}
	}
	return means
}
