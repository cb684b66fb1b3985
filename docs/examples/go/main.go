// This program is all of paretogrid, with one more problem, operator and algorithm.
package main

import (
	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/cmd/paretogrid/cli"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// bowls has the squared distances to (0, 0, …) and to (1, 1, …) as objectives.
type bowls benchmarks.Size

func (b bowls) Shape() engine.Shape { return engine.Box(2, b.Dimension, -4, 4) }

func (b bowls) Evaluate(x, f []float64) error {
	f[0], f[1] = numeric.SumSquares(x, 0), numeric.SumSquares(x, 1)
	return nil
}

// blend draws each variable from twice the range between the parents.
type blend struct{}

func (blend) Vary(child []float64, m engine.Mating) {
	for i := range child {
		// float64() keeps the product from being fused, as only some machines would.
		child[i] = m.First[i] + float64((2*m.Random.Float64()-0.5)*(m.Second[i]-m.First[i]))
	}
}

func main() {
	cli.Main(
		cli.WithProblem(benchmarks.Definition{
			Name: "bowls", Version: "1", Summary: "two bowls", Objectives: 2,
			Dimension: func(int) int { return 10 },
			New:       func(size benchmarks.Size) engine.Problem { return bowls(size) },
		}),
		cli.WithOperator(benchmarks.OperatorDefinition{
			Name: "blend", Version: "1", Summary: "blend crossover",
			New: func() engine.Operator { return blend{} },
		}),
		cli.WithAlgorithm(crowdedDEAlgorithm),
	)
}
