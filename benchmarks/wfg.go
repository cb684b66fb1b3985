package benchmarks

import (
	"fmt"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/numeric"
)

// wfgSuite lists the problems of Huband, Hingston, Barone and While (2006). Like
// PlatEMO, it has k = M − 1 position variables by default; the others are distance variables.
func wfgSuite() []Definition {
	mixed, disconnected := convexShape(mixedTip), convexShape(disconnectedTip)
	concave := wfgForm{shape: concaveShape, front: ellipsoidFront}
	return []Definition{
		wfgForm{shape: mixed.at, front: mixed.front}.define("wfg1", "flat and biased; a convex and concave front", wfg1, weightedMean),
		wfgForm{shape: disconnected.at, front: disconnected.front, paired: true}.
			define("wfg2", "variables in pairs; a convex front in pieces", wfg2, plainMean),
		wfgForm{shape: linearShape, front: lineFront, paired: true, degenerate: true}.
			define("wfg3", "variables in pairs; a front that is only a line", wfg2, plainMean),
		concave.define("wfg4", "many local fronts; a concave front", wfg4, plainMean),
		concave.define("wfg5", "deceptive; a concave front", wfg5, plainMean),
		concave.define("wfg6", "not separable; a concave front", wfg6, allPairs),
		concave.define("wfg7", "position biased by distance; a concave front", wfg7, plainMean),
		concave.define("wfg8", "distance biased by position; a concave front", wfg8, plainMean),
		concave.define("wfg9", "biased, deceptive and not separable; a concave front", wfg9, allPairs),
	}
}

// transition prepares a problem's transformations for k position variables out of
// n. The result takes all variables, scaled to [0, 1]. It transforms the first k
// in place, may overwrite the others, and returns the distance from the front.
type transition func(k, n int) func(y []float64) (distance float64)

// reduction prepares to make one position of each group of so many transformed position
// variables. The result is also told how many come before the group, and may reorder it.
type reduction func(size int) func(group []float64, before int) float64

type wfgForm struct {
	transform transition
	merge     reduction
	// shape writes the point of the unscaled front at a position, which it may overwrite.
	shape func(h, position []float64)
	front func(objectives int) [][]float64
	// paired needs an even number of distance variables.
	paired bool
	// degenerate draws all positions but the first to ½ as the distance falls.
	degenerate bool
}

func (form wfgForm) define(name, summary string, transform transition, merge reduction) Definition {
	form.transform, form.merge = transform, merge
	d := Definition{Name: name, Summary: summary, Objectives: 3, Scalable: true, Front: form.front}
	fewest := func(objectives int) int { return objectives - 1 }
	form.setPositions(&d, fewest)
	d.parameters = []parameter{{
		name: "k", summary: "the number of position variables, a multiple of M − 1; by default M − 1", byDefault: fewest,
		apply: func(d *Definition, objectives, k int) error {
			if step := fewest(objectives); step > 0 && k%step != 0 {
				below := max(k/step, 1) * step
				return fmt.Errorf("needs a k that is a multiple of %d, such as %d or %d, got %d", step, below, below+step, k)
			}
			form.setPositions(d, always(k))
			return nil
		},
	}}
	return d
}

// setPositions fills in all that depends on the number of position variables.
func (form wfgForm) setPositions(d *Definition, positions func(objectives int) int) {
	d.Dimension = func(objectives int) int { return positions(objectives) + 10 }
	d.Check = func(size Size) error { return form.check(size, positions(size.Objectives)) }
	d.New = func(size Size) engine.Problem {
		k := positions(size.Objectives)
		p := &wfg{
			wfgForm: form, objectives: size.Objectives, group: k / (size.Objectives - 1), distance: form.transform(k, size.Dimension),
			upper: evenNumbers(size.Dimension), y: make([]float64, size.Dimension),
		}
		p.position = form.merge(p.group)
		return p
	}
}

func (form wfgForm) check(size Size, k int) error {
	distanceVariables := size.Dimension - k
	switch {
	case !form.paired:
		return needVariables(size, k+1)
	case distanceVariables > 2 && distanceVariables%2 == 1:
		return fmt.Errorf("takes its distance variables in pairs: use %d or %d variables, not %d",
			size.Dimension-1, size.Dimension+1, size.Dimension)
	}
	return needVariables(size, k+2)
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
	// group is the number of position variables for each position.
	objectives, group int
	distance          func(y []float64) float64
	position          func(group []float64, before int) float64
	upper, y          []float64
}

func (p *wfg) Shape() engine.Shape {
	return engine.Shape{Objectives: p.objectives, Lower: make([]float64, len(p.y)), Upper: evenNumbers(len(p.y))}
}

func (p *wfg) Evaluate(x, f []float64) error {
	numeric.Divide(p.y, x, p.upper)
	distance := p.distance(p.y)
	position := p.y[:p.objectives-1]
	if p.group > 1 {
		for i := range position {
			position[i] = p.position(p.y[i*p.group:][:p.group], i*p.group)
		}
	}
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
