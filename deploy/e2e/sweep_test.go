//go:build e2e

package e2e

import (
	"strings"
	"time"

	"google.golang.org/protobuf/encoding/protojson"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The size of testdata/sweep.yaml, and what growSweep adds to it. The tests starve their
// workers of CPU while they cause faults, so that a small sweep outlasts them on any machine.
const (
	sweepRuns = 6 * 12
	addedRuns = 6 * 2
)

// installParetogrid puts a static paretogrid on the path, in the folder $bin. It is built as
// the image's is, so the two share their compiled packages.
func (s *shell) installParetogrid() {
	s.t.Helper()
	s.run("bin=%q; PATH=$bin:$PATH; cp deploy/e2e/testdata/sweep.yaml .", s.t.TempDir())
	s.runWithin(buildTime, `CGO_ENABLED=0 go -C cmd/paretogrid build -trimpath -ldflags='-s -w' -o "$bin/" .`)
}

func (s *shell) growSweep() {
	s.t.Helper()
	s.run("sed -i 's/^runs: 12$/runs: 14/' sweep.yaml")
}

// localRuns holds the runs.csv of `paretogrid run`, by sweep, for all tests of this process.
var localRuns = map[string]string{}

// wantRunsOf checks that a result folder has the runs.csv that `run` gives with these arguments.
func (s *shell) wantRunsOf(arguments, folder string) {
	s.t.Helper()
	key := arguments + s.read("sweep.yaml")
	if localRuns[key] == "" {
		// One folder for each sweep, so that a grown one computes only what it adds.
		local := "local-" + strings.ReplaceAll(strings.Fields(arguments)[0], "/", "-")
		s.run("paretogrid run %s --out %s --tables-only", arguments, local)
		localRuns[key] = s.read(local + "/runs.csv")
	}
	got := s.read(folder + "/runs.csv")
	wantEqual(s.t, "runs.csv", got, localRuns[key])
	s.t.Logf("%s/runs.csv has %d runs, and equals that of `paretogrid run %s`", folder, strings.Count(got, "\n")-1, arguments)
}

// A progress is what `paretogrid status` says of a coordinator with one sweep.
type progress struct {
	stored int
	// computed counts the runs that workers have finished since the coordinator started.
	computed int
	// busy counts the workers that hold runs.
	busy int
}

// progress waits for a status command to answer.
func (s *shell) progress(statusCommand string) progress {
	s.t.Helper()
	var status v1.GetStatusResponse
	check(s.t, protojson.Unmarshal([]byte(s.await("%s --json", statusCommand)), &status))
	wantEqual(s.t, "sweeps", len(status.Sweeps), 1)
	wantEqual(s.t, "failed or mismatched runs", status.Sweeps[0].FailedRuns+status.Sweeps[0].Mismatches, 0)
	p := progress{stored: int(status.Sweeps[0].StoredRuns)}
	for _, worker := range status.Workers {
		p.computed += int(worker.FinishedRuns)
		if worker.LeasedRuns > 0 {
			p.busy++
		}
	}
	return p
}

// awaitMidSweep waits until so many workers are busy and the coordinator has had a result. It
// fails if the sweep ends first, since the faults would then prove nothing.
func (s *shell) awaitMidSweep(statusCommand string, workers int) {
	s.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(2 * time.Second) {
		p := s.progress(statusCommand)
		if p.stored >= sweepRuns || time.Now().After(deadline) {
			s.t.Fatalf("want %d busy workers mid-sweep, got %+v", workers, p)
		}
		if p.busy >= workers && p.computed > 0 {
			s.t.Logf("%d of %d runs are stored, and %d workers are busy", p.stored, sweepRuns, p.busy)
			return
		}
	}
}
