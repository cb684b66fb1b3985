package benchmarks

import (
	"fmt"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// wfgSuite lists the problems of Huband, Hingston, Barone and While (2006). Like
// PlatEMO, it has k = M − 1 position variables; the others are distance variables.
func wfgSuite() []Definition {
	mixed, disconnected := convexShape(mixedTip), convexShape(disconnectedTip)
	concave := wfgForm{shape: concaveShape, front: ellipsoidFront}
	return []Definition{
		wfgForm{shape: mixed.at, front: mixed.front}.define("wfg1", "flat and biased; a convex and concave front", wfg1),
		wfgForm{shape: disconnected.at, front: disconnected.front, paired: true}.
			define("wfg2", "variables in pairs; a convex front in pieces", wfg2),
		wfgForm{shape: linearShape, front: lineFront, paired: true, degenerate: true}.
			define("wfg3", "variables in pairs; a front that is only a line", wfg2),
		concave.define("wfg4", "many local fronts; a concave front", wfg4),
		concave.define("wfg5", "deceptive; a concave front", wfg5),
		concave.define("wfg6", "not separable; a concave front", wfg6),
		concave.define("wfg7", "position biased by distance; a concave front", wfg7),
		concave.define("wfg8", "distance biased by position; a concave front", wfg8),
		concave.define("wfg9", "biased, deceptive and not separable; a concave front", wfg9),
	}
}

// transition prepares a problem's transformations for k position variables out of
// n. The result takes all variables, scaled to [0, 1]. It transforms the first k
// in place, may overwrite the others, and returns the distance from the front.
type transition func(k, n int) func(y []float64) (distance float64)

type wfgForm struct {
	// shape writes the point of the unscaled front at a position, which it may overwrite.
	shape func(h, position []float64)
	front func(objectives int) [][]float64
	// paired needs an even number of distance variables.
	paired bool
	// degenerate draws all positions but the first to ½ as the distance falls.
	degenerate bool
}

func (form wfgForm) define(name, summary string, transform transition) Definition {
	return Definition{
		Name: name, Summary: summary, Objectives: 3, Scalable: true, Front: form.front, Check: form.check,
		Dimension: func(objectives int) int { return objectives + 9 },
		New: func(size Size) engine.Problem {
			return &wfg{
				wfgForm: form, objectives: size.Objectives, transform: transform(size.Objectives-1, size.Dimension),
				upper: evenNumbers(size.Dimension), y: make([]float64, size.Dimension),
			}
		},
	}
}

func (form wfgForm) check(size Size) error {
	distanceVariables := size.Dimension - size.Objectives + 1
	switch {
	case !form.paired:
		return needVariables(size, size.Objectives)
	case distanceVariables > 2 && distanceVariables%2 == 1:
		return fmt.Errorf("takes its distance variables in pairs: use %d or %d variables, not %d",
			size.Dimension-1, size.Dimension+1, size.Dimension)
	}
	return needVariables(size, size.Objectives+1)
}

func evenNumbers(count int) []float64 {
	numbers := make([]float64, count)
	for i := range numbers {
		numbers[i] = float64(2 * (i + 1))
	}
	return numbers
}

type wfg struct {
	wfgForm
	objectives int
	transform  func(y []float64) float64
	upper, y   []float64
}

func (p *wfg) Shape() engine.Shape {
	return engine.Shape{Objectives: p.objectives, Lower: make([]float64, len(p.y)), Upper: evenNumbers(len(p.y))}
}

func (p *wfg) Evaluate(x, f []float64) error {
	numeric.Divide(p.y, x, p.upper)
	distance := p.transform(p.y)
	position := p.y[:p.objectives-1]
	if p.degenerate {
		for i := 1; i < len(position); i++ {
			position[i] = 0.5 + float64(distance*(position[i]-0.5))
		}
	}
	p.shape(f, position)
	stretch(f, distance)
	return nil
}

// stretch turns a point of a shape into objectives.
func stretch(h []float64, distance float64) {
	for k := range h {
		h[k] = distance + float64(float64(2*(k+1))*h[k])
	}
}
