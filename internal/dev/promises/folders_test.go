package promises

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// forEachStored gives a test its own copy of the folders that each release wrote.
func forEachStored(t *testing.T, test func(*testing.T, testenv.Program)) {
	releases, err := filepath.Glob(filepath.Join("testdata", "folders", "[0-9]*"))
	if err != nil || len(releases) == 0 {
		t.Fatalf("no folders: %v", err)
	}
	for _, folder := range releases {
		t.Run(filepath.Base(folder), func(t *testing.T) { test(t, current(t, testenv.Copy(t, folder))) })
	}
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

func wantFiles(t *testing.T, got, released string, names ...string) {
	t.Helper()
	for _, name := range names {
		wantColumns(t, name, testenv.Read(t, got, name), testenv.Read(t, released, name))
	}
}

func TestAReleasedResultFolderOpensAndContinues(t *testing.T) {
	forEachStored(t, func(t *testing.T, paretogrid testenv.Program) {
		results, expected := filepath.Join(paretogrid.Dir, "results"), filepath.Join(paretogrid.Dir, "expected")
		wantWhole := func() {
			t.Helper()
			out := t.TempDir()
			paretogrid.Must(t, "report", results, "--out", out)
			paretogrid.Must(t, "export", results, "--out", out)
			wantFiles(t, out, expected, "runs.csv", "comparisons.csv", "convergence.csv", "traces.csv", "fronts.csv")
			paretogrid.Must(t, "replay", results, "type3-2", "zdt1")
		}
		file, before := testenv.Read(t, results, "results.db"), receipts(t, results)
		wantWhole()
		if testenv.Read(t, results, "results.db") != file {
			t.Error("reading changed the store")
		}
		if log := paretogrid.Start(t, "run", "results.yaml", "--out", results)().Want(t, 0).Stderr; strings.Contains(log, "made again") {
			t.Errorf("the log announces work that is not done:\n%s", log)
		}
		if after := receipts(t, results); !slices.Equal(after, before) {
			t.Errorf("runs were computed again:\n%q\nwere\n%q", after, before)
		}
		wantWhole()
		paretogrid.Must(t, "run", "results.yaml", "--out", results, "--runs", "4", "--tables-only")
		wantContinued(t, before, receipts(t, results), len(before)/3*4)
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
	forEachStored(t, func(t *testing.T, paretogrid testenv.Program) {
		data := filepath.Join(paretogrid.Dir, "data")
		before, token := receipts(t, testenv.Copy(t, data)), testenv.Read(t, data, "worker.token")
		workerJoin, adminJoin := filepath.Join(data, "worker.join"), filepath.Join(data, "admin.join")
		// The stored ones name a port that anything may have by now.
		check(t, os.Remove(workerJoin))
		check(t, os.Remove(adminJoin))
		coordinator := paretogrid.Start(t, "coordinator", "--data", data, "--listen", "127.0.0.1:0", "--sweep", "data.yaml", "--until-done", "--lease-time", "3s")
		paretogrid.Must(t, "worker", "--join", workerJoin, "--until-done")
		coordinator().Want(t, 0, "in place from an earlier start")

		want := testenv.Read(t, paretogrid.Dir, "expected", "data-runs.csv")
		wantContinued(t, before, receipts(t, data), len(testenv.Records(t, want)))
		out := t.TempDir()
		paretogrid.Must(t, "report", data, "--out", out)
		wantColumns(t, "runs.csv", testenv.Read(t, out, "runs.csv"), want)
		if testenv.Read(t, data, "worker.token") != token {
			t.Error("the workers' token has changed")
		}
	})
}
