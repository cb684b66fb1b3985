package stats

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"
)

// Friedman ranks the values within each row, smallest first, and tests whether
// the columns' mean ranks differ. The statistic is corrected for ties, and p is
// from the chi-squared distribution. It needs a row and two columns.
func Friedman(rows [][]float64) (meanRanks []float64, statistic, p float64) {
	n, k := float64(len(rows)), float64(len(rows[0]))
	meanRanks = make([]float64, len(rows[0]))
	var ties, squares float64
	for _, row := range rows {
		rowRanks, rowTies := ranks(row)
		ties += rowTies
		for column, rank := range rowRanks {
			meanRanks[column] += rank
		}
	}
	for column, total := range meanRanks {
		deviation := total - n*(k+1)/2
		squares += deviation * deviation
		meanRanks[column] = total / n
	}
	if squares == 0 {
		return meanRanks, 0, 1
	}
	statistic = 12 * squares / (n*k*(k+1) - ties/(k-1))
	return meanRanks, statistic, distuv.ChiSquared{K: k - 1}.Survival(statistic)
}

// CriticalDifference is the least gap between two mean ranks that Nemenyi's
// test calls significant (Demšar, 2006).
func CriticalDifference(columns, rows int, level float64) float64 {
	low, high := 0.0, 20.0
	for range 40 {
		middle := (low + high) / 2
		if rangeBelow(middle, columns) < 1-level {
			low = middle
		} else {
			high = middle
		}
	}
	k := float64(columns)
	return high * math.Sqrt(k*(k+1)/(12*float64(rows)))
}

// rangeBelow is the chance that k standard normal values span less than width.
func rangeBelow(width float64, k int) float64 {
	normal := distuv.UnitNormal
	lowestAt := func(x float64) float64 {
		return float64(k) * normal.Prob(x) * math.Pow(normal.CDF(x+width)-normal.CDF(x), float64(k-1))
	}
	return quad.Fixed(lowestAt, -9, 9, 400, nil, 0)
}
