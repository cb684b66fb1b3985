package coordinator_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// lineSweep is a sweep of the problem line, with more keys at the top and for the problem.
func lineSweep(top, problem string) string {
	return fmt.Sprintf(`{%s, variants: [moead], problems: [{name: line, population: 10, evaluations: 50, %s}]}`, top, problem)
}

func readerOf(t *testing.T, dir string) *store.Reader {
	reader, err := store.OpenReader(filepath.Join(dir, store.FileName))
	check(t, err)
	t.Cleanup(func() { reader.Close() })
	return reader
}

func sweepsIn(t *testing.T, dir string) (names []string) {
	all, err := readerOf(t, dir).Sweeps()
	check(t, err)
	for _, sweep := range all {
		names = append(names, sweep.GetName())
	}
	return names
}

// eachRoute gives a test a way to make a sweep's runs by run, and one by submit and fetch. Each fills dir.
func eachRoute(t *testing.T, problem func() *line, test func(t *testing.T, dir string, bring func(text string))) {
	t.Run("run", func(t *testing.T) {
		dir, own := t.TempDir(), problem()
		test(t, dir, func(text string) { runLocally(patience(t), t, dir, text, own) })
	})
	t.Run("submit", func(t *testing.T) {
		dir, c := t.TempDir(), startCluster(t, coordinator.Options{LeaseTime: 1e9})
		c.startWorker(worker.Options{Slots: 2, Catalog: problem().catalog(t)})
		test(t, dir, func(text string) {
			c.submit(text)
			eventually(t, "the sweep ends", func() bool { return c.status().GetState() != v1.SweepState_SWEEP_STATE_RUNNING })
			_, err := c.client.Fetch(patience(t), "", dir)
			check(t, err)
		})
	})
}

func wantFresh(t *testing.T, dir, text string, problem *line) {
	t.Helper()
	fresh := t.TempDir()
	runLocally(patience(t), t, fresh, text, problem)
	if diff := cmp.Diff(resultsIn(t, fresh), resultsIn(t, dir)); diff != "" {
		t.Errorf("%s differs from a fresh folder:\n%s", text, diff)
	}
}

func TestEveryScoringOfASearchIsPaidForOnce(t *testing.T) {
	var calls atomic.Int64
	eachRoute(t, func() *line { calls.Store(0); return slowLine(&calls, 0, nil) }, func(t *testing.T, dir string, bring func(string)) {
		for _, text := range []string{
			lineSweep("runs: 2", ""),
			lineSweep("runs: 2, indicators: [hv]", ""),
			lineSweep("runs: 2, indicators: [hv], scoreEvery: final", "hypervolume: {reference: [2, 2]}"),
			lineSweep("runs: 2, scoreEvery: 2", "onFailure: reject"),
		} {
			bring(text)
			if wantFresh(t, dir, text, new(line)); calls.Load() != 100 {
				t.Errorf("after %s, the problem has had %d calls", text, calls.Load())
			}
		}
		if names := sweepsIn(t, dir); len(names) != 1 {
			t.Errorf("the folder has the sweeps %q", names)
		}
	})
}

func TestTwoScoringsAtOnceArePaidForOnce(t *testing.T) {
	c := startCluster(t, coordinator.Options{})
	c.submit(lineSweep("name: a, runs: 3", ""))
	c.submit(lineSweep("name: b, runs: 3, indicators: [hv]", ""))
	var calls atomic.Int64
	check(t, c.startWorker(worker.Options{Slots: 6, UntilDone: true, Catalog: slowLine(&calls, 0, nil).catalog(t)}).wait())
	if c.wantEnd(3, 0); calls.Load() != 150 {
		t.Errorf("3 searches of 50 evaluations took %d calls", calls.Load())
	}
}

func TestRunsThatRejectedFailWhereNoneMayBeRejected(t *testing.T) {
	failing := func() *line {
		problem := slowLine(new(atomic.Int64), 0, nil)
		problem.refuses = func(x []float64) error {
			if x[0] > 0.97 {
				return errors.New("no mesh")
			}
			return nil
		}
		return problem
	}
	eachRoute(t, failing, func(t *testing.T, dir string, bring func(string)) {
		bring(lineSweep("runs: 8, scoreEvery: final", "onFailure: reject"))
		for _, top := range []string{"runs: 8, scoreEvery: final", "runs: 8"} {
			bring(lineSweep(top, ""))
			wantFresh(t, dir, lineSweep(top, ""), failing())
			failures, err := readerOf(t, dir).Failures()
			if stored := len(resultsIn(t, dir)); err != nil || stored == 0 || stored == 8 || !strings.Contains(failures[0].Message, "no mesh") {
				t.Errorf("%d runs are stored, and failed: %v, %v", stored, failures, err)
			}
		}
		if names := sweepsIn(t, dir); !slices.Equal(names, []string{"sweep-v1", "sweep"}) {
			t.Errorf("the folder has the sweeps %q", names)
		}
	})
}

func TestAReplacedSweepIsKeptByEveryRoute(t *testing.T) {
	eachRoute(t, func() *line { return new(line) }, func(t *testing.T, dir string, bring func(string)) {
		for _, rate := range []string{"0.5", "0.9"} {
			bring(`{runs: 2, paired: true, variants: [{name: de, base: moead-de, deRate: ` + rate + `}], problems: [{name: zdt1, population: 10, evaluations: 30}]}`)
		}
		if names := sweepsIn(t, dir); !slices.Equal(names, []string{"sweep-v1", "sweep"}) {
			t.Errorf("the folder has the sweeps %q", names)
		}
	})
}

func TestAnEstimateEndsWithTheRequestForIt(t *testing.T) {
	const text = `{runs: 2, indicators: [hv], %s variants: [moead], problems: [{name: dtlz2, objectives: 5, population: 15, evaluations: 45}]}`
	eachRoute(t, func() *line { return new(line) }, func(t *testing.T, dir string, bring func(string)) {
		bring(fmt.Sprintf(text, "hypervolume: {samples: 10000},"))
		bring(fmt.Sprintf(text, ""))
		wantFresh(t, dir, fmt.Sprintf(text, ""), new(line))
	})
}

func TestASweepTakesAwayOnlyWhatNoOtherHasAskedFor(t *testing.T) {
	c := startCluster(t, coordinator.Options{})
	problem := new(line)
	c.startWorker(worker.Options{Catalog: problem.catalog(t)})
	c.submit(lineSweep("name: cut, runs: 10", ""))
	c.wantEnd(10, 0)
	c.submit(lineSweep("name: cut, runs: 2", ""))
	c.submit(lineSweep("name: other, runs: 10", ""))
	backup := t.TempDir()
	_, err := c.client.Backup(patience(t), backup)
	check(t, err)
	for _, cluster := range []*cluster{c, startCluster(t, coordinator.Options{Dir: backup})} {
		if deleted, err := cluster.client.Delete(patience(t), "other"); err != nil || deleted.GetDeletedRuns() != 0 {
			t.Errorf("deleted %v, %v", deleted, err)
		}
		if status := cluster.submit(lineSweep("name: cut, runs: 10", "")); status.GetStoredRuns() != 10 {
			t.Errorf("left %v", status)
		}
	}
}

func TestAUsersRunKeepsItsVariablesTimesAndProgram(t *testing.T) {
	eachRoute(t, func() *line { return slowLine(new(atomic.Int64), 0, nil) }, func(t *testing.T, dir string, bring func(string)) {
		bring(lineSweep("runs: 1", ""))
		bring(lineSweep("runs: 1, scoreEvery: final", ""))
		reader := readerOf(t, dir)
		resolved, err := reader.Sweep()
		check(t, err)
		key, result := resolved.GetCells()[0].GetKey(), resultsIn(t, dir)[0]
		rows, err := reader.Attachment(key, 1, cell.FinalMembers)
		members := cell.Members(resolved.GetInstances()[0], rows)
		if err != nil || len(members) != 10 || members[3].X[0] != result.Objectives[3][0] || !slices.Equal(members[3].F, result.Objectives[3]) {
			t.Errorf("the final members are %v, %v", members, err)
		}
		if variables, err := reader.Attachment(key, 1, cell.EvaluatedVariables); len(variables) != 50*2*8 {
			t.Errorf("the evaluations' variables have %d bytes, %v", len(variables), err)
		}
		check(t, reader.EachRun(key, 1, 1, func(run store.Stored) error {
			// The problem sleeps for 2 ms at 8 of its evaluations.
			if run.Times.Evaluation < 0.016 || run.Times.Search <= 0 || run.Times.Search+run.Times.Evaluation > run.Seconds {
				t.Errorf("%g seconds are split into %+v", run.Seconds, run.Times)
			}
			program, err := reader.Program(run.Programs()[0])
			if program.GetOffer() != "line@1" || !strings.HasPrefix(program.GetLanguage(), "Go 1.") {
				t.Errorf("the program is %v", program)
			}
			return err
		}))
	})
}

func TestALegacyEstimateGoesOnByEveryRoute(t *testing.T) {
	const text = `{runs: %d, indicators: [hv], %s variants: [moead], problems: [{name: idtlz2, objectives: 7, population: 28, evaluations: 280}]}`
	const legacy = "hypervolume: {estimate: legacy},"
	eachRoute(t, func() *line { return new(line) }, func(t *testing.T, dir string, bring func(string)) {
		bring(fmt.Sprintf(text, 1, legacy))
		bring(fmt.Sprintf(text, 2, ""))
		wantFresh(t, dir, fmt.Sprintf(text, 2, legacy), new(line))
		bring(fmt.Sprintf(text, 2, "hypervolume: {estimate: corrected},"))
		wantFresh(t, dir, fmt.Sprintf(text, 2, ""), new(line))
	})
}
