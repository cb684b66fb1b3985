package promises

import (
	"fmt"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const releasedSweep = `{name: old, runs: 3, indicators: [igd_plus, hv], variants: [type3-2, moead-de, moead],
  problems: [{name: dtlz2, population: 15, evaluations: 300}, {name: zdt1, population: 10, evaluations: 200}]}`

func statusOf(t *testing.T, client testenv.Program, adminJoin string) *v1.GetStatusResponse {
	t.Helper()
	status := &v1.GetStatusResponse{}
	check(t, protojson.Unmarshal([]byte(client.Must(t, "status", "--join", adminJoin, "--json")), status))
	return status
}

func TestEveryMixOfReleasesRunsAReleasedSweep(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		folder := t.TempDir()
		testenv.Write(t, folder, "old.yaml", releasedSweep)
		want := runsOf(t, r.in(folder), "old.yaml")
		builds, names := []testenv.Program{r.in(folder), current(t, folder)}, []string{"old", "new"}
		for mix := 1; mix < 7; mix++ {
			c, w, u := mix&1, mix>>1&1, mix>>2
			t.Run(fmt.Sprintf("%s coordinator, %s worker, %s client", names[c], names[w], names[u]), func(t *testing.T) {
				workerJoin, adminJoin := builds[c].Coordinator(t, t.TempDir())
				builds[u].Must(t, "submit", "old.yaml", "--join", adminJoin)
				builds[w].Must(t, "worker", "--join", workerJoin, "--until-done")
				builds[u].Start(t, "status", "--join", adminJoin)().Want(t, 0, "finished", "18/18")
				wantColumns(t, "runs.csv", builds[u].Fetch(t, "old", adminJoin), want)
			})
		}
	})
}

// Everything built in has a pinned sweep, so these sweeps hold all that a release lacks.
func TestNoRunFailsForBeingTooNew(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		old, now := r.in(""), current(t, "")
		workerJoin, adminJoin := now.Coordinator(t, t.TempDir())
		for _, path := range pinnedSweeps(t, "*") {
			now.Must(t, "submit", path, "--join", adminJoin)
		}
		old.Start(t, "worker", "--join", workerJoin)
		var status *v1.GetStatusResponse
		testenv.Eventually(t, "the old worker has done all that it can", func() bool {
			status = statusOf(t, now, adminJoin)
			for _, s := range status.GetSweeps() {
				if s.GetStoredRuns()+s.GetFailedRuns()+s.GetUnofferedRuns() < s.GetTotalRuns() {
					return false
				}
			}
			return true
		})
		for _, s := range status.GetSweeps() {
			if s.GetFailedRuns() > 0 {
				t.Errorf("%s has failed runs: %v", s.GetName(), s.GetFailures())
			}
			if s.GetUnofferedRuns() > 0 {
				now.Start(t, "status", s.GetName(), "--join", adminJoin)().Want(t, 0, "too old for "+s.GetUnoffered()[0], "(release "+r.name+")")
				old.Start(t, "status", s.GetName(), "--join", adminJoin)().Want(t, 0, s.GetUnoffered()[0])
				old.Start(t, "fetch", s.GetName(), "--join", adminJoin, "--out", t.TempDir())().Want(t, 1, "too old")
			}
		}
		now.Must(t, "worker", "--join", workerJoin, "--until-done")
		for _, s := range statusOf(t, now, adminJoin).GetSweeps() {
			if s.GetStoredRuns() != s.GetTotalRuns() || s.GetMismatches() > 0 {
				t.Errorf("with a new worker too: %v", s)
			}
		}
	})
}

func TestAnOlderCoordinatorRefusesWhatItLacks(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		now := current(t, "")
		workerJoin, adminJoin := r.in("").Coordinator(t, t.TempDir())
		for _, path := range pinnedSweeps(t, "*") {
			switch result := now.Start(t, "submit", path, "--join", adminJoin)(); {
			case strings.Contains(path, r.name):
				result.Want(t, 0)
			case result.Code != 0:
				result.Want(t, 2, "The coordinator is paretogrid "+r.name+", older than this client")
			}
		}
		now.Must(t, "worker", "--join", workerJoin, "--until-done")
		for _, s := range statusOf(t, now, adminJoin).GetSweeps() {
			if s.GetStoredRuns() != s.GetTotalRuns() {
				t.Errorf("a new worker left %v", s)
			}
		}
	})
}
