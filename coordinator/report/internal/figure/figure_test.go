package figure

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/internal/display"
)

var keep = flag.String("figures", "", "write the sample figures to this folder, to be looked at")

// checkLayout fails if any text leaves the canvas or touches other text.
func checkLayout(t *testing.T, page *canvas.Canvas) {
	t.Helper()
	if *keep != "" {
		base := filepath.Join(*keep, strings.ReplaceAll(t.Name(), "/", "-"))
		for extension, data := range map[string][]byte{".png": page.PNG(), ".pdf": page.PDF(), ".svg": page.SVG()} {
			if err := os.WriteFile(base+extension, data, 0o644); err != nil {
				t.Fatal(err)
			}
		}
	}
	width, height := page.Size()
	texts := page.Texts()
	for i, a := range texts {
		if !(a.Box.Min.X >= 0 && a.Box.Min.Y >= 0 && a.Box.Max.X <= width && a.Box.Max.Y <= height) {
			t.Errorf("%q at %v leaves the canvas", a.Text, a.Box)
		}
		for _, b := range texts[:i] {
			if overlap(a.Box, b.Box) {
				t.Errorf("%q at %v overlaps %q at %v", a.Text, a.Box, b.Text, b.Box)
			}
		}
	}
	// A coordinate that is not a number would be written as a huge one.
	if bytes.Contains(page.SVG(), []byte("92233720368")) {
		t.Error("a coordinate is not finite")
	}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}

func shows(page *canvas.Canvas, text string) bool {
	return slices.ContainsFunc(page.Texts(), func(drawn canvas.Text) bool { return drawn.Text == text })
}

func TestNothingOverlapsOrIsCutOff(t *testing.T) {
	plain := func(x float64) float64 { return x }
	cases := map[string]map[string]drawer{
		"paper":   paperSamples(),
		"awkward": samples(layout.Plain, awkwardNames, strings.Join(awkwardNames, " "), plain),
		"one":     samples(layout.Plain, paperNames[:1], "one variant", plain),
	}
	var many []string
	for i := range 17 {
		many = append(many, fmt.Sprint("SMS-EMOA ", i))
	}
	for _, style := range []layout.Style{layout.IEEE, layout.ACM, layout.LNCS} {
		cases[fmt.Sprint("many", style)] = samples(style, many, "mass (kg)", plain)
		cases[fmt.Sprint("awkward", style)] = samples(style, awkwardNames, strings.Join(awkwardNames, " "), plain)
	}
	for name, value := range map[string]func(float64) float64{
		"zeros":      func(x float64) float64 { return max(0, x-0.02) },
		"allzero":    func(float64) float64 { return 0 },
		"equal":      func(float64) float64 { return 3.7 },
		"close":      func(x float64) float64 { return 1234.5 + x/100 },
		"negative":   func(x float64) float64 { return -1e7 * x },
		"tiny":       func(x float64) float64 { return 1e-320 * x },
		"huge":       func(x float64) float64 { return math.MaxFloat64 * (2*x - 1) },
		"wide":       func(x float64) float64 { return math.Pow(x, 90) },
		"infeasible": func(x float64) float64 { return x / math.Floor(2-2*x) },
		"missing":    func(float64) float64 { return math.NaN() },
	} {
		cases[name] = samples(layout.Plain, paperNames[:4], name, value)
	}
	for name, figures := range cases {
		for kind, figure := range figures {
			t.Run(name+"/"+kind, func(t *testing.T) { checkLayout(t, figure.Draw()) })
		}
	}
}

func TestLargeGridsAndRankings(t *testing.T) {
	var names []string
	ranks := Ranks{CriticalDifference: 120}
	heat := HeatMap{Measure: Measure{Label: "HV", Maximised: true}}
	for i := range 100 {
		names = append(names, fmt.Sprint(float64(i)/8))
		ranks.Variants = append(ranks.Variants, Rank{names[i], 1 + 2.9*float64(i)})
		heat.Values = append(heat.Values, slices.Repeat([]float64{float64(i)}, 100))
	}
	heat.X, heat.Y = Setting{"eta", names}, Setting{"alpha", names}
	t.Run("heatmap", func(t *testing.T) { checkLayout(t, heat.Draw()) })
	t.Run("ranks", func(t *testing.T) { checkLayout(t, ranks.Draw()) })
}

func TestEmptyCellsAreNamedAndSingleRunsDrawn(t *testing.T) {
	done, empty := Series{"done", 0}, Series{"empty", 1}
	for notice, figure := range map[string]drawer{
		"empty (no data)":    Convergence{Curves: []Curve{{done, []CurvePoint{{100, 2, 2, 2}}}, {Series: empty}}},
		"empty (infeasible)": Convergence{Curves: []Curve{{done, []CurvePoint{{100, 2, 2, 2}}}, {empty, []CurvePoint{{Value: math.Inf(1)}}}}},
		"done (1/2)":         Boxes{Boxes: []Box{{done, []float64{2, math.Inf(1)}}}},
		noRuns:               Boxes{Boxes: []Box{{done, []float64{2}}, {Series: empty}}},
		noSolution:           Fronts{Space: Space{Objectives: make([]Objective, 2)}, Fronts: []Front{{done, [][]float64{{2, 2}}}, {Series: empty}}},
	} {
		page := figure.Draw()
		checkLayout(t, page)
		if !shows(page, notice) || !shows(page, "2") {
			t.Errorf("%T lacks %q or a tick at the one value: %v", figure, notice, page.Texts())
		}
	}
}

func TestSameDataGiveSameBytes(t *testing.T) {
	again := paperSamples()
	for kind, figure := range paperSamples() {
		a, b := figure.Draw(), again[kind].Draw()
		if !bytes.Equal(a.SVG(), b.SVG()) || !bytes.Equal(a.PDF(), b.PDF()) || !bytes.Equal(a.PNG(), b.PNG()) {
			t.Errorf("%s differs between two drawings", kind)
		}
	}
}

func TestTicksSitAtTheirValues(t *testing.T) {
	for _, c := range []struct {
		values []float64
		labels string
		ticks  []float64
	}{
		{[]float64{0, 10_000}, "0 2000 4000 6000 8000 10000", []float64{0, 2000, 4000, 6000, 8000, 10_000}},
		{[]float64{-0.3, 0.1}, "−0.3 −0.2 −0.1 0 0.1", []float64{-0.3, -0.2, -0.1, 0, 0.1}},
		{[]float64{3, 150}, "5 10 20 50 100", []float64{5, 10, 20, 50, 100}},
		{[]float64{0, 0.01, 10}, "0 10^−2 10^−1 10^0 10^1", []float64{0, 0.01, 0.1, 1, 10}},
	} {
		var e extent
		e.add(c.values...)
		s := fittingScale(e, 7)
		var labels []string
		for i, tick := range s.labelled() {
			labels = append(labels, strings.ReplaceAll(tick.Label, canvas.Power("", ""), "^"))
			if i < len(c.ticks) && math.Abs(tick.Value-s.place(c.ticks[i])) > 1e-9 {
				t.Errorf("%v: tick %q is misplaced", c.values, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != c.labels {
			t.Errorf("%v: ticks %q, want %q", c.values, got, c.labels)
		}
	}
}

func TestAMaximisedMeasureStaysLinear(t *testing.T) {
	var e extent
	e.add(0.001, 0.9)
	if (Measure{Maximised: true}).scale(e, 7).log || !(Measure{}).scale(e, 7).log {
		t.Error("only the minimised measure should be logarithmic")
	}
}

func TestBarsJoinVariantsWithinTheCriticalDifference(t *testing.T) {
	var sorted []Rank
	for _, mean := range []float64{1, 1.5, 2.2, 2.4, 5, 7, 7} {
		sorted = append(sorted, Rank{Mean: mean})
	}
	if got, want := groups(sorted, 1), []group{{0, 1}, {1, 3}, {5, 6}}; !slices.Equal(got, want) {
		t.Errorf("groups %v, want %v", got, want)
	}
}

func TestStylesDifferInMoreThanColour(t *testing.T) {
	for i := range 28 {
		for j := range i {
			a, b := Series{Look: display.Look(i)}, Series{Look: display.Look(j)}
			same := []bool{a.color() == b.color(), a.marker() == b.marker(), slices.Equal(a.line().Dashes, b.line().Dashes)}
			if same[0] && (same[1] || same[2]) || i < 8 && same[1] {
				t.Errorf("styles %d and %d share colour, marker, dashes: %v", i, j, same)
			}
		}
	}
}

func TestAJournalsFigureLeavesItsWordsToTheCaption(t *testing.T) {
	f := Boxes{Heading: Heading{Title: "DTLZ2", Note: "A note."}, Boxes: []Box{{Values: []float64{1, 2}}}}
	if page := f.Draw(); !shows(page, "DTLZ2") || !shows(page, "A note.") || page.Note != "" {
		t.Errorf("a plain figure shows %v", page.Texts())
	}
	f.Style = layout.IEEE
	if page := f.Draw(); shows(page, "DTLZ2") || shows(page, "A note.") || page.Note != "A note." {
		t.Errorf("a journal's figure shows %v, and leaves the note %q", page.Texts(), page.Note)
	}
}

func TestANarrowPanelKeepsTheMiddleOfItsName(t *testing.T) {
	names := slices.Repeat([]string{"Type1-2 eta=0.5 alpha=0, run 11"}, 3)
	if page, _ := (Heading{Style: layout.LNCS}).panels(names, 0); strings.Contains(fmt.Sprint(page.Texts()), "…") {
		t.Errorf("a name is cut: %v", page.Texts())
	}
}

func TestAStaircaseRunsOnToTheWorseEdges(t *testing.T) {
	area := region{Canvas: draw.Canvas{Rectangle: vg.Rectangle{Max: vg.Point{X: 9, Y: 9}}}}
	corner := Space{Objectives: []Objective{{}, {Maximised: true}}}.worstCorner(area)
	got := staircase([]vg.Point{{X: 1, Y: 2}, {X: 4, Y: 6}}, corner)
	if want := []vg.Point{{X: 1}, {X: 1, Y: 2}, {X: 4, Y: 2}, {X: 4, Y: 6}, {X: 9, Y: 6}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func BenchmarkFigures(b *testing.B) {
	for kind, figure := range paperSamples() {
		page := figure.Draw()
		steps := map[string]func(){
			"layout": func() { figure.Draw() }, "svg": func() { page.SVG() }, "pdf": func() { page.PDF() }, "png": func() { page.PNG() },
		}
		for name, step := range steps {
			b.Run(kind+"/"+name, func(b *testing.B) {
				for b.Loop() {
					step()
				}
			})
		}
	}
}
