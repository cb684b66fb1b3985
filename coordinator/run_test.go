package coordinator_test

import (
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/worker"
)

const declaredSweep = `{name: declared, runs: 1, variants: [moead], indicators: [hv],
  problems: [{name: beam, version: "2", objectives: 2, bounds: [[0, 1]], hypervolume: {reference: [1, 1]}}]}`

func TestRunComputesOnlyWhatTheFolderLacks(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct {
		change, sweep, evaluations string
		computed, stored           int
	}{
		{"at first", "runs: 3, variants: [moead, type1-2]", "50", 6, 6},
		{"unchanged", "runs: 3, variants: [moead, type1-2]", "50", 0, 6},
		{"with more runs", "runs: 5, variants: [moead, type1-2]", "50", 4, 10},
		{"with a variant added", "runs: 5, variants: [moead, type3-2, type1-2]", "50", 5, 15},
		{"renamed and moved", "name: other, runs: 5, variants: [{name: mine, base: type1-2}, type3-2, moead]", "50", 0, 15},
		{"with another budget", "runs: 5, variants: [moead]", "60", 5, 5},
		{"with another setting", "runs: 5, variants: [{name: type1-2, base: type1-2, eta: 0.3}]", "50", 5, 5},
		{"as at first again", "runs: 3, variants: [moead, type1-2]", "50", 0, 6},
	} {
		text := "{" + step.sweep + ", problems: [{name: line, population: 10, evaluations: " + step.evaluations + "}]}"
		problem, fresh := new(line), t.TempDir()
		status := runLocally(patience(t), t, dir, text, problem)
		if computed := int(problem.started.Load()); computed != step.computed || int(status.GetStoredRuns()) != step.stored {
			t.Errorf("%s: computed %d runs, want %d; status %v", step.change, computed, step.computed, status)
		}
		runLocally(patience(t), t, fresh, text, new(line))
		if got := resultsIn(t, dir); len(got) != step.stored || !reflect.DeepEqual(got, resultsIn(t, fresh)) {
			t.Errorf("%s: the results differ from those of a new folder", step.change)
		}
	}
}

func TestFailedRunIsNamedAndTriedAgainNextTime(t *testing.T) {
	var failed atomic.Bool
	problem := &line{before: func(evaluation int) error {
		if evaluation == 25 && !failed.Swap(true) {
			return errors.New("no licence \xff" + strings.Repeat("é", 1<<20) + " last words")
		}
		return nil
	}}
	dir := t.TempDir()
	status := runLocally(patience(t), t, dir, ownSweep, problem)
	if status.GetStoredRuns() != 2 || len(status.GetFailures()) != 1 {
		t.Fatalf("status %.300s", status)
	}
	failure := status.GetFailures()[0]
	if text := failure.GetMessage(); failure.GetVariant() != "moead" || !strings.Contains(text, "no licence") || !strings.Contains(text, "last words") {
		t.Errorf("failure %.300s", failure)
	}
	if status := runLocally(patience(t), t, dir, ownSweep, problem); status.GetStoredRuns() != 3 || problem.started.Load() != 4 {
		t.Errorf("after %d starts, status %v", problem.started.Load(), status)
	}
}

func TestRunRefusesADeclaredProblemWithoutItsProgram(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "results")
	w := newWorker(t, worker.Options{UntilDone: true})
	_, err := coordinator.Run(patience(t), resolve(t, declaredSweep), w, coordinator.RunOptions{Dir: dir})
	if !badinput.Is(err) || !strings.Contains(err.Error(), "--problem beam=COMMAND") {
		t.Errorf("got %v", err)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the folder was made")
	}
}

// The clock is simulated, and gRPC's keepalive and the lease timers run on it.
func TestRunThatIsSilentForOverTenMinutes(t *testing.T) {
	dir := t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		problem := &line{before: func(evaluation int) error {
			if evaluation == 15 {
				time.Sleep(11 * time.Minute)
			}
			return nil
		}}
		var log logBuffer
		logger := traceLogger(&log)
		w := newWorker(t, worker.Options{Slots: 2, UntilDone: true, Catalog: problem.catalog(t), Logger: logger})
		silent := resolve(t, strings.Replace(ownSweep, "runs: 3", "runs: 1, scoreEvery: final", 1))
		status, err := coordinator.Run(t.Context(), silent, w, coordinator.RunOptions{Dir: dir, Logger: logger})
		check(t, err)
		if status.GetStoredRuns() != 1 || problem.started.Load() != 1 || strings.Count(log.String(), "worker joined") != 1 {
			t.Errorf("%d starts, status %v, log:\n%s", problem.started.Load(), status, &log)
		}
		time.Sleep(time.Minute) // Lets timers that outlive the stream run out.
	})
}
