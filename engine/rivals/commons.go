package rivals

import "github.com/paretogrid/paretogrid/engine"

// commons takes the place of a pool where a solution can be in several sets, or twice
// in one. It remembers what was evaluated, and recycles what no set has any more.
type commons struct {
	run  *engine.Run
	held []*engine.Solution
	used map[*engine.Solution]bool
}

// evaluate returns the leading children that the budget allowed.
func (c *commons) evaluate(children ...*engine.Solution) ([]*engine.Solution, error) {
	c.held = append(c.held, children...)
	return c.run.Evaluate(children...)
}

// sample evaluates N uniform random solutions.
func (c *commons) sample() ([]*engine.Solution, error) {
	return c.evaluate(c.run.Sample(c.run.Population)...)
}

// retain recycles every solution that is in none of the sets.
func (c *commons) retain(sets ...[]*engine.Solution) {
	if c.used == nil {
		c.used = map[*engine.Solution]bool{}
	}
	clear(c.used)
	for _, set := range sets {
		for _, s := range set {
			c.used[s] = true
		}
	}
	held := c.held[:0]
	for _, s := range c.held {
		if c.used[s] {
			held = append(held, s)
		} else {
			c.run.Recycle(s)
		}
	}
	c.held = held
}

// picked returns the items at some positions, in a new slice.
func picked[T any](items []T, positions []int) []T {
	chosen := make([]T, len(positions))
	for place, i := range positions {
		chosen[place] = items[i]
	}
	return chosen
}

// firstPositions returns 0 to n − 1.
func firstPositions(n int) []int {
	positions := make([]int, n)
	for i := range positions {
		positions[i] = i
	}
	return positions
}

func objectivesOf(solutions []*engine.Solution) [][]float64 {
	rows := make([][]float64, len(solutions))
	for i, s := range solutions {
		rows[i] = s.F()
	}
	return rows
}

func violationsOf(solutions []*engine.Solution) []float64 {
	violations := make([]float64, len(solutions))
	for i, s := range solutions {
		violations[i] = s.Violation()
	}
	return violations
}

// dominates is Pareto dominance.
func dominates(f, other []float64) (better bool) {
	for k, value := range f {
		if value > other[k] {
			return false
		}
		better = better || value < other[k]
	}
	return better
}

// outranks is constrained dominance: the lower violation wins, and objectives decide between equal ones.
func outranks(s, other *engine.Solution) bool {
	if s.Violation() != other.Violation() {
		return s.Violation() < other.Violation()
	}
	return dominates(s.F(), other.F())
}
