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
		need += population*population + ownTables(work)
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
	case algorithm.Name == "ccmo", algorithm.Name == "pps", algorithm.Name == "c-taea":
		// Two sets, and the children.
		return 3 * population
	case algorithm.Name == "smpso":
		// Two positions, a velocity, a best and a leader.
		return 5 * population
	case algorithm.Name == "dgea":
		// A population of up to 2N, which has most of the archive, and the children.
		return 2*population + max(population, 10*setting(work, "directions", 10))
	case algorithm.Name == "lerd":
		return population + max(population, lerdTrials(work))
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

// lerdTrials is how many trials a search for masks holds. It thins them once they pass 10,000.
func lerdTrials(work *v1.Cell) float64 {
	generation := setting(work, "masks", 10) * setting(work, "samples", 3)
	// The start and 20 sweeps come first.
	left := max(0, float64(work.GetInstance().GetEvaluations())-21*float64(work.GetInstance().GetPopulation()))
	return min(generation*(setting(work, "maskGenerations", 20)+1), 10_000+generation, left)
}

// ownTables is the bytes of the large tables that only some algorithms keep.
func ownTables(work *v1.Cell) float64 {
	algorithm, population := cell.Algorithm(work), float64(work.GetInstance().GetPopulation())
	switch name := algorithm.Name; {
	case algorithm.Own():
	case name == "spea2", name == "ccmo", name == "c-taea", name == "dgea" && work.GetSettings()["archive"] == "spea2":
		// The distances within a front of up to 2N, with a quarter to spare.
		return 10 * 4 * population * population
	case name == "ar-moea":
		// An archive of up to 4N vectors, in several forms.
		return 4 * population * (80*float64(work.GetInstance().GetObjectives()) + 256)
	case name == "pps":
		return 4 * population * setting(work, "neighbours", population/10+2)
	case name == "lerd":
		return 4*population*(population/10+2) + lerdTrials(work)*lerdTrials(work)/4
	case name == "dgea":
		// It sorts up to 3N, and its archive apart.
		return population * population
	}
	return 0
}

func isMOEAD(work *v1.Cell) bool { return cell.Algorithm(work).Name == "" }

func setting(work *v1.Cell, name string, byDefault float64) float64 {
	if number, err := strconv.ParseFloat(work.GetSettings()[name], 64); err == nil {
		return number
	}
	return byDefault
}
