package benchmarks

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// MaF8 and MaF9 are distances in the plane, to the corners and to the edges of a
// regular polygon. The polygon is the Pareto set.

func maf8() Definition {
	return definePolygon("maf8", "distances to the corners of a polygon", polygon.toCorners)
}

// maf9 makes a constraint of the forbidden areas. PlatEMO replaces a solution in one by a random one.
func maf9() Definition {
	d := definePolygon("maf9", "distances to the edges of a polygon", polygon.toEdges)
	d.Constraints = func(objectives int) int { return min(areasPerCorner(objectives), 1) }
	d.New = func(size Size) engine.Problem {
		p := newPolygon(size.Objectives)
		areas := p.forbiddenAreas()
		return formulas(func(f, g, x []float64) {
			at := planePoint(x)
			if p.toEdges(f, at); len(g) > 0 {
				g[0] = p.trespass(areas, at)
			}
		}).problem(polygonBox(size), d.Constraints(size.Objectives))
	}
	return d
}

func polygonBox(size Size) engine.Shape { return engine.Box(size.Objectives, 2, -10_000, 10_000) }

func definePolygon(name, summary string, distances func(p polygon, f []float64, at planePoint)) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: 10, Scalable: true, Dimension: always(2), Check: fromThreeObjectives(exactly(2)),
		New: func(size Size) engine.Problem {
			p := newPolygon(size.Objectives)
			return formulas(func(f, _, x []float64) { distances(p, f, planePoint(x)) }).problem(polygonBox(size), 0)
		},
		Front: func(objectives int) (front [][]float64) {
			p := newPolygon(objectives)
			for _, share := range gridPoints(2, 100) {
				if at := (planePoint{sum(2*share[0], -1), sum(2*share[1], -1)}); p.outside(at) <= 0 {
					f := make([]float64, objectives)
					distances(p, f, at)
					front = append(front, f)
				}
			}
			return front
		},
	}
}

type planePoint [2]float64

// bearing is the unit vector at an angle of part/whole half turns, clockwise from (0, 1).
func bearing(part, whole int) planePoint {
	sin, cos := numeric.SinCosPi(float64(part) / float64(whole))
	return planePoint{sin, cos}
}

func (a planePoint) dot(b planePoint) float64 { return float64(a[0]*b[0]) + float64(a[1]*b[1]) }

// polygon has its corners on the unit circle. Edge m leads from corner m to the next.
type polygon struct {
	corners, normals []planePoint
	// apothem is how far the edges are from the centre.
	apothem float64
}

func newPolygon(sides int) polygon {
	p := polygon{apothem: bearing(1, sides)[1]}
	for m := 1; m <= sides; m++ {
		p.corners, p.normals = append(p.corners, bearing(2*m, sides)), append(p.normals, bearing(2*m+1, sides))
	}
	return p
}

func (p polygon) toCorners(f []float64, at planePoint) {
	for k, corner := range p.corners {
		f[k] = math.Sqrt(square(at[0]-corner[0]) + square(at[1]-corner[1]))
	}
}

func (p polygon) toEdges(f []float64, at planePoint) {
	for k, normal := range p.normals {
		f[k] = math.Abs(at.dot(normal) - p.apothem)
	}
}

// outside is at most 0 within the polygon.
func (p polygon) outside(at planePoint) float64 {
	most := math.Inf(-1)
	for _, normal := range p.normals {
		most = max(most, at.dot(normal))
	}
	return most - p.apothem
}

// forbiddenArea lies around a point where the lines of two edges cross outside the polygon,
// since solutions there would be optimal too. It is a rectangle with that centre, less the
// polygon and less the polygon's mirror image through the centre.
type forbiddenArea struct {
	// The centre is at reach along the axis.
	axis                         planePoint
	reach, halfLength, halfWidth float64
}

func areasPerCorner(sides int) int { return max((sides+1)/2-2, 0) }

// forbiddenAreas has an area for each run of edges whose two neighbours meet beyond it.
func (p polygon) forbiddenAreas() (areas []forbiddenArea) {
	sides := len(p.corners)
	for edges := 1; edges <= areasPerCorner(sides); edges++ {
		reach, end := p.apothem/bearing(edges+1, sides)[1], bearing(edges, sides)
		for corner := 1; corner <= sides; corner++ {
			areas = append(areas, forbiddenArea{bearing(2*corner+edges, sides), reach, reach - end[1], end[0]})
		}
	}
	return areas
}

// trespass is positive exactly within an area.
func (p polygon) trespass(areas []forbiddenArea, at planePoint) float64 {
	deepest := math.Inf(-1)
	for _, a := range areas {
		along, across := at.dot(a.axis), at.dot(planePoint{a.axis[1], -a.axis[0]})
		if depth := min(a.halfWidth-math.Abs(across), a.halfLength-math.Abs(along-a.reach)); depth > deepest {
			mirrored := planePoint{float64(2*a.reach*a.axis[0]) - at[0], float64(2*a.reach*a.axis[1]) - at[1]}
			deepest = max(deepest, min(depth, p.outside(mirrored)))
		}
	}
	return min(p.outside(at), deepest)
}
