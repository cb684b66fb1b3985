package runner

import (
	"bytes"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
)

// node is a problem on one machine. fails is given the number of each call, from 1.
type node struct {
	calls int
	fails func(call int, x []float64) error
}

func (*node) Shape() engine.Shape           { return engine.Box(2, 6, 0, 1) }
func (*node) Constraints() int              { return 1 }
func (*node) Evaluate(_, _ []float64) error { return errors.ErrUnsupported }

func (n *node) EvaluateConstrained(x, f, g []float64) error {
	n.calls++
	f[0], f[1], g[0] = x[0], x[0]-x[1], x[2]-0.7
	return n.fails(n.calls, x)
}

type batchNode struct{ *node }

func (n batchNode) EvaluateBatch(x, f, g [][]float64, errs []error) {
	for i := range x {
		if errs[i] = n.EvaluateConstrained(x[i], f[i], g[i]); engine.IsFatal(errs[i]) {
			return
		}
	}
}

func bothWays(t *testing.T, test func(t *testing.T, on func(*node) *Runner)) {
	t.Run("singly", func(t *testing.T) { test(t, func(n *node) *Runner { return runnerOf(n) }) })
	t.Run("in batches", func(t *testing.T) { test(t, func(n *node) *Runner { return runnerOf(batchNode{n}) }) })
}

var errCrash = engine.Fatal(cell.Crash{Err: errors.New("killed")})

func brokenBetween(first, last int, err error) *node {
	return &node{fails: func(call int, _ []float64) error {
		if call >= first && call <= last {
			return err
		}
		return nil
	}}
}

func failingBelow(limit float64, err error) *node {
	return &node{fails: func(_ int, x []float64) error {
		if x[3] < limit {
			return err
		}
		return nil
	}}
}

func TestABrokenNodeFailsItsRunAndRecordsNoRejection(t *testing.T) {
	errSolver := errors.New("no solver")
	bothWays(t, func(t *testing.T, on func(*node) *Runner) {
		for _, c := range []struct {
			first, last int
			err         error
			want        string
		}{
			{1, math.MaxInt, errSolver, "no evaluation succeeded; the first error: no solver"},
			{1, 50, errSolver, "the first 50 evaluations failed through no fault"},
			{101, 140, errSolver, "the machine is at fault: no solver"},
			{300, math.MaxInt, errSolver, "the machine is at fault: no solver"},
			{1, math.MaxInt, errCrash, "no evaluation succeeded; the first error: killed"},
			{101, math.MaxInt, errCrash, "the machine is at fault: killed"},
		} {
			work, recorder, broken := noisyCell("nsga2"), tapeAfter(nil), brokenBetween(c.first, c.last, c.err)
			work.Instance.RejectCrashes = true
			_, err := on(broken).RunRecorded(t.Context(), work, 1, recorder, nil)
			if _, rows := recordRows(work.Instance, recorder.kept); len(rows) != c.first-1 {
				t.Errorf("%v: %d rows are recorded", c, len(rows))
			}
			if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), ": reject") {
				t.Errorf("%v: got %v", c, err)
			}
			if engine.IsFatal(c.err) && broken.calls > c.first+42 {
				t.Errorf("%v: %d calls", c, broken.calls)
			}
		}
	})
}

func TestBadDesignsOnASoundNodeGiveTheEnginesOwnResult(t *testing.T) {
	bothWays(t, func(t *testing.T, on func(*node) *Runner) {
		for _, limit := range []float64{0, 0.1, 0.97} {
			work, sound, recorder := noisyCell(""), failingBelow(limit, errors.New("no mesh")), tapeAfter(nil)
			work.Instance.Maximise = nil
			got, err := on(sound).RunRecorded(t.Context(), work, 1, recorder, nil)
			var want [][]float64
			plainErr := on(sound).search(t.Context(), work, 1, failingBelow(limit, errors.New("no mesh")), &stopwatch{}, func(search engine.Search) error {
				want = cloneRows(FeasibleObjectives(nil, search))
				return nil
			})
			if err != nil || plainErr != nil || len(want) == 0 || !slices.EqualFunc(got.Objectives, want, slices.Equal) {
				t.Errorf("failing below %v: got %v, %v; want %v, %v", limit, got.Objectives, err, want, plainErr)
			}
			_, rows := recordRows(work.Instance, recorder.kept)
			if extra := sound.calls - 300; len(rows) != 300 || extra > (int(got.Rejected)+3)/4 || len(got.Attachments[cell.Warnings]) > 0 {
				t.Errorf("failing below %v: %d rows, and %d extra calls for %d rejections", limit, len(rows), extra, got.Rejected)
			}
			if limit > 0.9 && slices.IndexFunc(rows, allFinite) < mostDoubted {
				t.Error("the first designs were not rejected")
			}
		}
	})
}

func TestAControlThatFailsOnceIsAWarning(t *testing.T) {
	outcome, err := runnerOf(brokenBetween(101, 105, errors.New("busy"))).Run(t.Context(), noisyCell("nsga2"), 1, nil)
	if got := string(outcome.Attachments[cell.Warnings]); err != nil || got != erraticWarning {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestACrashIsRejectedOnlyTwiceOverAndOnRequest(t *testing.T) {
	bothWays(t, func(t *testing.T, on func(*node) *Runner) {
		work, recorder := noisyCell("nsga2"), tapeAfter(nil)
		work.Instance.RejectCrashes = true
		if once, err := on(brokenBetween(33, 33, errCrash)).Run(t.Context(), work, 1, nil); err != nil || once.Rejected > 0 || once.Attachments[cell.Crashes] != nil {
			t.Errorf("after one crash: %d rejected, %v", once.Rejected, err)
		}
		got, err := on(failingBelow(0.2, errCrash)).RunRecorded(t.Context(), work, 1, recorder, nil)
		want, _ := on(failingBelow(0.2, errors.New("no mesh"))).Run(t.Context(), work, 1, nil)
		if err != nil || got.Rejected == 0 || got.Rejected != want.Rejected || !slices.EqualFunc(got.Objectives, want.Objectives, slices.Equal) {
			t.Fatalf("got %v, %v; want %v", got, err, want)
		}
		idle := failingBelow(0.2, errCrash)
		again, err := on(idle).RunRecorded(t.Context(), work, 1, tapeAfter(recorder.kept), nil)
		if crashes := again.Attachments[cell.Crashes]; err != nil || idle.calls > 0 || crashes == nil || !bytes.Equal(crashes, got.Attachments[cell.Crashes]) {
			t.Errorf("from the record: %d calls, crashes %v, %v", idle.calls, crashes, err)
		}
		work.Instance.RejectCrashes = false
		if _, err := on(idle).RunRecorded(t.Context(), work, 1, tapeAfter(recorder.kept), nil); err == nil || idle.calls != 1 || !strings.Contains(err.Error(), "onCrash: reject") {
			t.Errorf("without onCrash, the record gives %v after %d calls", err, idle.calls)
		}
	})
}
