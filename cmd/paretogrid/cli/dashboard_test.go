package cli

import (
	"context"
	"io"
	"math"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/dev/browsertest"
)

// dawdler is a problem that is slow but for the evaluations that the test hurries.
type dawdler struct{ hurried *atomic.Int64 }

func (dawdler) Shape() engine.Shape {
	return engine.Shape{Objectives: 2, Lower: []float64{0, 0}, Upper: []float64{1, 1}}
}

func (d dawdler) Evaluate(x, f []float64) error {
	if d.hurried.Add(-1) < 0 {
		time.Sleep(5 * time.Millisecond)
	}
	f[0], f[1] = x[0], 1-x[0]+x[1]
	return nil
}

// addressWatcher passes on the first loopback address in a log.
type addressWatcher chan string

func (w addressWatcher) Write(line []byte) (int, error) {
	if url := regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).Find(line); url != nil && len(w) == 0 {
		w <- string(url)
	}
	return len(line), nil
}

func TestDashboardUpdatesDuringARun(t *testing.T) {
	const budget = 50_000
	const sweep = "runs: 3\nvariants: [moead]\nproblems: [{name: dawdler, population: 10, evaluations: 50000}]\n"
	page := browsertest.Start(t)
	problem, address := dawdler{new(atomic.Int64)}, make(addressWatcher, 1)
	a := &app{catalog: benchmarks.NewCatalog(), stdin: strings.NewReader(sweep), stdout: io.Discard, stderr: address}
	err := WithProblem(benchmarks.Definition{
		Name: "dawdler", Version: "1", Objectives: 2,
		Dimension: func(int) int { return 2 },
		New:       func(benchmarks.Size) engine.Problem { return problem },
		Front:     func(int) [][]float64 { return [][]float64{{0, 1}, {0.5, 0.5}, {1, 0}} },
	})(a)
	if err != nil {
		t.Fatal(err)
	}
	out, code := t.TempDir(), 0
	running, finish := context.WithCancel(context.Background())
	t.Cleanup(func() { <-running.Done() })
	go func() {
		defer finish()
		code = a.execute(t.Context(), []string{"run", "-", "--out", out, "--slots", "1", "--dashboard", "0"})
	}()
	select {
	case url := <-address:
		page.Open(url)
	case <-running.Done():
		t.Fatalf("run exited with %d before it served a dashboard", code)
	}

	const tip = `Number(document.querySelector("#chart .live + circle")?.getAttribute("cx"))`
	page.Await(tip + " > 0")
	page.Await(tip + " > " + page.Eval(tip))
	page.Await(`document.getElementById("sweeps").textContent.includes("0 of 3 runs done") && document.querySelector("#workers td")`)

	problem.hurried.Store(budget)
	page.Await(`document.getElementById("sweeps").textContent.includes("1 of 3 runs done") && document.querySelector("#chart .median")`)
	page.CheckScreens()

	problem.hurried.Store(math.MaxInt64)
	<-running.Done()
	if code != 0 {
		t.Errorf("run exited with %d", code)
	}
	page.Await(`document.getElementById("connection").textContent.includes("Not live")`)
}
