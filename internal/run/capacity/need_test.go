package capacity

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func cellOf(t *testing.T, variant, problem string) *v1.Cell {
	t.Helper()
	source, err := sweep.Read("-", strings.NewReader(fmt.Sprintf("variants: [%s]\nproblems: [%s]", variant, problem)))
	if err != nil {
		t.Fatal(err)
	}
	resolved, _, err := sweep.Resolve(source, benchmarks.NewCatalog(), sweep.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return sweep.Cell(resolved, resolved.Cells[0])
}

func liveHeap() Bytes {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return Bytes(stats.HeapAlloc)
}

// heldBy measures a search at its end. Solutions are pooled, so it then holds the most that it ever did.
func heldBy(t *testing.T, work *v1.Cell) (held Bytes) {
	before := liveHeap()
	err := runner.New(benchmarks.NewCatalog(), runner.Options{}).Replay(t.Context(), work, 1, func(search engine.Search) bool {
		if search.Done() {
			held = liveHeap() - before
		}
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	return held
}

func TestNeedIsNearWhatEverySearchHolds(t *testing.T) {
	const wide = "{name: dtlz2, dimensions: 4000, population: 120, evaluations: 2400}"
	// With so many objectives, nearly all parents and children are in one front.
	const crowded = "{name: dtlz2, objectives: 15, population: 680, evaluations: 3400}"
	cases := [][2]string{
		{"{base: type1-2, record: drawn, replacementLimit: 1}", wide},
		{"{base: lsmof, references: 5, weightVectors: 10}", wide},
		{"lsmof", "{name: dtlz2, objectives: 8, dimensions: 1000, population: 36, evaluations: 20000}"},
		{"moead", "{name: zdt1, population: 2000, evaluations: 4000}"},
		{"nsga2", "{name: zdt1, population: 4000, evaluations: 8000}"},
		{"{base: dgea, directions: 50, archive: nsga2}", wide},
		{"{base: lerd, masks: 20, maskGenerations: 5}", "{name: dtlz2, dimensions: 4000, population: 36, evaluations: 2400}"},
		{"pps", "{name: dtlz2, objectives: 6, population: 3003, evaluations: 12012}"},
		{"ar-moea", crowded}, {"age-moea2", crowded}, {"ccmo", crowded}, {"c-taea", crowded}, {"spea2", crowded},
	}
	for _, method := range cell.Methods(benchmarks.NewCatalog()) {
		cases = append(cases, [2]string{method.Traits().Name(), wide})
	}
	for _, c := range cases {
		work := cellOf(t, c[0], c[1])
		need, held := Need(work), heldBy(t, work)
		t.Logf("%s on %s: %v, which is %.2f times what it holds", c[0], c[1], need, float64(need/held))
		if need < held || need > 2*held {
			t.Errorf("%s on %s holds %v, and is said to need %v: see solutionsHeld", c[0], c[1], held, need)
		}
	}
}

func TestASlotKeepsOneSearchOfEachKind(t *testing.T) {
	const problem = "{name: zdt1, dimensions: 10000}"
	moead, moves, rival := cellOf(t, "moead", problem), cellOf(t, "type1-2", problem), cellOf(t, "nsga2", problem)
	need, largest := SlotNeed(slices.Values([]*v1.Cell{moead, moves, rival}))
	if want := Need(moves) + Need(rival); need != want || largest != moves {
		t.Errorf("got %v for %v, want %v", need, largest, want)
	}
}
