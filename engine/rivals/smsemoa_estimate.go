package rivals

import (
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
	"github.com/paretogrid/paretogrid/engine/points"
)

const estimateRays = 128

// rayEstimate estimates the share of the unit cube that some points do not dominate.
// With many objectives that share is tiny, and uniform samples would all miss it. So it
// follows fixed rays from the origin: if one through a uniform point goes the share t of
// its way to the cube's surface before it is dominated, then tᴹ is the share, on average.
type rayEstimate struct {
	// slopes has, for each ray, −1 over each coordinate of its end.
	slopes  matrix
	table   points.Table
	reaches points.Row
}

func newRayEstimate(objectives int) *rayEstimate {
	e, random := new(rayEstimate), engine.NewRandom(1)
	e.slopes.resize(estimateRays, objectives)
	for ray := range estimateRays {
		slope := e.slopes.row(ray)
		for k := range slope {
			slope[k] = 1 - random.Float64()
		}
		longest := slices.Max(slope)
		for k := range slope {
			slope[k] = -longest / slope[k]
		}
	}
	return e
}

func (e *rayEstimate) undominated(cuts [][]float64) (share float64) {
	if len(cuts) == 0 {
		return 1
	}
	e.table.Reset(len(cuts), e.slopes.width, math.Inf(1))
	for i, cut := range cuts {
		e.table.Set(i, cut)
	}
	for ray := range estimateRays {
		// A point dominates the ray from the greatest of its coordinates over the end's.
		e.reaches = e.reaches.Filled(len(cuts), 0)
		e.table.AddLeastProducts(e.reaches, e.slopes.row(ray), -1)
		share += numeric.Pow(min(e.reaches[e.reaches.LeastAt()], 1), float64(e.slopes.width))
	}
	return share / estimateRays
}
