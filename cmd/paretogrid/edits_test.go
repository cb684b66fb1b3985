package main

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// simulator logs each call. Its values depend on a second module and on a data file.
const simulator = `import paretogrid, physics, random
def evaluate(x):
    with open("calls", "a") as calls:
        calls.write(".")
    return x[0], 1 - x[0] + physics.STIFFNESS * x[1] + float(open("offset").read()) + %s
paretogrid.serve(evaluate, name="beam", %s)
`

// searcher takes its steps from a second module, of which the later matters only past its start.
const searcher = `import paretogrid, random, steps
def search(run):
    open("searches", "a").write(".")
    draw = random.Random(%s)
    while True:
        step = steps.EARLY if run.evaluations < 40 else steps.LATE
        xs = [[step * draw.random(), draw.random()] for _ in range(5)]
        run.evaluate(xs)
        run.report(xs)
paretogrid.serve_algorithm(search, name="mine", %s)
`

// editing is a folder with a problem and an algorithm in Python.
type editing struct {
	processes
	version, python string
}

func (e editing) write(name, format string, args ...any) {
	testenv.Write(e.t, e.Dir, name, fmt.Sprintf(format, args...))
}

func (e editing) inPython() string {
	if e.version == "" {
		return ""
	}
	return `version="1"`
}

func (e editing) sweep(variants string) {
	e.write("sweep.yaml", `{runs: 2, variants: [{algorithm: mine, %s}, %s], problems: [{name: beam, %[1]s objectives: 2, bounds: [[0, 1], [0, 1]], population: 5, evaluations: 60}]}`,
		e.version, variants)
}

func newEditing(t *testing.T, version string) editing {
	t.Parallel()
	e := editing{processes{&rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}, t, t.Context()}, version, testenv.Python(t)}
	t.Cleanup(e.Close)
	e.write("physics.py", "STIFFNESS = 1\n")
	e.write("steps.py", "EARLY, LATE = 1, 1\n")
	e.write("offset", "0")
	e.write("beam.py", simulator, "0", e.inPython())
	e.write("mine.py", searcher, "run.seed", e.inPython())
	e.sweep("nsga2")
	return e
}

func (e editing) withPrograms(arguments string) *rig.Process {
	return e.StartUnder([]string{"sh", "-c", fmt.Sprintf(`exec "$0" "$@" --problem "beam=%s -B beam.py" --algorithm "mine=%[1]s -B mine.py"`, e.python)}, arguments)
}

// run checks a run's exit code and output, and returns how often it called the problem and started a search.
func (e editing) run(flags string, code int, text string) (calls [2]int, output string) {
	e.t.Helper()
	process := e.withPrograms("run sweep.yaml --out results --tables-only --slots 1 " + flags)
	e.wantExit(process, code, text)
	for i, log := range []string{"calls", "searches"} {
		dots, _ := os.ReadFile(e.Path(log))
		calls[i] = len(dots)
		_ = os.Remove(e.Path(log))
	}
	return calls, process.Stdout() + process.Stderr()
}

func (e editing) wantCalls(flags string, problem, searches int) string {
	e.t.Helper()
	calls, output := e.run(flags, 0, "")
	if calls != [2]int{problem, searches} {
		e.t.Fatalf("%d evaluations and %d searches were made, want %d and %d:\n%s", calls[0], calls[1], problem, searches, output)
	}
	return output
}

func (e editing) seeds() (seeds []string) {
	for _, record := range testenv.Records(e.t, testenv.Read(e.t, e.Dir, "results", "runs.csv")) {
		seeds = append(seeds, record["seed"])
	}
	return seeds
}

func TestWithoutAVersionAnEditMakesOnlyItsOwnRuns(t *testing.T) {
	e := newEditing(t, "")
	// A first sweep repeats an evaluation early and at its end, and the start of one search.
	e.wantCalls("", 242, 3)
	first, seeds := testenv.Read(t, e.Dir, "results", "runs.csv"), e.seeds()
	e.write("steps.py", "# The same.\nEARLY, LATE = 1, 1\n")
	e.wantCalls("", 0, 0)
	e.write("steps.py", "EARLY, LATE = 1, 0.5\n")
	if e.wantCalls("", 122, 3); fmt.Sprint(e.seeds()) != fmt.Sprint(seeds) {
		t.Errorf("the seeds %v became %v", seeds, e.seeds())
	}
	e.write("steps.py", "EARLY, LATE = 1, 1\n")
	if e.wantCalls("", 0, 0); testenv.Read(t, e.Dir, "results", "runs.csv") != first {
		t.Error("undoing the edit did not find the first runs")
	}
	// No fingerprint sees a data file.
	e.write("offset", "3")
	e.sweep("nsga2, moead")
	e.run("", 1, "--redo beam")
	// With nothing new to run, what has been found is not forgotten.
	e.sweep("nsga2")
	e.run("", 1, "--redo beam")
	e.write("offset", "0")
	if output := e.wantCalls("", 1, 0); strings.Contains(output, "--redo") {
		t.Errorf("a warning is left:\n%s", output)
	}
	e.write("physics.py", "STIFFNESS = 2\n")
	e.run("", 0, "another problem beam: its code, or a value that it reads, has changed")
}

func TestDataThatChangesUnderASweepIsNoticed(t *testing.T) {
	e := newEditing(t, "")
	e.write("beam.py", simulator, `(len(open("calls").read()) > 200)`, "")
	e.run("", 0, "same code and data")
	e.wantExit(e.Start("report results"), 0, "same code and data")
}

func TestWorkersWithOtherDataAreNoticed(t *testing.T) {
	e := newEditing(t, `version: "1",`)
	// Neither ends a run before the other has begun one.
	e.write("physics.py", `import os, time
STIFFNESS = 1
def meet():
    open("began" + os.environ["LOAD"], "w").close()
    while not (os.path.exists("began1") and os.path.exists("began2")):
        time.sleep(0.01)
    return float(os.environ["LOAD"])
`)
	e.write("beam.py", simulator, "physics.meet()", e.inPython())
	e.Start(coordinator + " --sweep sweep.yaml")
	for _, load := range []string{"1", "2"} {
		script := fmt.Sprintf(`LOAD=%s exec "$0" "$@" --problem "beam=%s -B beam.py" --algorithm "mine=%[2]s -B mine.py"`, load, e.python)
		e.StartUnder([]string{"sh", "-c", script}, "worker --join data/worker.join --slots 1")
	}
	e.wantExit(e.Start("fetch --wait --tables-only --out fetched --join data/admin.join"), 0, "")
	e.wantExit(e.Start("report fetched"), 0, "same code and data")
}

func TestAnEditUnderTheSameVersionStopsTheSweep(t *testing.T) {
	e := newEditing(t, `version: "1",`)
	e.wantCalls("", 242, 3)
	e.write("physics.py", "STIFFNESS = 1\nUNUSED = 2\n")
	e.wantCalls("", 1, 0)
	e.wantCalls("", 0, 0)
	e.write("physics.py", "STIFFNESS = 1 + 1e-12\n")
	e.wantCalls("", 1, 0)

	e.write("steps.py", "EARLY, LATE = 1, 0.5\n")
	e.run("", 1, "--redo mine")
	e.wantExit(e.Start("report results"), 0, "not what the algorithm mine now gives")
	if output := e.wantCalls("--redo mine", 122, 3); strings.Contains(output, "--redo") {
		t.Errorf("a warning is left:\n%s", output)
	}

	e.write("physics.py", "STIFFNESS = 2\n")
	e.sweep("nsga2, moead")
	if calls, _ := e.run("", 1, "--accept-edits"); calls[0] != 2 {
		t.Errorf("the edited simulator was called %d times", calls[0])
	}
	e.run("--accept-edits", 0, "kept with --accept-edits")
	e.run("", 0, "kept with --accept-edits")
}

func TestWhatDoesNotRepeatItselfRunsWithAWarning(t *testing.T) {
	e := newEditing(t, "")
	e.write("beam.py", simulator, "random.SystemRandom().random()", "")
	e.write("mine.py", searcher, "", "")
	_, output := e.run("", 0, "luckiest draws")
	if !strings.Contains(output, "Repeating a run of the algorithm mine") {
		t.Errorf("no word of the unseeded algorithm:\n%s", output)
	}
	e.wantCalls("", 0, 0)
	e.wantExit(e.Start("report results"), 0, "luckiest draws")
	// Its designs were stored, so no replay is needed for them.
	e.wantExit(e.Start("export results --only solutions --out designs"), 0, "")
}

func TestEditsOnACluster(t *testing.T) {
	e := newEditing(t, `version: "1",`)
	const client = " --join data/admin.join "
	e.Start(coordinator + " --lease-time 3s")
	e.wantExit(e.Start("submit sweep.yaml"+client), 0, "")
	e.wantExit(e.withPrograms("worker --join data/worker.join --until-done"), 0, "")
	e.wantExit(e.Start("fetch --tables-only --out fetched"+client), 0, "")

	e.write("physics.py", "STIFFNESS = 2\n")
	e.sweep("nsga2, moead")
	e.wantExit(e.Start("submit sweep.yaml"+client), 0, "")
	e.withPrograms("worker --join data/worker.join")
	e.wantExit(e.Start("fetch --wait --tables-only --out fetched"+client), 1, "--redo beam removes")
	e.wantExit(e.Start("submit sweep.yaml --redo beam --wait"+client), 0, "6 of 6")
	e.wantExit(e.Start("fetch --tables-only --out fetched"+client), 0, "")
	e.run("", 0, "")
	e.check(e.Same("results", "fetched"))
}

func TestAClusterLearnsFingerprintsFromItsWorkers(t *testing.T) {
	e := newEditing(t, "")
	e.run("", 0, "")
	server := e.Start(coordinator + " --sweep sweep.yaml")
	e.wantExit(e.Start("submit sweep.yaml --join data/admin.join"), 2, "no connected worker has a fingerprint")
	e.wantExit(e.withPrograms("worker --join data/worker.join --until-done"), 0, "")
	e.wantExit(e.withPrograms("submit sweep.yaml --join data/admin.join"), 0, "4 of 4")
	e.wantExit(e.Start("fetch --tables-only --out fetched --join data/admin.join"), 0, "")
	if e.check(e.Same("results", "fetched")); server.Exited() {
		t.Error(server.Stderr())
	}
}
