package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// unlike reports whether one objective would lie flat on an axis shared with the others.
func unlike(ranges []extent) bool {
	const mostSqueeze = 10
	var all extent
	least := math.Inf(1)
	for _, r := range ranges {
		all.include(r)
		least = min(least, r.span())
	}
	return all.span() > mostSqueeze*least
}

func (s Space) describeRanges(ranges []extent, shared bool) string {
	if !shared {
		return "Each objective is scaled to its range."
	}
	var parts []string
	for m, r := range ranges {
		parts = append(parts, fmt.Sprintf("%s %.3g to %.3g", s.Objectives[m].Name, r.low, r.high))
	}
	return "Each objective is scaled to its range: " + strings.Join(parts, "; ") + "."
}

func (s Space) uprightNames(font canvas.Font) []string {
	const longest = 56
	names := make([]string, len(s.Objectives))
	for m, objective := range s.Objectives {
		names[m] = fit(objective.Name, font, longest)
	}
	return names
}

// parallel draws a line across the objectives for each solution. Rescaled, each objective runs from 0 to 1 over its range.
func (s Space) parallel(c region, ranges, reference []extent, rescaled bool, solutions [][]float64, series Series) {
	shown := func(objective int, value float64) float64 {
		switch r := ranges[objective]; {
		case !rescaled:
			return value
		case r.span() > 0:
			return (clamp(value, r.low, r.high) - r.low) / r.span()
		}
		return 0.5
	}
	var values extent
	for objective, r := range ranges {
		values.add(shown(objective, r.low), shown(objective, r.high))
	}
	y := axis{"Value", linearScale(values, 5)}
	if rescaled {
		y.label = "Share of range"
	}
	inside, x := s.parallelAxes(c, y)
	at := func(objective int, value float64) vg.Point {
		return inside.at(x.place(float64(objective+1)), y.place(shown(objective, value)))
	}
	var lower, upper []vg.Point
	if reference[0].filled {
		for objective, r := range reference {
			lower, upper = append(lower, at(objective, r.low)), append(upper, at(objective, r.high))
		}
		slices.Reverse(upper)
		outline := slices.Concat(lower, upper, lower[:1])
		inside.FillPolygon(lightGrey, outline)
		inside.line(rangeEdge, outline...)
	}
	style := draw.LineStyle{Color: series.color(), Width: vg.Length(clamp(20/float64(len(solutions)), 0.3, 0.7))}
	line := make([]vg.Point, len(ranges))
	for _, solution := range solutions {
		for objective := range line {
			line[objective] = at(objective, solution[objective])
		}
		inside.line(style, line...)
	}
}

// parallelAxes numbers the objectives, or writes their names upright below the axis.
func (s Space) parallelAxes(c region, y axis) (region, scale) {
	count, font := len(s.Objectives), c.style.Small()
	x := scale{low: 0.8, high: float64(count) + 0.2}
	if !s.named() {
		for objective := 1; objective <= count; objective += (count + 7) / 8 {
			x.addTick(float64(objective), strconv.Itoa(objective))
		}
		return c.axes(axis{"Objective", x}, y), x
	}
	names := s.uprightNames(font)
	inside := c.inset(0, 2, widest(names, font)+3, 0).axes(axis{scale: x}, y)
	var free vg.Length
	for m, name := range names {
		if at := inside.X(x.place(float64(m + 1))); at >= free {
			c.line(gridLine, vg.Point{X: at, Y: inside.Min.Y}, vg.Point{X: at, Y: inside.Max.Y})
			c.writeUpward(name, font, vg.Point{X: at, Y: inside.Min.Y - 3 - font.Width(name)/2})
			free = at + font.Size
		}
	}
	return inside, x
}
