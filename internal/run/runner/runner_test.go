package runner

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// line has the front f₁ + f₂ = 1, unless its hook interferes.
type line struct {
	dimension int
	hook      func(f []float64)
}

func (l line) Shape() engine.Shape { return engine.Box(2, l.dimension, 0, 1) }

func (l line) Evaluate(x, f []float64) error {
	f[0], f[1] = x[0], 1-x[0]+x[1]
	l.hook(f)
	return nil
}

type copyFirst struct{ hook func([]float64) }

func (c copyFirst) Vary(child []float64, mating engine.Mating) {
	copy(child, mating.First)
	c.hook(child)
}

type fixture struct {
	*Runner
	evaluated, varied func([]float64)
	frontsMade, open  atomic.Int32
}

func newFixture(t testing.TB) *fixture {
	t.Helper()
	f, catalog := &fixture{evaluated: func([]float64) {}, varied: func([]float64) {}}, benchmarks.NewCatalog()
	err := errors.Join(
		catalog.AddProblem(benchmarks.Definition{
			Name: "line", Version: "3", Objectives: 2,
			Dimension: func(int) int { return 4 },
			New:       func(benchmarks.Size) engine.Problem { return line{4, f.evaluated} },
			Front: func(int) [][]float64 {
				f.frontsMade.Add(1)
				return engine.Weights(2, 200)
			},
		}),
		catalog.AddOperator(benchmarks.OperatorDefinition{
			Name: "copy", Version: "5", New: func() engine.Operator { return copyFirst{f.varied} },
		}))
	if err != nil {
		t.Fatal(err)
	}
	f.Runner = New(catalog, Options{External: func(context.Context, *v1.Instance) (engine.Problem, func(), error) {
		f.open.Add(1)
		return line{4, f.evaluated}, func() { f.open.Add(-1) }, nil
	}})
	return f
}

func lineCell() *v1.Cell {
	return &v1.Cell{
		Settings: map[string]string{},
		Scoring:  &v1.Scoring{Indicators: []string{"igd", "hv", "igd_plus"}, Every: 1},
		Instance: &v1.Instance{
			Problem: "line", Version: "3", Objectives: 2, Dimension: 4, Population: 10, Evaluations: 75,
			Hypervolume: &v1.Hypervolume{Reference: []float64{2, 3}},
		},
	}
}

func declaredCell(front ...float64) *v1.Cell {
	cell := lineCell()
	cell.Instance.Problem, cell.Instance.Declaration = "outside", &v1.Declaration{Front: front}
	return cell
}

func operatorCell() *v1.Cell {
	cell := lineCell()
	cell.Settings["operator"], cell.OperatorVersion = "copy", "5"
	return cell
}

func (f *fixture) trace(t testing.TB, cell *v1.Cell, seed uint64) (Outcome, []uint64, []float64) {
	t.Helper()
	var counts []uint64
	var trace []float64
	outcome, err := f.Run(t.Context(), cell, seed, func(evaluations uint64, values []float64) error {
		counts, trace = append(counts, evaluations), append(trace, values...)
		return nil
	})
	if err != nil {
		t.Error(err)
	}
	return outcome, counts, trace
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func TestScoringScheduleNeverChangesTheOutcome(t *testing.T) {
	f, cell := newFixture(t), lineCell()
	unscored, err := f.Run(t.Context(), cell, 1, nil)
	if err != nil {
		t.Fatal(err)
	}
	for every, want := range map[uint32][]uint64{
		0: {75}, 1: {10, 20, 30, 40, 50, 60, 70, 75}, 3: {10, 30, 60, 75}, 4: {10, 40, 75},
	} {
		cell.Scoring.Every = every
		outcome, counts, trace := f.trace(t, cell, 1)
		if !slices.Equal(counts, want) {
			t.Errorf("every %d: scored at %v, want %v", every, counts, want)
		}
		if !cmp.Equal(outcome, unscored, untimed) || !slices.Equal(trace[len(trace)-3:], outcome.Values) {
			t.Errorf("every %d: got %v and the trace %v, want %v", every, outcome.Values, trace, unscored.Values)
		}
	}
}

func TestReplayShowsWhatRunScored(t *testing.T) {
	f, cell := newFixture(t), lineCell()
	cell.Settings["scope"] = "self"
	outcome, _, trace := f.trace(t, cell, 2)
	front, _ := engine.NewFront(engine.Weights(2, 200))
	meter, _ := hypervolume.New(hypervolume.Config{Reference: []float64{2, 3}})
	var replayed []float64
	var last [][]float64
	err := f.Replay(t.Context(), cell, 2, func(optimizer engine.Search) bool {
		last = cloneRows(optimizer.Objectives())
		distances := front.NewScorer().Score(last)
		replayed = append(replayed, distances.IGD, meter.Measure(last), distances.IGDPlus)
		return true
	})
	if err != nil || !slices.Equal(replayed, trace) || !cmp.Equal(last, outcome.Objectives) {
		t.Errorf("replayed %v, %v, want %v", replayed, err, trace)
	}

	calls := 0
	err = f.Replay(t.Context(), cell, 2, func(engine.Search) bool { calls++; return calls < 3 })
	if err != nil || calls != 3 {
		t.Errorf("stopping early: %d calls, %v", calls, err)
	}
}

func TestRunsShareOneFrontAndNothingElse(t *testing.T) {
	shared := newFixture(t)
	var slots sync.WaitGroup
	for range 4 {
		slots.Go(func() {
			for seed := range uint64(10) {
				_, _, got := shared.trace(t, lineCell(), seed)
				if _, _, alone := newFixture(t).trace(t, lineCell(), seed); !slices.Equal(got, alone) {
					t.Errorf("seed %d: got %v, but %v alone", seed, got, alone)
				}
			}
		})
	}
	slots.Wait()
	if made := shared.frontsMade.Load(); made != 1 {
		t.Errorf("the front was made %d times", made)
	}
}

func TestEarlierRunsOfOtherShapesLeaveNoTrace(t *testing.T) {
	shared, random := newFixture(t), engine.NewRandom(1)
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	for seed := range uint64(80) {
		cell := dtlz2Cell(1, 150+seed)
		cell.Instance.Problem, cell.Instance.Dimension = pick("dtlz2", "wfg4"), uint32(4+random.IntN(3)*9)
		cell.Instance.Objectives, cell.Instance.Population = uint32(2+random.IntN(2)), uint32(15+random.IntN(2)*13)
		cell.Settings = map[string]string{
			"scope": pick("none", "self", "neighbourhood", "population"), "memory": pick("none", "improved", "previous"),
			"operator": pick("sbx", "de"), "scalarizer": pick("pbi", "tchebycheff"),
			"neighbours": pick("3", "5"), "replacementLimit": pick("0", "2"),
		}
		alone := newFixture(t)
		want, _, wantTrace := alone.trace(t, cell, seed)
		if got, _, trace := shared.trace(t, cell, seed); !cmp.Equal(got, want, untimed) || !slices.Equal(trace, wantTrace) {
			t.Fatalf("%v: got %v, but %v alone", cell, got.Values, want.Values)
		}
	}
}

func TestDeclaredFrontsAreToldApartAndBounded(t *testing.T) {
	f := newFixture(t)
	for i := range 3 * cachedFronts {
		got, err := f.ReferenceFront(declaredCell(0, float64(i), 1, 0).Instance)
		if want := [][]float64{{0, float64(i)}, {1, 0}}; err != nil || !cmp.Equal(got, want) {
			t.Fatalf("got %v, %v, want %v", got, err, want)
		}
	}
	if len(f.fronts.fronts) != cachedFronts {
		t.Errorf("%d fronts are cached", len(f.fronts.fronts))
	}
}

func TestHypervolumeNeedsNoFront(t *testing.T) {
	f, cell := newFixture(t), declaredCell()
	cell.Scoring.Indicators = []string{"hv"}
	got, _, _ := f.trace(t, cell, 1)
	if want, _, _ := f.trace(t, lineCell(), 1); got.Values[0] != want.Values[1] {
		t.Errorf("got %v, want %v", got.Values[0], want.Values[1])
	}
}

func TestFaultFailsThatRunAlone(t *testing.T) {
	f := newFixture(t)
	want, _, _ := f.trace(t, lineCell(), 1)
	for part, fault := range map[string]func([]float64){
		"panic: boom\n":  func([]float64) { panic("boom") },
		"runner_test.go": func(f []float64) { f[2] = 0 },
		"NaN":            func(f []float64) { f[1] = math.NaN() },
		"too large":      func(f []float64) { f[0], f[1] = math.MaxFloat64, math.MaxFloat64 },
	} {
		f.evaluated = fault
		_, err := f.Run(t.Context(), declaredCell(0, 1, 1, 0), 1, nil)
		wantError(t, err, part)
	}
	f.evaluated, f.varied = func([]float64) {}, func([]float64) { panic("bad operator") }
	_, err := f.Run(t.Context(), operatorCell(), 1, nil)
	wantError(t, err, "panic: bad operator")

	if got, _, _ := f.trace(t, lineCell(), 1); !cmp.Equal(got, want, untimed) || f.open.Load() != 0 {
		t.Errorf("got %v, want %v; %d problems left open", got.Values, want.Values, f.open.Load())
	}
}

func TestRefusesCellsThatItCannotRun(t *testing.T) {
	for want, change := range map[string]func(*v1.Cell){
		`no setting "later"`:               func(c *v1.Cell) { c.Settings["later"] = "1" },
		`no problem "gone"`:                func(c *v1.Cell) { c.Instance.Problem = "gone" },
		`version "4" of the problem line`:  func(c *v1.Cell) { c.Instance.Version = "4" },
		`version "6" of the operator copy`: func(c *v1.Cell) { c.OperatorVersion = "6" },
		"its Shape has 2 and 4":            func(c *v1.Cell) { c.Instance.Dimension = 9 },
		`no indicator "later"`:             func(c *v1.Cell) { c.Scoring.Indicators = []string{"later"} },
		"hv: want a reference point":       func(c *v1.Cell) { c.Instance.Hypervolume = nil },
		"has no reference front":           func(c *v1.Cell) { c.Instance = declaredCell().Instance },
		"not points of 2 objectives":       func(c *v1.Cell) { c.Instance = declaredCell(1, 2, 3).Instance },
	} {
		cell := operatorCell()
		change(cell)
		_, err := newFixture(t).Run(t.Context(), cell, 1, nil)
		wantError(t, err, want)
	}
}

func TestStopsWhenTold(t *testing.T) {
	f, full := newFixture(t), errors.New("full")
	if _, err := f.Run(t.Context(), lineCell(), 1, func(uint64, []float64) error { return full }); !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	evaluations := 0
	f.evaluated = func([]float64) { evaluations++; cancel() }
	if _, err := f.Run(ctx, lineCell(), 1, nil); !errors.Is(err, context.Canceled) || evaluations != 1 {
		t.Errorf("got %v after %d evaluations", err, evaluations)
	}
}

func TestOffersMeetRequirements(t *testing.T) {
	want := []string{"line@3", "copy@5"}
	if got := cell.Requirements(operatorCell()); !slices.Equal(got, want) {
		t.Errorf("requires %q", got)
	}
	if got := cell.Offers(newFixture(t).catalog); !slices.Equal(got, want) {
		t.Errorf("offers %q", got)
	}
	if got := cell.Requirements(dtlz2Cell(1, 1000)); got != nil {
		t.Errorf("a built-in cell requires %q", got)
	}
}

func dtlz2Cell(every uint32, evaluations uint64) *v1.Cell {
	return &v1.Cell{
		Scoring:  &v1.Scoring{Indicators: []string{"igd_plus", "igd"}, Every: every},
		Instance: &v1.Instance{Problem: "dtlz2", Objectives: 3, Dimension: 12, Population: 91, Evaluations: evaluations},
	}
}

func ignore(uint64, []float64) error { return nil }

func TestGenerationsAllocateNothing(t *testing.T) {
	f := newFixture(t)
	allocations := func(generations uint64) float64 {
		cell := lineCell()
		cell.Instance.Evaluations = 10 * generations
		return testing.AllocsPerRun(5, func() {
			if _, err := f.Run(t.Context(), cell, 1, ignore); err != nil {
				t.Fatal(err)
			}
		})
	}
	// A run may find no scorer to reuse, which costs a few allocations once.
	if short, long := allocations(10), allocations(1010); long-short > 50 {
		t.Errorf("10 generations allocate %v times, and 1,010 %v times", short, long)
	}
}

func BenchmarkRun(b *testing.B) {
	for _, every := range []uint32{0, 1} {
		b.Run(fmt.Sprint("every=", every), func(b *testing.B) {
			runner, cell, seed := New(benchmarks.NewCatalog(), Options{}), dtlz2Cell(every, 10_000), uint64(0)
			b.ReportAllocs()
			for b.Loop() {
				seed++
				if _, err := runner.Run(b.Context(), cell, seed, ignore); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

var untimed = cmp.Comparer(func(_, _ *v1.Times) bool { return true })
