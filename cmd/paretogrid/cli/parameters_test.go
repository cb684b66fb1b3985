package cli

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

func TestAProblemsParametersStayWithItsRuns(t *testing.T) {
	const text = "{runs: 2, variants: [moead, nsga2], problems: [{name: wfg6, dimensions: 8, population: 15, evaluations: 60, parameters: {k: [2, 4]}}]}"
	out, exported := t.TempDir(), t.TempDir()
	pipeThrough(t, text, "plan", "-").wantOutput(t, "wfg6 3 8", "wfg6 k=4 3 8")
	pipeThrough(t, text, "run", "-", "--out", out, "--tables-only").wantOutput(t, "WFG6 k=4")
	pipeThrough(t, "", "export", out, "--out", exported).wantOutput(t, "")
	fronts, runs := filepath.Join(exported, "fronts.csv"), filepath.Join(out, "runs.csv")
	for _, source := range []string{out, runs, fronts} {
		shown := pipeThrough(t, "", "report", source, "--out", t.TempDir(), "--tables-only", "--problems", "wfg6 k=4")
		if shown.wantOutput(t, "WFG6 k=4"); strings.Count(shown.stdout, "WFG6") != strings.Count(shown.stdout, "WFG6 k=4") {
			t.Errorf("%s shows the plain problem too:\n%s", source, shown.stdout)
		}
	}

	// The stored value is that of the problem with k = 4, from variables to score.
	stored, err := os.ReadFile(runs)
	if err != nil {
		t.Fatal(err)
	}
	scored := pipeThrough(t, "", "score", "wfg6", fronts, "--parameters", "k=4", "--indicators", "igd_plus")
	rows := strings.Split(strings.TrimSpace(scored.stdout), "\n")[1:]
	for _, row := range rows {
		if value := row[strings.LastIndex(row, ","):]; !strings.Contains(row, ",wfg6 k=4,") || !strings.Contains(string(stored), value) {
			t.Errorf("%s is not in\n%s", row, stored)
		}
	}
	if len(rows) != 4 {
		t.Errorf("got %+v", scored)
	}
}

func TestEvaluateAndScoreTakeParameters(t *testing.T) {
	// Only the last two variables are at their optimum, which is on the front if the others are positions.
	const x = "1,1,1,1,3.5,4.2\n"
	onFront := pipeThrough(t, x, "evaluate", "wfg4", "--parameters", "k=4", "-")
	if named := pipeThrough(t, x, "evaluate", "wfg4 k=4", "-"); named != onFront {
		t.Errorf("got %+v and %+v", named, onFront)
	}
	distance := func(f piped) float64 {
		scored := pipeThrough(t, f.stdout, "score", "wfg4", "-", "--indicators", "gd")
		value, err := strconv.ParseFloat(strings.TrimSpace(strings.TrimPrefix(scored.stdout, "gd")), 64)
		if err != nil {
			t.Fatalf("got %+v", scored)
		}
		return value
	}
	// The front's points are up to 0.1 apart.
	if with, without := distance(onFront), distance(pipeThrough(t, x, "evaluate", "wfg4", "-")); with > 0.05 || without < 0.1 {
		t.Errorf("the solution is %v from the front with k = 4, and %v without", with, without)
	}
	pipeThrough(t, "1,2,3\n", "score", "wfg4", "-", "--parameters", "k=4", "--variant", "a").wantOutput(t, "a,wfg4 k=4,3,1,")
	pipeThrough(t, "1,2,3\n", "score", "wfg4", "-", "--parameters", "k=2", "--variant", "a").wantOutput(t, "a,wfg4,3,1,")
	for _, command := range []string{"evaluate", "score"} {
		if got := pipeThrough(t, "1,2,3\n", command, "wfg4", "-", "--parameters", "k=3"); got.code == 0 || !strings.Contains(got.stderr, "a multiple of 2") {
			t.Errorf("%s: got %+v", command, got)
		}
	}
}
