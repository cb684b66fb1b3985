package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// level is the chance that each check fails although the distributions are equal.
const level = 0.001

// compareDistributions looks for a cell whose values differ in any way, and for
// small shifts across all cells, in one direction or in both.
func compareDistributions(ours, reference []record, targets *rig.Targets) {
	for _, indicator := range []string{"igd_plus", "igd"} {
		ourSamples, _ := samples(ours, indicator)
		theirSamples, cells := samples(reference, indicator)
		var widest, sum, squares float64
		fmt.Printf("%v %12s %12s %7s %7s\n", entryHeading, "their median", "our median", "ranks z", "KS")
		for _, c := range cells {
			x, y := ourSamples[c], theirSamples[c]
			z, gap := rankSumScore(x, y), scaledKolmogorovDistance(x, y)
			widest, sum, squares = max(widest, gap), sum+z, squares+z*z
			fmt.Printf("%v %12.4g %12.4g %7.2f %7.2f\n", c, y[len(y)/2], x[len(x)/2], z, gap)
		}
		n := float64(len(cells))
		targets.AtLeast(indicator+": p of the most different cell, Bonferroni-corrected", min(1, n*2*math.Exp(-2*widest*widest)), level)
		targets.AtLeast(indicator+": p of a common shift", 2*distuv.UnitNormal.Survival(math.Abs(sum)/math.Sqrt(n)), level)
		targets.AtLeast(indicator+": p of shifts both ways", distuv.ChiSquared{K: n}.Survival(squares), level)
	}
}

// samples returns each entry's sorted values, and the entries in the file's order.
func samples(runs []record, indicator string) (values map[entry][]float64, cells []entry) {
	values = map[entry][]float64{}
	for _, r := range runs {
		c := r.entry(indicator)
		if values[c] == nil {
			cells = append(cells, c)
		}
		values[c] = append(values[c], r.number(indicator))
	}
	for _, sample := range values {
		slices.Sort(sample)
	}
	return values, cells
}

// rankSumScore is the Mann-Whitney statistic in standard deviations.
func rankSumScore(x, y []float64) float64 {
	excess := 0.0
	for _, a := range x {
		for _, b := range y {
			excess += float64(cmp.Compare(a, b)) / 2
		}
	}
	n, m := float64(len(x)), float64(len(y))
	return excess / math.Sqrt(n*m*(n+m+1)/12)
}

func scaledKolmogorovDistance(x, y []float64) float64 {
	n, m := float64(len(x)), float64(len(y))
	return stat.KolmogorovSmirnov(x, nil, y, nil) * math.Sqrt(n*m/(n+m))
}
