package rivals

import (
	"math"

	"github.com/paretogrid/paretogrid/engine/points"
)

// igdNS is AR-MOEA's indicator of a set: the sum of each reference point's distance to its nearest
// member, and of the distance to the nearest point from each member that is no point's nearest.
type igdNS struct {
	// members and points are in rows and in a table. A deleted member is infinite in its table.
	members, points         matrix
	memberTable, pointTable points.Table
	alive                   []bool
	// neighbours has each point's two nearest members, and homes each member's nearest point.
	neighbours [][2]link
	homes      []link

	units                  points.Table
	lengths, unit          []float64
	byMember, byPoint      points.Row
	loss                   points.Row
	firstPoint, otherPoint []int
	countedFor             []int
}

type link struct {
	to       int
	distance float64
}

// Entries are held between these two. Beyond the second, squared distances would overflow.
const nearestEntry, farthestEntry = 1e-6, 1e150

// measure takes members and points that are relative to the ideal point. It slides each
// point along its ray, to the foot of the member that is nearest to the ray.
func (g *igdNS) measure(members, references [][]float64) {
	n, objectives := len(members), len(members[0])
	copyBounded(&g.members, members)
	copyBounded(&g.points, references)
	g.alive, g.homes, g.lengths = resized(g.alive, n), resized(g.homes, n), resized(g.lengths, n)
	g.neighbours, g.unit = resized(g.neighbours, len(references)), resized(g.unit, objectives)
	g.byMember, g.byPoint = g.byMember.Filled(n, 0), g.byPoint.Filled(len(references), 0)
	g.memberTable.Reset(n, objectives, math.Inf(1))
	g.units.Reset(n, objectives, math.Inf(1))
	g.pointTable.Reset(len(references), objectives, math.Inf(1))
	for i := range n {
		g.alive[i], g.lengths[i] = true, toUnit(g.unit, g.members.row(i))
		g.memberTable.Set(i, g.members.row(i))
		g.units.Set(i, g.unit)
	}
	for r := range references {
		g.slide(g.points.row(r))
		g.pointTable.Set(r, g.points.row(r))
		g.findNeighbours(r)
	}
	for i := range n {
		g.pointTable.SquaredDistances(g.byPoint, g.members.row(i))
		g.homes[i] = takeNearest(g.byPoint)
	}
}

func copyBounded(dst *matrix, vectors [][]float64) {
	dst.resize(len(vectors), len(vectors[0]))
	for i, vector := range vectors {
		row := dst.row(i)
		for k, value := range vector {
			row[k] = min(max(value, nearestEntry), farthestEntry)
		}
	}
}

func (g *igdNS) slide(point []float64) {
	toUnit(point, point)
	g.units.SquaredDistances(g.byMember, point)
	nearest, least := 0, math.Inf(1)
	for i, chord := range g.byMember[:len(g.lengths)] {
		if offset := g.lengths[i] * g.lengths[i] * squaredSine(chord); offset < least {
			nearest, least = i, offset
		}
	}
	along := g.lengths[nearest] * (1 - float64(g.byMember[nearest]/2))
	for k := range point {
		point[k] *= along
	}
}

func (g *igdNS) findNeighbours(r int) {
	g.memberTable.SquaredDistances(g.byMember, g.points.row(r))
	g.neighbours[r] = [2]link{takeNearest(g.byMember), takeNearest(g.byMember)}
}

// takeNearest takes the least out of a row of squared distances.
func takeNearest(row points.Row) link {
	at := row.LeastAt()
	nearest := link{at, math.Sqrt(row[at])}
	row[at] = math.Inf(1)
	return nearest
}

// contributing lists the members that are some point's nearest.
func (g *igdNS) contributing() []int {
	marks := make([]bool, len(g.alive))
	for _, near := range g.neighbours {
		marks[near[0].to] = true
	}
	return marked(nil, marks)
}

// pointsNearestTo lists the points that are the nearest of one of these members.
func (g *igdNS) pointsNearestTo(members []int) []int {
	marks := make([]bool, len(g.neighbours))
	for _, i := range members {
		marks[g.homes[i].to] = true
	}
	return marked(nil, marks)
}

// losses returns how much the indicator would rise without each of two or more members, and +Inf for a deleted one.
func (g *igdNS) losses() points.Row {
	const none = -1
	n := len(g.alive)
	g.loss, g.firstPoint, g.countedFor = g.loss.Filled(n, math.Inf(1)), resized(g.firstPoint, n), resized(g.countedFor, n)
	for i := range n {
		g.firstPoint[i], g.countedFor[i] = none, none
	}
	// The points whose nearest member is i form a chain: firstPoint[i], its otherPoint, and so on.
	g.otherPoint = resized(g.otherPoint, len(g.neighbours))
	for r := range g.neighbours {
		i := g.neighbours[r][0].to
		g.firstPoint[i], g.otherPoint[r] = r, g.firstPoint[i]
	}
	for i, r := range g.firstPoint {
		if !g.alive[i] {
			continue
		}
		loss := 0.0
		if r == none {
			loss = -g.homes[i].distance
		}
		for ; r != none; r = g.otherPoint[r] {
			// The point passes to its second member, which is then no longer charged for not contributing.
			first, second := g.neighbours[r][0], g.neighbours[r][1]
			loss += second.distance - first.distance
			if g.firstPoint[second.to] == none && g.countedFor[second.to] != i {
				loss, g.countedFor[second.to] = loss-g.homes[second.to].distance, i
			}
		}
		g.loss[i] = loss
	}
	return g.loss
}

// remove deletes a member. The points do not slide again.
func (g *igdNS) remove(i int) {
	g.alive[i], g.memberTable.Objective(0)[i] = false, math.Inf(1)
	for r := range g.neighbours {
		if near := &g.neighbours[r]; near[0].to == i || near[1].to == i {
			g.findNeighbours(r)
		}
	}
}
