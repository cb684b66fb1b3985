package cli

import (
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestAReplayScoresWhatItsRunStored(t *testing.T) {
	out := t.TempDir()
	const sweep = "runs: 2\nvariants: [type1-2]\nproblems: [{name: dtlz2, population: 15, evaluations: 200}]\n"
	pipeThrough(t, sweep, "run", "-", "--out", out, "--tables-only").wantOutput(t, "Type1-2")
	runs, err := os.ReadFile(filepath.Join(out, "runs.csv"))
	if err != nil {
		t.Fatal(err)
	}
	stored := strings.Split(strings.Fields(string(runs))[2], ",")
	replayed := pipeThrough(t, "", "replay", out, "type1-2", "dtlz2", "--run", "2")
	pipeThrough(t, replayed.stdout, "score", "dtlz2", "-").wantOutput(t, strings.Join(stored[len(stored)-2:], ","))
}

// dropRecords turns a store back into one of format 1, as far as a reader can tell.
func dropRecords(t *testing.T, folder string) {
	db, err := sql.Open("sqlite", filepath.Join(folder, "results.db"))
	if err == nil {
		_, err = db.Exec(`PRAGMA user_version = 1`)
	}
	if err != nil || db.Close() != nil {
		t.Fatal(err)
	}
}

func TestARunWithoutARecordIsReplayedWithItsProgram(t *testing.T) {
	python := testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	program := func(objectives string) string {
		return `--problem=line=` + python + ` -c "import paretogrid; paretogrid.serve(lambda x: (` + objectives + `), name='line', version='1', objectives=2)"`
	}
	const sweep = `
runs: 1
indicators: [hv]
variants: [moead]
problems: [{name: line, version: "1", objectives: 2, dimensions: 2, bounds: [0, 1], population: 10, evaluations: 50, hypervolume: {reference: 3}}]`
	out, original := t.TempDir(), program("x[0], 1 - x[0] + x[1]")
	pipeThrough(t, sweep, "run", "-", "--out", out, original).wantOutput(t, "line")
	dropRecords(t, out)
	pipeThrough(t, "", "report", out, "--out", out).wantOutput(t, "line")
	pipeThrough(t, "", "export", out, "--out", out, "--only", "solutions", original).wantOutput(t, "solutions.csv")
	if page, err := os.ReadFile(filepath.Join(out, "report.html")); err != nil || !strings.Contains(string(page), "Not drawn: an outside program") {
		t.Errorf("report.html does not say why it has no populations: %v", err)
	}
	pipeThrough(t, "", "replay", out, "moead", "line", original).wantOutput(t, "x1,x2,f1,f2")
	changed := pipeThrough(t, "", "replay", out, "moead", "line", program("x[0], 2 - x[0] + x[1]"))
	if changed.code != exitFailure || changed.stdout != "" || !strings.Contains(changed.stderr, "changed without a new version") {
		t.Errorf("a changed program gives %+v", changed)
	}
}
