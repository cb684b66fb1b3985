package figure

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
)

// Ranks is the critical-difference diagram of Demšar (2006). A bar joins the
// variants whose mean ranks differ by less than the critical difference.
type Ranks struct {
	Heading
	CriticalDifference float64
	// Variants must not be empty.
	Variants []Rank
}

// Rank is a variant's mean rank, where 1 is the best.
type Rank struct {
	Name string
	Mean float64
}

// group is the variants from first to last, in order of rank.
type group struct{ first, last int }

// groups returns the longest runs of sorted ranks that lie within the critical difference.
func groups(sorted []Rank, criticalDifference float64) []group {
	var found []group
	last := 0
	for first := range sorted {
		reached := last
		last = max(last, first)
		for last+1 < len(sorted) && sorted[last+1].Mean-sorted[first].Mean < criticalDifference {
			last++
		}
		if last > first && last > reached {
			found = append(found, group{first, last})
		}
	}
	return found
}

// Draw lays the figure out.
func (f Ranks) Draw() *canvas.Canvas {
	const axisWidth, headHeight, barStep, gap = 90, 34, 4, 7
	font, step := f.Style.Text(), lineStep(f.Style)
	nameRoom := min(longestName, (f.Style.PageWidth()-axisWidth)/2-gap-margin)
	sorted := slices.SortedStableFunc(slices.Values(f.Variants), func(a, b Rank) int { return cmp.Compare(a.Mean, b.Mean) })
	names := make([]string, len(sorted))
	for i, rank := range sorted {
		mean := fmt.Sprintf(" (%.2f)", rank.Mean)
		names[i] = fit(rank.Name, font, nameRoom-font.Width(mean)) + mean
	}
	bars, leftCount := groups(sorted, f.CriticalDifference), (len(sorted)+1)/2
	left, right := widest(names[:leftCount], font)+gap, widest(names[leftCount:], font)+gap
	barsHeight := vg.Length(len(bars)+1) * barStep
	width := f.Style.ColumnWidth()
	if least := left + axisWidth + right + 2*margin; least > width {
		// Past one column, there is room for a longer axis too.
		width = least + axisWidth
	}
	body := f.frame(width, headHeight+barsHeight+vg.Length(leftCount)*step+2)
	c := body.inset(left, right, 0, headHeight)
	x := scale{low: 1, high: math.Ceil(max(2, sorted[len(sorted)-1].Mean, 1+f.CriticalDifference))}
	at := func(rank float64, depth vg.Length) vg.Point {
		return vg.Point{X: c.X(x.place(rank)), Y: c.Max.Y - depth}
	}
	f.drawRuler(c, x.high, at)
	for i, rank := range sorted {
		row, end, side, align := i, c.Min.X, vg.Length(-1), text.XRight
		if i >= leftCount {
			row, end, side, align = len(sorted)-1-i, c.Max.X, 1, text.XLeft
		}
		elbow := at(rank.Mean, barsHeight+(vg.Length(row)+0.6)*step)
		c.line(thinLine, at(rank.Mean, 0), elbow, vg.Point{X: end + side*(gap-3), Y: elbow.Y})
		c.write(names[i], font, align, vg.Point{X: end + side*(gap-1), Y: elbow.Y})
	}
	for i, bar := range bars {
		depth, overhang := vg.Length(i+1)*barStep, vg.Point{X: 1.5}
		c.line(draw.LineStyle{Color: blue, Width: 2},
			at(sorted[bar.first].Mean, depth).Sub(overhang), at(sorted[bar.last].Mean, depth).Add(overhang))
	}
	return body.canvas
}

// drawRuler draws the axis of ranks, and above it the critical difference.
func (f Ranks) drawRuler(c region, worst float64, at func(rank float64, depth vg.Length) vg.Point) {
	c.line(thinLine, at(1, 0), at(worst, 0))
	step := max(1, roundStep(1, worst, min(9, int(c.Size().X/16))))
	for rank := 1.0; rank <= worst; rank++ {
		if rank == 1 || math.Mod(rank, step) == 0 {
			c.line(thinLine, at(rank, 0), at(rank, -3))
			c.write(strconv.Itoa(int(rank)), c.style.Text(), text.XCenter, at(rank, -8))
		}
	}
	end := 1 + f.CriticalDifference
	c.line(thinLine, at(1, -19), at(end, -19))
	c.line(thinLine, at(1, -17), at(1, -21))
	c.line(thinLine, at(end, -17), at(end, -21))
	c.write(fmt.Sprintf("CD = %.2f", f.CriticalDifference), c.style.Text(), text.XLeft, at(1, -27))
}
