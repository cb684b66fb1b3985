package runner

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// tape is a Recorder in memory.
type tape struct {
	playback
	kept []byte
}

func tapeAfter(earlier []byte) *tape { return &tape{playback: playback{bytes.NewReader(earlier)}} }

func (t *tape) Keep(row []byte, _ time.Duration) { t.kept = append(t.kept, row...) }

// noisy never gives the same values twice. It has a constraint, and fails in both ways.
type noisy struct{ calls *int }

func (noisy) Shape() engine.Shape           { return engine.Box(2, 6, 0, 1) }
func (noisy) Constraints() int              { return 1 }
func (noisy) Evaluate(_, _ []float64) error { return io.ErrNoProgress }

func (n noisy) EvaluateConstrained(x, f, g []float64) error {
	*n.calls++
	f[0], f[1], g[0] = x[0]+rand.Float64()/100, x[0]-x[1], x[2]-0.7
	switch *n.calls % 20 {
	case 7:
		return errors.New("no mesh")
	case 13:
		g[0] = math.Inf(-1)
	}
	return nil
}

type noisyBatches struct{ noisy }

func (n noisyBatches) EvaluateBatch(x, f, g [][]float64, errs []error) {
	for i := range x {
		errs[i] = n.EvaluateConstrained(x[i], f[i], g[i])
	}
}

func noisyCell(algorithm string) *v1.Cell {
	return &v1.Cell{Algorithm: algorithm, Scoring: &v1.Scoring{}, Instance: &v1.Instance{
		Problem: "noisy", Version: "1", Objectives: 2, Dimension: 6, Population: 20, Evaluations: 300, Constraints: 1,
		Maximise: []bool{false, true}, RejectFailures: true, Declaration: &v1.Declaration{Lower: []float64{0}, Upper: []float64{1}},
	}}
}

func runnerOf(problem engine.Problem) *Runner {
	return New(benchmarks.NewCatalog(), Options{External: func(context.Context, *v1.Instance) (engine.Problem, func(), error) {
		return problem, func() {}, nil
	}})
}

func TestEveryAlgorithmCatchesUpFromARecord(t *testing.T) {
	algorithms := []string{""}
	for _, rival := range rivals.All() {
		algorithms = append(algorithms, rival.Name)
	}
	var calls int
	for _, problem := range []engine.Problem{noisy{&calls}, noisyBatches{noisy{&calls}}} {
		for _, algorithm := range algorithms {
			work := noisyCell(algorithm)
			run := func(seed uint64, earlier []byte, wantCalls int) (Outcome, []byte) {
				t.Helper()
				calls = 0
				recorder := tapeAfter(earlier)
				outcome, err := runnerOf(problem).RunRecorded(t.Context(), work, seed, recorder, nil)
				if err != nil || calls != wantCalls || len(recorder.kept) != cell.MaxRecordBytes(work.GetInstance()) {
					t.Fatalf("%q on %T: %d calls, want %d; %d bytes; %v", algorithm, problem, calls, wantCalls, len(recorder.kept), err)
				}
				outcome.Saved, outcome.Times = 0, nil
				return outcome, recorder.kept
			}
			_, first := run(1, nil, 300)
			start := first[:157*32+5]
			resumed, record := run(1, start, 143)
			if again, _ := run(1, record, 0); !bytes.HasPrefix(record, start[:157*32]) || resumed.Rejected < 20 || !reflect.DeepEqual(again, resumed) {
				t.Errorf("%q on %T: the record gives %v, and the run gave %v", algorithm, problem, again, resumed)
			}
			// Another seed asks for other variables, and takes nothing from the record.
			run(2, record, 300)

			var replayed [][]float64
			replay := func(seed uint64) error {
				return New(benchmarks.NewCatalog(), Options{}).ReplayRecorded(t.Context(), work, seed, record, func(search engine.Search) bool {
					replayed = cloneRows(FeasibleObjectives(nil, search))
					return true
				})
			}
			if err := replay(1); err != nil || !slices.EqualFunc(replayed, resumed.Objectives, slices.Equal) {
				t.Errorf("%q: a replay without the program ends elsewhere: %v", algorithm, err)
			}
			if err := replay(2); !errors.Is(err, ErrLeftRecord) {
				t.Errorf("%q: a replay that goes another way gives %v", algorithm, err)
			}
		}
	}
}

func TestTheEvaluationThatFailsARunIsNotRecorded(t *testing.T) {
	work, recorder := noisyCell("nsga2"), tapeAfter(nil)
	work.Instance.RejectFailures = false
	if _, err := runnerOf(noisyBatches{noisy{new(int)}}).RunRecorded(t.Context(), work, 1, recorder, nil); err == nil || len(recorder.kept) != 6*32 {
		t.Errorf("%d bytes are kept of a run that failed at evaluation 7: %v", len(recorder.kept), err)
	}
}

func TestRecordsAreBoundedAndNotKeptOfQuickProblems(t *testing.T) {
	for _, work := range []*v1.Cell{dtlz2Cell(0, 1000), lineCell()} {
		recorder := tapeAfter(nil)
		if _, err := newFixture(t).RunRecorded(t.Context(), work, 1, recorder, nil); err != nil || len(recorder.kept) > 0 {
			t.Errorf("%s has a record of %d bytes: %v", work.GetInstance().GetProblem(), len(recorder.kept), err)
		}
	}
	long := noisyCell("").GetInstance()
	long.Evaluations = 1e9
	if limit := cell.MaxRecordBytes(long); limit != 32<<20 || !NeedsProblem(long, make([]byte, limit)) {
		t.Errorf("a long run records %d bytes", limit)
	}
}
