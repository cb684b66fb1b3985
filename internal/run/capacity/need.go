package capacity

import (
	"iter"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// SlotNeed estimates the memory of a slot that computes runs of these cells, and returns the cell that needs most.
func SlotNeed(cells iter.Seq[*v1.Cell]) (need Bytes, largest *v1.Cell) {
	// A slot keeps the memory of its last MOEA/D and of its last other search, for the next of each.
	var moead, others, most Bytes
	for work := range cells {
		need := Need(work)
		if isMOEAD(work) {
			moead = max(moead, need)
		} else {
			others = max(others, need)
		}
		if need > most {
			most, largest = need, work
		}
	}
	return moead + others, largest
}

// Need estimates the most memory that a run of the cell holds. It leaves out what a user's
// own code takes, in this process or in another.
func Need(work *v1.Cell) Bytes {
	const (
		value = 8
		// A solution has a header, and its variables are padded to whole vectors.
		solutionExtra = 256
		// A pool grows by 16 solutions, and bounds and scratch space are as long as a solution.
		spareSolutions = 24
		// An outside algorithm may report any solution that the worker remembers.
		ledger, sharedRows = 256 * mebibyte, 16 * mebibyte
	)
	instance := work.GetInstance()
	population, values := float64(instance.GetPopulation()), float64(instance.GetObjectives()+instance.GetConstraints())
	solution := value*(float64(instance.GetDimension())+values) + solutionExtra
	need := (solutionsHeld(work) + spareSolutions) * solution
	// Weights, scoring and selection each have a few copies of the objectives.
	need += 16*value*population*values + mebibyte
	if isMOEAD(work) {
		neighbours := setting(work, "neighbours", population/10+2)
		need += population*neighbours*4 + min(population*neighbours*values*value, 16*mebibyte)
	} else {
		// Sorting has a bit for each pair of parents and children, and may move to a larger table.
		need += population * population
	}
	if cell.Algorithm(work).Own() {
		need += min(ledger, float64(instance.GetEvaluations())*(value*values+solutionExtra/2)) + sharedRows
	}
	// A trace and a record are held until they are stored, and copied on the way.
	trace := float64(cell.MaxTraceRows(work)) * value * float64(1+len(work.GetScoring().GetIndicators()))
	return Bytes(need + 3*(trace+float64(cell.MaxRecordBytes(instance))))
}

// solutionsHeld is how many solutions a search has at once. A test measures every built-in algorithm against it.
func solutionsHeld(work *v1.Cell) float64 {
	instance, algorithm := work.GetInstance(), cell.Algorithm(work)
	population := float64(instance.GetPopulation())
	switch scope := work.GetSettings()["scope"]; {
	case algorithm.Own():
	case isMOEAD(work) && scope != "" && scope != "none":
		// Both ends of two moves, of which one is mostly the present solution.
		return 4 * population
	case isMOEAD(work), algorithm.Name == "sms-emoa":
		return population
	case algorithm.Name == "lmocso":
		// Parents and children, each with a velocity.
		return 4 * population
	case algorithm.Name == "lsmof":
		sweep := 2 * min(setting(work, "references", 10), population) * setting(work, "weightVectors", 30)
		held := 2*population + 2*sweep
		if instance.GetObjectives() > 3 {
			// Few trials are then dominated, so most of a round's are kept.
			held += min(float64(instance.GetEvaluations())/20, 10_000)
		}
		return held
	}
	// Parents and children.
	return 2 * population
}

func isMOEAD(work *v1.Cell) bool { return cell.Algorithm(work).Name == "" }

func setting(work *v1.Cell, name string, byDefault float64) float64 {
	if number, err := strconv.ParseFloat(work.GetSettings()[name], 64); err == nil {
		return number
	}
	return byDefault
}
