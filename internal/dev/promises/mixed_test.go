package promises

import (
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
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

const today = "today's"

// mix is a coordinator, a worker and a client.
type mix [3]release

// forEachMix tests every mix that has today's build, and whose oldest part is the given release.
func forEachMix(t *testing.T, oldest release, test func(*testing.T, mix)) {
	now := release{name: today, binary: current(t, "").Path}
	builds := append(releasesFrom(t, oldest), now)
	for _, coordinator := range builds {
		for _, worker := range builds {
			for _, client := range builds {
				m := mix{coordinator, worker, client}
				if slices.Contains(m[:], oldest) && slices.Contains(m[:], now) {
					t.Run(fmt.Sprintf("%s coordinator, %s worker, %s client", m[0].name, m[1].name, m[2].name), func(t *testing.T) {
						t.Parallel()
						test(t, m)
					})
				}
			}
		}
	}
}

// wantRuns takes the sweep NAME.yaml through the mix, whose coordinator keeps it in data.
func (m mix) wantRuns(t *testing.T, folder, data, name, want string, workerFlags ...string) {
	coordinator, worker, client := m[0].in(folder), m[1].in(folder), m[2].in(folder)
	workerJoin, adminJoin := coordinator.Coordinator(t, data)
	client.Must(t, "submit", name+".yaml", "--join", adminJoin)
	worker.Must(t, append([]string{"worker", "--join", workerJoin, "--until-done"}, workerFlags...)...)
	runs := len(testenv.Records(t, want))
	client.Start(t, "status", "--join", adminJoin)().Want(t, 0, "finished", fmt.Sprintf("%d/%d", runs, runs))
	wantColumns(t, "runs.csv", client.Fetch(t, name, adminJoin), want)
}

func TestEveryMixOfReleasesRunsAReleasedSweep(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		folder := t.TempDir()
		testenv.Write(t, folder, "old.yaml", releasedSweep)
		want := runsOf(t, r.in(folder), "old.yaml")
		forEachMix(t, r, func(t *testing.T, m mix) { m.wantRuns(t, folder, t.TempDir(), "old", want) })
	})
}

func TestEveryMixOfReleasesRunsUsersPrograms(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		source := filepath.Join("testdata", "folders", r.name)
		if !(stored{r.in(source)}).hasPrograms() {
			return
		}
		forEachMix(t, r, func(t *testing.T, m mix) {
			folder := stored{r.in(testenv.Copy(t, source))}
			want := testenv.Read(t, source, "expected", "data-runs.csv")
			if m[0].name == today {
				// Today's default is a corrected estimate, which released workers and clients lack.
				sweep := testenv.Read(t, source, "data.yaml")
				testenv.Write(t, folder.Dir, "data.yaml", strings.Replace(sweep, "objectives: 8,", "objectives: 8, hypervolume: {estimate: legacy},", 1))
			}
			m.wantRuns(t, folder.Dir, filepath.Join(folder.Dir, "mixed"), "data", want, folder.withPrograms(t, "mixed")...)
			// Controls need today's worker, and a check today's coordinator too.
			checks, controlled := 0, m[1].name == today
			if controlled && m[0].name == today {
				checks = 2
			}
			folder.wantEachCallPaidOnce(t, "mixed", checks, strconv.FormatBool(controlled))
		})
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
		now, released := current(t, ""), namesUpTo(t, r)
		workerJoin, adminJoin := r.in("").Coordinator(t, t.TempDir())
		for _, path := range pinnedSweeps(t, "*") {
			switch result := now.Start(t, "submit", path, "--join", adminJoin)(); {
			case slices.Contains(released, filepath.Base(filepath.Dir(path))):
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
