package attain

import (
	"math"
	"slices"
)

// TargetsPerInstance is the number of steps from the start to the best value.
const TargetsPerInstance = 20

// Targets are values of one indicator on one instance, from the easiest to the hardest.
type Targets struct {
	values    []float64
	maximised bool
}

// NewTargets spaces targets from one step past the start to the best value: by equal
// ratios for a minimised indicator that stays above zero, and otherwise by equal
// differences. It returns false unless the best is better than the start.
func NewTargets(start, best float64, maximised bool) (Targets, bool) {
	t := Targets{maximised: maximised}
	if math.IsInf(start-best, 0) || math.IsNaN(start-best) || t.reaches(start, best) {
		return t, false
	}
	for step := 1; step < TargetsPerInstance; step++ {
		share := float64(step) / TargetsPerInstance
		if !maximised && best > 0 {
			t.values = append(t.values, math.Pow(start, 1-share)*math.Pow(best, share))
		} else {
			t.values = append(t.values, start+share*(best-start))
		}
	}
	t.values = append(t.values, best)
	return t, true
}

func (t Targets) reaches(value, target float64) bool {
	if t.maximised {
		return value >= target
	}
	return value <= target
}

// Checkpoints returns about so many numbers of evaluations from the least to the most, evenly spaced in their logarithm.
func Checkpoints(least, most, count int) []int {
	least = max(1, min(least, most))
	var checkpoints []int
	for n := range count {
		checkpoints = append(checkpoints, int(math.Round(float64(least)*math.Pow(float64(most)/float64(least), float64(n)/float64(count)))))
	}
	return slices.Compact(append(checkpoints, most))
}

// Tally counts when the runs of one variant first reach the targets of one instance.
type Tally struct {
	targets     Targets
	checkpoints []int
	// hits counts those since the checkpoint before.
	hits []int
	runs int
}

// NewTally starts a count at rising checkpoints.
func NewTally(targets Targets, checkpoints []int) *Tally {
	return &Tally{targets: targets, checkpoints: checkpoints, hits: make([]int, len(checkpoints))}
}

// Add counts a run, of which score gives each of so many rows in order.
func (t *Tally) Add(rows int, score func(row int) (evaluations int, value float64)) {
	t.runs++
	left := t.targets.values
	for row := 0; row < rows && len(left) > 0; row++ {
		evaluations, value := score(row)
		for ; len(left) > 0 && t.targets.reaches(value, left[0]); left = left[1:] {
			if at, _ := slices.BinarySearch(t.checkpoints, evaluations); at < len(t.hits) {
				t.hits[at]++
			}
		}
	}
}

// Shares returns, for each checkpoint, the share of all pairs of a run and a target that was reached within it.
func (t *Tally) Shares() []float64 {
	shares := make([]float64, len(t.hits))
	reached := 0
	for at, hits := range t.hits {
		reached += hits
		shares[at] = float64(reached) / float64(max(1, t.runs)*len(t.targets.values))
	}
	return shares
}
