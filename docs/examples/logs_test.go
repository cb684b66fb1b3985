package examples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const loggingProgram = `import math, random
import paretogrid

def search(run):
    while not run.done:
        run.report(run.evaluate([[random.random() for _ in run.lower] for _ in range(run.population)]).x)
        if run.parameters["logs"]:
            run.log(sigma=1 / run.evaluations, void=math.nan, **{'=../<b>"a",&': math.inf if run.done else 2})

paretogrid.serve_algorithm(search, name="mine", version="1")
`

const loggingAlgorithm = "--algorithm=mine=python3 mine.py"

func loggingSweep(scoring string) string {
	return "{name: s, runs: 2, " + scoring + `, problems: [{name: zdt1, dimensions: 3, population: 10, evaluations: 25}], variants: [nsga2,
  {name: loud, algorithm: mine, version: 1, parameters: {logs: true}}, {name: quiet, algorithm: mine, version: 1, parameters: {logs: false}}]}`
}

func wantedLogs() string {
	want := "variant,problem,objectives,dimension,population,evaluations,run,spent,name,value\n"
	for _, run := range []string{"1", "2"} {
		for _, row := range []string{
			"10,sigma,0.1", "20,sigma,0.05", "25,sigma,0.04", "10,void,", "20,void,", "25,void,",
			`10,"'=../<b>""a"",&",2`, `20,"'=../<b>""a"",&",2`, `25,"'=../<b>""a"",&",Inf`,
		} {
			want += "loud,zdt1,2,3,10,25," + run + "," + row + "\n"
		}
	}
	return want
}

func wantLogs(t *testing.T, paretogrid testenv.Program, folder string, flags ...string) {
	t.Helper()
	out := t.TempDir()
	paretogrid.Must(t, append([]string{"export", folder, "--out", out}, flags...)...)
	if got := testenv.Read(t, out, "logs.csv"); got != wantedLogs() {
		t.Errorf("%s has the logs\n%s", folder, got)
	}
}

func TestLogs(t *testing.T) {
	testenv.Need(t, "python3")
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	binary := testenv.Binary(t)
	for name, test := range map[string]func(*testing.T, testenv.Program){
		"exported and drawn":   testLogsExportedAndDrawn,
		"with another scoring": testLogsRescored,
		"on a cluster":         testLogsOnACluster,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			testenv.Write(t, folder, "mine.py", loggingProgram)
			testenv.Write(t, folder, "s.yaml", loggingSweep("indicators: [igd]"))
			test(t, testenv.Program{Path: binary, Dir: folder})
		})
	}
}

func testLogsExportedAndDrawn(t *testing.T, paretogrid testenv.Program) {
	paretogrid.Must(t, "run", "s.yaml", "--out", "r", "--slots=1", loggingAlgorithm)
	wantLogs(t, paretogrid, "r")
	wantLogs(t, paretogrid, "r", "--only=logs")
	paretogrid.Start(t, "export", "r", "--out=e", "--only=logs", "--format=moocore")().Want(t, 2, "logs are written only as csv")

	figures, _ := filepath.Glob(filepath.Join(paretogrid.Dir, "r", "figures", "log-*.svg"))
	if len(figures) != 2 || !strings.HasSuffix(figures[0], "-b-a.svg") || !strings.HasSuffix(figures[1], "-sigma.svg") {
		t.Fatalf("got the figures %q", figures)
	}
	if svg := testenv.Read(t, figures[1]); !strings.Contains(svg, "loud") || strings.Contains(svg, "quiet") {
		t.Errorf("want only the variant that logs in\n%s", svg)
	}
	page := testenv.Read(t, paretogrid.Dir, "r", "report.html")
	if strings.Contains(page, "../<b>") || !strings.Contains(page, "../&lt;b&gt;") || !strings.Contains(page, "void has no figure") {
		t.Error("the page lacks a name, or has one as markup")
	}

	silent := []string{"export", "r", "--out=e", "--variants=quiet"}
	paretogrid.Must(t, silent...)
	if _, err := os.Stat(filepath.Join(paretogrid.Dir, "e", "logs.csv")); err == nil {
		t.Error("an export without logs has a file of them")
	}
	paretogrid.Must(t, "export", "r", "--out=e")
	paretogrid.Must(t, "report", "e")
	paretogrid.Must(t, silent...)
	if left := testenv.Read(t, paretogrid.Dir, "e", "logs.csv"); strings.Count(left, "\n") != 1 {
		t.Errorf("an earlier export's logs pass for current:\n%s", left)
	}
	testenv.Write(t, paretogrid.Dir, "logs.csv", "my own\n")
	paretogrid.Start(t, "export", "r", "--out=.")().Want(t, 2, "logs.csv, which paretogrid did not write")
}

func testLogsRescored(t *testing.T, paretogrid testenv.Program) {
	for _, scoring := range []string{"indicators: [igd]", "indicators: [hv], scoreEvery: final", "indicators: [igd_plus]"} {
		testenv.Write(t, paretogrid.Dir, "s.yaml", loggingSweep(scoring))
		paretogrid.Must(t, "run", "s.yaml", "--out", "r", "--slots=1", "--tables-only", loggingAlgorithm)
		wantLogs(t, paretogrid, "r", "--only=logs")
	}
}

func testLogsOnACluster(t *testing.T, paretogrid testenv.Program) {
	workerJoin, adminJoin := paretogrid.Cluster(t, "s.yaml")
	paretogrid.Must(t, "worker", "--join", workerJoin, "--slots=1", "--until-done", loggingAlgorithm)
	paretogrid.Must(t, "fetch", "--join", adminJoin, "--out", "fetched", "--tables-only")
	paretogrid.Must(t, "backup", "--join", adminJoin, "--out", "backup")
	wantLogs(t, paretogrid, "fetched", "--only=logs")
	wantLogs(t, paretogrid, "backup", "--only=logs")
}
