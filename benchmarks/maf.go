package benchmarks

import (
	"errors"
	"math"
	"slices"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// mafSuite lists the many-objective problems of Cheng, Li, Tian, Zhang, Yang, Jin and Yao (2017), in PlatEMO's form.
func mafSuite() []Definition {
	inverted, dtlz3, dtlz4 := invertBelow(1), dtlz{g: rugged, place: onSphere}, dtlz{g: smooth, place: onSphere, biased: true}
	return titled("maf", "MaF", []Definition{
		dtlz{g: smooth, place: onSimplex}.then(inverted).define("maf1", "a flat front, upside down", 10, inverted.of(simplexFront)),
		defineDTLZ("maf2", "the middle of a sphere; each objective has its own distance", 10, newMaF2, maf2Front),
		dtlz3.then(bend).define("maf3", "a convex front behind many local ones", 10, convexFront),
		dtlz3.then(inverted).then(scaleRising).
			define("maf4", "an inverted, badly scaled front behind many local ones", 10, reshape(scaleRising).of(inverted.of(sphereFront))),
		dtlz4.then(scaleFalling).define("maf5", "dtlz4, badly scaled", 10, reshape(scaleFalling).of(sphereFront)),
		defineDTLZ("maf6", "the arc of dtlz5, with a steeper distance", 10, newMaF6, arcFront),
		sameAs("maf7", "dtlz7", irregularDTLZ()),
		maf8(),
		maf9(),
		sameAs("maf10", "wfg1", wfgSuite()),
		sameAs("maf11", "wfg2", wfgSuite()),
		sameAs("maf12", "wfg9", wfgSuite()),
		maf13(),
		lsmopForm{straightLinkage, lsmopOnPlane, simplexFront, 2, 20}.
			define("maf14", "lsmop3 with two subcomponents an objective", rastriginLandscape, rosenbrockLandscape),
		lsmopForm{curvedLinkage, lsmopOnInvertedSphere, inverted.of(sphereFront), 2, 20}.
			define("maf15", "lsmop8 with two subcomponents an objective, upside down", griewankLandscape, sphereLandscape),
	})
}

// sameAs gives another name to one of a suite's problems.
func sameAs(name, original string, suite []Definition) Definition {
	d := suite[slices.IndexFunc(suite, func(d Definition) bool { return d.Name == original })]
	d.Name, d.Summary, d.parameters = name, "the same as "+original, nil
	return d
}

// scaleRising multiplies the objectives by 2, 4, … 2^M, and scaleFalling by the reverse.
func scaleRising(f []float64, _ float64) {
	for k, value := range f {
		f[k] = math.Ldexp(value, k+1)
	}
}

func scaleFalling(f []float64, _ float64) {
	for k, value := range f {
		f[k] = math.Ldexp(value, len(f)-k)
	}
}

func newMaF2(size Size) engine.Problem {
	z, last := make([]float64, size.Dimension), size.Objectives-1
	share := (size.Dimension - last) / size.Objectives
	return formulas(func(f, _, x []float64) {
		for i, value := range x {
			z[i] = float64(value/2) + 0.25
		}
		onSphere(f, z[:last], 1)
		rest := z[last:]
		for k := range last {
			f[k] *= 1 + smooth(rest[:share])
			rest = rest[share:]
		}
		f[last] *= 1 + smooth(rest)
	}).problem(engine.Box(size.Objectives, size.Dimension, 0, 1), 0)
}

// maf2Front is where all angles are between π/8 and 3π/8. Above five objectives
// hardly a point of the lattice is there, so all its angles are squeezed into that range.
func maf2Front(objectives int) [][]float64 {
	const mostFiltered = 5
	least, most := numeric.SinCosPi(1. / 8)
	// cosine is that of the angle whose sine makes objective k.
	cosine := func(w []float64, k int) float64 { return math.Sqrt(squaredLength(w[:k]) / squaredLength(w[:k+1])) }
	if objectives <= mostFiltered {
		return region(func(w []float64) bool {
			for k := 1; k < objectives; k++ {
				if c := cosine(w, k); c < least || c > most {
					return false
				}
			}
			return true
		}).filter(sphereFront(objectives))
	}
	front := simplexFront(objectives)
	for _, w := range front {
		radius := 1.0
		for k := objectives - 1; k > 0; k-- {
			c := least + float64(cosine(w, k)*(most-least))
			w[k] = radius * math.Sqrt(1-square(c))
			radius *= c
		}
		w[0] = radius
	}
	return front
}

func newMaF6(size Size) engine.Problem {
	return &arc{size, smooth, 100, make([]float64, size.Objectives-1)}
}

// fromThreeObjectives adds that condition to a check.
func fromThreeObjectives(check func(Size) error) func(Size) error {
	return func(size Size) error {
		if size.Objectives < 3 {
			return errors.New("is not defined: it needs at least 3")
		}
		return check(size)
	}
}

// maf13 is uf8 with its shape in reverse order, and further objectives that are all equal.
func maf13() Definition {
	base := func(f, x []float64) {
		ufSphere(f, x)
		slices.Reverse(f)
	}
	p := uf{base, surfaceTarget, ufSquares, -2, 2}
	return Definition{
		Name: "maf13", Summary: "a front of two dimensions, whatever M is", Objectives: 3, Scalable: true,
		Dimension: always(5), Check: fromThreeObjectives(atLeast(5)),
		New: func(size Size) engine.Problem {
			scratch := make([]float64, size.Dimension)
			return formulas(func(f, _, x []float64) {
				if p.evaluate(f[:3], x, scratch); len(f) > 3 {
					y := p.offsets(scratch, x, 4, 1)
					maf13Further(f, 2*squaredLength(y)/float64(len(y)))
				}
			}).problem(p.shape(size, 2), 0)
		},
		Front: func(objectives int) [][]float64 {
			sphere := sphereFront(3)
			front := newPoints(len(sphere), objectives)
			for i, f := range front {
				copy(f, sphere[i])
				maf13Further(f, 0)
			}
			return front
		},
	}
}

func maf13Further(f []float64, distance float64) {
	value := sum(square(f[0]), numeric.Pow(f[1], 10), numeric.Pow(f[2], 10), distance)
	for k := 3; k < len(f); k++ {
		f[k] = value
	}
}
