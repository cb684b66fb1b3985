package benchmarks

import (
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// lsmopSuite lists the large-scale problems of Cheng, Jin, Olhofer and Sendhoff
// (2017), with the group sizes and scaling of PlatEMO.
func lsmopSuite() []Definition {
	plane := lsmopForm{straightLinkage, lsmopOnPlane, simplexFront, 5, 100}
	ball := lsmopForm{curvedLinkage, lsmopOnSphere, sphereFront, 5, 100}
	patches := lsmopForm{curvedLinkage, lsmopOnPatches, patchFront, 5, 100}
	return []Definition{
		plane.define("lsmop1", "large-scale, linear front; sphere function", sphereLandscape, sphereLandscape),
		plane.define("lsmop2", "large-scale, linear front; Griewank and Schwefel", griewankLandscape, schwefelLandscape),
		plane.define("lsmop3", "large-scale, linear front; Rastrigin and Rosenbrock", rastriginLandscape, rosenbrockLandscape),
		plane.define("lsmop4", "large-scale, linear front; Ackley and Griewank", ackleyLandscape, griewankLandscape),
		ball.define("lsmop5", "large-scale, concave front; sphere function", sphereLandscape, sphereLandscape),
		ball.define("lsmop6", "large-scale, concave front; Rosenbrock and Schwefel", rosenbrockLandscape, schwefelLandscape),
		ball.define("lsmop7", "large-scale, concave front; Ackley and Rosenbrock", ackleyLandscape, rosenbrockLandscape),
		ball.define("lsmop8", "large-scale, concave front; Griewank and sphere", griewankLandscape, sphereLandscape),
		patches.define("lsmop9", "large-scale, front in patches; sphere and Ackley", sphereLandscape, ackleyLandscape),
	}
}

// lsmopForm is what the problems with one kind of front share.
type lsmopForm struct {
	// linkage turns i/d, for each variable i, into its scale.
	linkage func(shares []float64)
	// objectives combines the position with each objective's distance g.
	objectives func(f, position, g []float64)
	front      func(objectives int) [][]float64
	// subcomponents is how many equal parts the variables of each objective have.
	subcomponents int
	// variablesPerObjective gives the customary size.
	variablesPerObjective int
}

// define takes the landscapes of the odd objectives and of the even ones.
func (form lsmopForm) define(name, summary string, landscapes ...landscape) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: 3, Scalable: true, Front: form.front,
		Dimension: func(objectives int) int { return form.variablesPerObjective * objectives },
		Check:     func(size Size) error { return needVariables(size, form.leastDimension(size.Objectives)) },
		New:       func(size Size) engine.Problem { return form.problem(size, landscapes) },
	}
}

// groupShares divides the distance variables among the objectives, by the logistic map.
func groupShares(objectives int) []float64 {
	shares, value, sum := make([]float64, objectives), 0.1, 0.0
	for k := range shares {
		value = float64(3.8 * value * (1 - value))
		shares[k] = value
		sum += value
	}
	for k := range shares {
		shares[k] /= sum
	}
	return shares
}

// subcomponentLength rounds down, so the last few variables may have no effect.
func (form lsmopForm) subcomponentLength(share float64, distanceVariables int) int {
	return int(share * float64(distanceVariables) / float64(form.subcomponents))
}

func (form lsmopForm) leastDimension(objectives int) int {
	distanceVariables := 0
	for _, share := range groupShares(objectives) {
		for form.subcomponentLength(share, distanceVariables) == 0 {
			distanceVariables++
		}
	}
	return objectives - 1 + distanceVariables
}

type lsmop struct {
	size       Size
	objectives func(f, position, g []float64)
	// linked is the distance variables, scaled and then shifted by the first variable.
	scales, linked []float64
	groups         []lsmopGroup
	g              []float64
}

type lsmopGroup struct {
	// values is the group's part of linked.
	values []float64
	height func(values []float64) float64
}

func (form lsmopForm) problem(size Size, landscapes []landscape) *lsmop {
	count := size.Dimension - size.Objectives + 1
	p := &lsmop{
		size: size, objectives: form.objectives,
		scales: make([]float64, count), linked: make([]float64, count), g: make([]float64, size.Objectives),
	}
	for i := range p.scales {
		p.scales[i] = float64(size.Objectives+i) / float64(size.Dimension)
	}
	form.linkage(p.scales)
	rest := p.linked
	for k, share := range groupShares(size.Objectives) {
		length := form.subcomponentLength(share, count)
		p.groups = append(p.groups, lsmopGroup{rest[:form.subcomponents*length], landscapes[k%2](length, form.subcomponents)})
		rest = rest[form.subcomponents*length:]
	}
	return p
}

func (p *lsmop) Shape() engine.Shape {
	shape := engine.Box(p.size.Objectives, p.size.Dimension, 0, 10)
	for i := range p.size.Objectives - 1 {
		shape.Upper[i] = 1
	}
	return shape
}

func (p *lsmop) Evaluate(x, f []float64) error {
	position, distance := x[:len(p.g)-1], x[len(p.g)-1:]
	numeric.MulAdd(p.linked, distance, p.scales, -10*x[0])
	for k, group := range p.groups {
		p.g[k] = group.height(group.values) / float64(len(group.values))
	}
	p.objectives(f, position, p.g)
	return nil
}

func straightLinkage(shares []float64) {
	for i := range shares {
		shares[i]++
	}
}

func curvedLinkage(shares []float64) {
	numeric.Cosines(shares, shares, 0.25)
	straightLinkage(shares)
}

func lsmopOnPlane(f, position, g []float64) {
	onSimplex(f, position, 1)
	for k := range f {
		f[k] *= 1 + g[k]
	}
}

func lsmopOnSphere(f, position, g []float64) {
	onSphere(f, position, 1)
	scaleByNeighbours(f, g)
}

func lsmopOnInvertedSphere(f, position, g []float64) {
	onSphere(f, position, 1)
	for k, value := range f {
		f[k] = 1 - value
	}
	scaleByNeighbours(f, g)
}

func scaleByNeighbours(f, g []float64) {
	last := len(f) - 1
	for k := range last {
		f[k] *= 1 + g[k] + g[k+1]
	}
	f[last] *= 1 + g[last]
}

func lsmopOnPatches(f, position, g []float64) {
	onPatches(f, position, 1+numeric.Sum(g))
}
