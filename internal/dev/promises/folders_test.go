package promises

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// stored is a test's own copy of a folder in testdata/folders, with today's command to run in it.
type stored struct{ testenv.Program }

// forEachStored tests each release's folder that has a store of this name.
func forEachStored(t *testing.T, store string, test func(*testing.T, stored)) {
	stores, err := filepath.Glob(filepath.Join("testdata", "folders", "*", store))
	if err != nil || len(stores) == 0 {
		t.Fatalf("no folders: %v", err)
	}
	for _, path := range stores {
		folder := filepath.Dir(path)
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			test(t, stored{current(t, testenv.Copy(t, folder))})
		})
	}
}

func (s stored) hasPrograms() bool {
	_, err := os.Stat(filepath.Join(s.Dir, "tank.py"))
	return err == nil
}

// withAlgorithm adds the flag for the folder's outside algorithm, if it has one.
func (s stored) withAlgorithm(t *testing.T, args ...string) []string {
	if !s.hasPrograms() {
		return args
	}
	return append(args, "--algorithm=scatter="+testenv.Python(t)+" scatter.py")
}

// withPrograms also adds the simulator, which counts its calls in STORE.calls.
func (s stored) withPrograms(t *testing.T, store string, args ...string) []string {
	if !s.hasPrograms() {
		return args
	}
	return append(s.withAlgorithm(t, args...), "--problem=tank="+testenv.Python(t)+" tank.py "+store+".calls")
}

// calls is how often the simulator has been called for a store, by its release and since.
func (s stored) calls(t *testing.T, store string) int {
	if !s.hasPrograms() {
		return 0
	}
	return len(testenv.Read(t, s.Dir, store+".calls"))
}

// wantEachCallPaidOnce allows for some checks, and for the controls of the runs that a condition picks:
// at most one for four rejected designs, and one for a run that may have ended on one.
func (s stored) wantEachCallPaidOnce(t *testing.T, store string, checks int, controlled string) {
	t.Helper()
	if !s.hasPrograms() {
		return
	}
	folder := filepath.Join(s.Dir, store)
	spent := number(t, folder, `SELECT sum(spent) FROM results WHERE problem = 'tank'`)
	controls := number(t, folder, `SELECT coalesce(sum(rejected / 4 + (rejected > 0)), 0) FROM results WHERE problem = 'tank' AND `+controlled)
	if calls := s.calls(t, store); calls < spent+checks || calls > spent+checks+controls {
		t.Errorf("the simulator was called %d times for %d evaluations, %d checks and at most %d controls", calls, spent, checks, controls)
	}
}

// madeToday picks the runs of today's workers, since no release split a run's time.
const madeToday = `search_seconds IS NOT NULL`

func number(t *testing.T, folder, text string) (n int) {
	query(t, folder, text, func(rows *sql.Rows) { check(t, rows.Scan(&n)) })
	return n
}

// receipts say who stored each run and when, which computing it again would change.
func receipts(t *testing.T, folder string) (all []string) {
	query(t, folder, `SELECT json_array(sweep, variant, problem, run, worker, seconds, finished) FROM results ORDER BY 1`, func(rows *sql.Rows) {
		var receipt string
		check(t, rows.Scan(&receipt))
		all = append(all, receipt)
	})
	return all
}

func TestAReleasedResultFolderOpensAndContinues(t *testing.T) {
	forEachStored(t, "results", func(t *testing.T, paretogrid stored) {
		results, expected := filepath.Join(paretogrid.Dir, "results"), filepath.Join(paretogrid.Dir, "expected")
		wantWhole := func() {
			t.Helper()
			out := t.TempDir()
			paretogrid.Must(t, "verify", results)
			paretogrid.Must(t, paretogrid.withAlgorithm(t, "report", results, "--out", out)...)
			paretogrid.Must(t, "export", results, "--out", out)
			paretogrid.Must(t, "replay", results, "type3-2", "zdt1")
			names := []string{"runs.csv", "comparisons.csv", "convergence.csv", "traces.csv", "fronts.csv"}
			if paretogrid.hasPrograms() {
				// The simulator is not given, so its designs can only come from the store.
				paretogrid.Must(t, paretogrid.withAlgorithm(t, "export", results, "--only", "solutions", "--out", out)...)
				names = append(names, "solutions.csv")
			}
			for _, name := range names {
				wantColumns(t, name, testenv.Read(t, out, name), testenv.Read(t, expected, name))
			}
		}
		file, before, paid := testenv.Read(t, results, "results.db"), receipts(t, results), paretogrid.calls(t, "results")
		wantWhole()
		if testenv.Read(t, results, "results.db") != file {
			t.Error("reading changed the store")
		}
		run := paretogrid.withPrograms(t, "results", "run", "results.yaml", "--out", results)
		if log := paretogrid.Start(t, run...)().Want(t, 0).Stderr; strings.Contains(log, "made again") {
			t.Errorf("the log announces work that is not done:\n%s", log)
		}
		if after := receipts(t, results); !slices.Equal(after, before) {
			t.Errorf("runs were computed again:\n%q\nwere\n%q", after, before)
		}
		if paretogrid.hasPrograms() {
			// The release stored no fingerprint, so one evaluation is repeated, and that is remembered.
			checked := paretogrid.calls(t, "results")
			paretogrid.Must(t, append(run, "--tables-only")...)
			if again := paretogrid.calls(t, "results") - checked; checked != paid+1 || again != 0 {
				t.Errorf("a finished sweep called the simulator %d times and then %d, want 1 and 0", checked-paid, again)
			}
		}
		wantWhole()
		runs := number(t, results, `SELECT max(run) FROM results`)
		paretogrid.Must(t, append(run, "--runs", strconv.Itoa(runs+1), "--tables-only")...)
		wantContinued(t, before, receipts(t, results), len(before)/runs*(runs+1))
		paretogrid.wantEachCallPaidOnce(t, "results", 3, madeToday)
	})
}

func wantContinued(t *testing.T, before, after []string, total int) {
	t.Helper()
	if len(before) == 0 || len(before) >= total || len(after) != total {
		t.Fatalf("%d runs became %d, want %d", len(before), len(after), total)
	}
	for _, receipt := range before {
		if !slices.Contains(after, receipt) {
			t.Errorf("%s is gone, or was computed again", receipt)
		}
	}
}

func TestAKilledCoordinatorsFolderContinues(t *testing.T) {
	forEachStored(t, "data", func(t *testing.T, paretogrid stored) {
		data := filepath.Join(paretogrid.Dir, "data")
		before, token := receipts(t, testenv.Copy(t, data)), testenv.Read(t, data, "worker.token")
		workerJoin, adminJoin := filepath.Join(data, "worker.join"), filepath.Join(data, "admin.join")
		// The stored ones name a port that anything may have by now.
		check(t, os.Remove(workerJoin))
		check(t, os.Remove(adminJoin))
		coordinator := paretogrid.Start(t, "coordinator", "--data", data, "--listen", "127.0.0.1:0", "--sweep", "data.yaml", "--until-done", "--lease-time", "3s")
		paretogrid.Must(t, paretogrid.withPrograms(t, "data", "worker", "--join", workerJoin, "--until-done")...)
		coordinator().Want(t, 0, "in place from an earlier start")

		want := testenv.Read(t, paretogrid.Dir, "expected", "data-runs.csv")
		wantContinued(t, before, receipts(t, data), len(testenv.Records(t, want)))
		paretogrid.wantEachCallPaidOnce(t, "data", 2, madeToday)
		out := t.TempDir()
		paretogrid.Must(t, paretogrid.withAlgorithm(t, "report", data, "--out", out)...)
		wantColumns(t, "runs.csv", testenv.Read(t, out, "runs.csv"), want)
		if testenv.Read(t, data, "worker.token") != token {
			t.Error("the workers' token has changed")
		}
	})
}
