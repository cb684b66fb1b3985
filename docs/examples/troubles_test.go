package examples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const troubledPrograms = `import os, random, sys, time
import paretogrid

def line(x):
    return (x[0], 1 - x[0] + x[1])

def unsolved(x):
    import no_such_solver

def crashing(x):
    if x[1] > 0.98:
        os._exit(9)
    return line(x)

def refusing(x):
    return (x[0], float("nan")) if x[1] > 0.98 else line(x)

def penalised(x):
    return (-1, 1e6) if x[1] > 0.9 else line(x)

def infeasible(x):
    return (*line(x), 1 if x[1] > 0.02 else 0)

def sample(run, seed, reports):
    rng = random.Random(seed)
    while not run.done:
        batch = run.evaluate([[rng.uniform(a, b) for a, b in zip(run.lower, run.upper)] for _ in range(run.population)])
        if reports(run):
            run.report(batch.x)

def mine(run):
    kind = run.parameters["kind"]
    if kind == "bug" and os.path.exists("bug"):
        raise ValueError("a bug")
    if kind == "slow":
        time.sleep(600)
    first, last = run.population, run.budget
    sample(run, 1 if kind == "fixed" else run.seed, lambda run: run.evaluations in {"stale": [first], "ends": [first, last]}.get(kind, [run.evaluations]))

if sys.argv[1] == "mine":
    paretogrid.serve_algorithm(mine, name="mine", version="1")
else:
    paretogrid.serve(globals()[sys.argv[1]], name="sim", version="1")
`

const myAlgorithm = "--algorithm=mine=python3 troubled.py mine"

func simulator(function string) string { return "--problem=sim=python3 troubled.py " + function }

func simulatorSweep(keys string) string {
	return "{name: s, runs: 6, variants: [nsga2, moead], problems: [{name: sim, version: 1, objectives: 2, dimensions: 2, bounds: [0, 1], population: 10, " + keys + "}]}"
}

func algorithmSweep(runs string, kinds ...string) string {
	var variants []string
	for _, kind := range kinds {
		variants = append(variants, "{name: "+kind+", algorithm: mine, version: 1, parameters: {kind: "+kind+"}}")
	}
	return "{name: s, runs: " + runs + ", indicators: [hv], variants: [" + strings.Join(variants, ", ") + "], problems: [{name: zdt4, population: 10, evaluations: 100}]}"
}

func runTroubled(t *testing.T, paretogrid testenv.Program, out, sweep string, flags ...string) testenv.Result {
	t.Helper()
	testenv.Write(t, paretogrid.Dir, "s.yaml", sweep)
	return paretogrid.Start(t, append([]string{"run", "s.yaml", "--out", out, "--tables-only", "--slots=1"}, flags...)...)()
}

func wantTimes(t *testing.T, text, part string, times int) {
	t.Helper()
	if got := strings.Count(strings.Join(strings.Fields(text), " "), part); got != times {
		t.Errorf("want %q %d times, got %d in\n%s", part, times, got, text)
	}
}

func TestTroubles(t *testing.T) {
	testenv.Need(t, "python3")
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	binary := testenv.Binary(t)
	for name, test := range map[string]func(*testing.T, testenv.Program){
		"a worker without its solver":     testWorkerWithoutSolver,
		"no solver anywhere":              testNoSolver,
		"designs that crash":              testCrashes,
		"designs that hang":               testHangs,
		"a variant that only fails":       testOnlyFailures,
		"the first failure at once":       testFirstFailure,
		"stale and identical runs":        testStaleAndIdentical,
		"a penalty with pooled scoring":   testPooledPenalty,
		"the ranks of infeasible results": testInfeasibleRanks,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			testenv.Write(t, folder, "troubled.py", troubledPrograms)
			test(t, testenv.Program{Path: binary, Dir: folder})
		})
	}
}

func testWorkerWithoutSolver(t *testing.T, paretogrid testenv.Program) {
	runTroubled(t, paretogrid, "sound", simulatorSweep("evaluations: 100, onFailure: reject"), simulator("refusing")).Want(t, 0)
	// The failed runs wait a lease time for a better worker.
	const workerJoin, adminJoin = "data/worker.join", "data/admin.join"
	paretogrid.Start(t, "coordinator", "--data=data", "--listen=127.0.0.1:0", "--lease-time=10m", "--sweep=s.yaml")
	paretogrid.Start(t, "worker", "--join", workerJoin, "--slots=1", simulator("unsolved"))
	testenv.Eventually(t, "it has failed every run", func() bool {
		return strings.Contains(paretogrid.Must(t, "status", "--connect-timeout=0", "--join", adminJoin), "wait for another: 12")
	})
	paretogrid.Start(t, "worker", "--join", workerJoin, "--slots=1", simulator("refusing"))
	paretogrid.Start(t, "fetch", "--join", adminJoin, "--wait", "--tables-only", "--out", "fetched")().Want(t, 0, "keeps failing runs of sim@1", "no_such_solver")
	if got, want := testenv.Read(t, paretogrid.Dir, "fetched", "runs.csv"), testenv.Read(t, paretogrid.Dir, "sound", "runs.csv"); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func testNoSolver(t *testing.T, paretogrid testenv.Program) {
	sweep := simulatorSweep("evaluations: 100, onFailure: reject")
	runTroubled(t, paretogrid, "r", sweep, simulator("unsolved")).Want(t, 1, "12 of 12 runs failed", "no evaluation succeeded", "no_such_solver")
	wantTimes(t, runTroubled(t, paretogrid, "r", sweep, simulator("line")).Want(t, 0).Stdout, "Evaluations failed", 0)
}

func testCrashes(t *testing.T, paretogrid testenv.Program) {
	failing := simulatorSweep("evaluations: 30, onFailure: reject")
	runTroubled(t, paretogrid, "r", failing, simulator("crashing")).Want(t, 1, "onCrash: reject")
	before := testenv.Read(t, paretogrid.Dir, "r", "runs.csv")
	runTroubled(t, paretogrid, "r", simulatorSweep("evaluations: 30, onCrash: reject"), simulator("crashing")).Want(t, 0, "Evaluations failed")
	runTroubled(t, paretogrid, "nan", failing, simulator("refusing")).Want(t, 0)
	if got, want := testenv.Read(t, paretogrid.Dir, "r", "runs.csv"), testenv.Read(t, paretogrid.Dir, "nan", "runs.csv"); got != want {
		t.Errorf("with crashes\n%s\nand with NaN\n%s", got, want)
	}
	runTroubled(t, paretogrid, "r", failing, simulator("crashing")).Want(t, 1, "onCrash: reject", "is kept as s-v1")
	if after := testenv.Read(t, paretogrid.Dir, "r", "runs.csv"); after != before {
		t.Errorf("without onCrash again\n%s\nand at first\n%s", after, before)
	}
	runTroubled(t, paretogrid, "r", simulatorSweep("onCrash: reject, onFailure: fail"), simulator("line")).Want(t, 2, "leave out onFailure")
	runTroubled(t, paretogrid, "r", "{variants: [moead], problems: [{name: zdt1, onCrash: reject}]}").Want(t, 2, "outside program")
}

func testHangs(t *testing.T, paretogrid testenv.Program) {
	// A shell starts well within the time-out, even on a busy machine. The third design hangs.
	testenv.Write(t, paretogrid.Dir, "hang.sh", `echo "@paretogrid hello 1 sim 1"
while read -r request n x; do
  if [ "$request" = open ]; then echo "@paretogrid ready 2 2"; continue; fi
  if [ "$n" = 3 ] && [ ! -e bad ]; then echo "$x" >bad; fi
  if [ -e bad ] && read -r bad <bad && [ "$x" = "$bad" ]; then sleep 600; fi
  echo "@paretogrid $n $x"
done
`)
	sweep := strings.Replace(simulatorSweep("evaluations: 10, onCrash: reject"), "runs: 6", "runs: 1", 1)
	result := runTroubled(t, paretogrid, "r", sweep, "--problem=sim=sh hang.sh", "--problem-timeout=2s").Want(t, 0, "no answer within 2s")
	wantTimes(t, result.Stdout, ": 1 of 10)", 1)
}

func testOnlyFailures(t *testing.T, paretogrid testenv.Program) {
	testenv.Write(t, paretogrid.Dir, "bug", "")
	sweep := algorithmSweep("12", "bug", "sound")
	failed := runTroubled(t, paretogrid, "r", sweep, myAlgorithm).Want(t, 1, "12 of 24 runs failed", "not tried")
	wantTimes(t, failed.Stderr, "a run has failed", 1)
	if err := os.Remove(filepath.Join(paretogrid.Dir, "bug")); err != nil {
		t.Fatal(err)
	}
	runTroubled(t, paretogrid, "r", sweep, myAlgorithm).Want(t, 0, "stored=24")
}

func testFirstFailure(t *testing.T, paretogrid testenv.Program) {
	testenv.Write(t, paretogrid.Dir, "bug", "")
	testenv.Write(t, paretogrid.Dir, "s.yaml", algorithmSweep("1", "bug", "slow"))
	workerJoin, adminJoin := paretogrid.Cluster(t, "s.yaml")
	paretogrid.Start(t, "worker", "--join", workerJoin, "--slots=2", myAlgorithm)
	for _, args := range [][]string{{"run", "s.yaml", "--out", "r", "--slots=2", myAlgorithm}, {"submit", "s.yaml", "--wait", "--join", adminJoin, "--retry-failed"}} {
		process := rig.Command{Args: append([]string{paretogrid.Path}, args...), Dir: paretogrid.Dir}.Start()
		t.Cleanup(process.Kill)
		testenv.Eventually(t, args[0]+" shows the traceback", func() bool { return strings.Contains(process.Stderr(), "in mine") || process.Exited() })
		if process.Exited() || !strings.Contains(process.Stderr(), "ValueError: a bug") {
			t.Errorf("%s says\n%s", args[0], process.Stderr())
		}
	}
}

func testStaleAndIdentical(t *testing.T, paretogrid testenv.Program) {
	// Every run has an hv of 0, and only those with a fixed seed are the same search.
	result := runTroubled(t, paretogrid, "r", algorithmSweep("3", "sound", "ends", "stale", "fixed"), myAlgorithm).Want(t, 0)
	wantTimes(t, result.Stderr, "long before the end", 1)
	wantTimes(t, result.Stderr, "stale: Its result", 1)
	workerJoin, adminJoin := paretogrid.Cluster(t, "s.yaml")
	paretogrid.Start(t, "worker", "--join", workerJoin, "--slots=1", myAlgorithm)
	fetched := paretogrid.Start(t, "fetch", "--join", adminJoin, "--wait", "--tables-only", "--out", "fetched")().Want(t, 0, "stale: Its result")
	for _, report := range []string{result.Stdout, fetched.Stdout} {
		wantTimes(t, report, "Warning", 2)
		wantTimes(t, report, "Warning for stale on ZDT4", 1)
		wantTimes(t, report, "(fixed: 3 of 3)", 1)
	}
}

func testPooledPenalty(t *testing.T, paretogrid testenv.Program) {
	sweep := simulatorSweep("evaluations: 100")
	report := runTroubled(t, paretogrid, "r", sweep, simulator("penalised")).Want(t, 0, "onFailure").Stdout
	wantTimes(t, report, "the point (-1, 1e+06) sets the range of objective 2", 1)
	wantTimes(t, runTroubled(t, paretogrid, "sound", sweep, simulator("line")).Want(t, 0).Stdout, "Warning", 0)
}

func testInfeasibleRanks(t *testing.T, paretogrid testenv.Program) {
	runTroubled(t, paretogrid, "r", simulatorSweep("evaluations: 20, constraints: 1"), simulator("infeasible")).Want(t, 0)
	wantTimes(t, paretogrid.Must(t, "report", "r", "--tables", "ranks"), "ranked by their share of feasible runs, and then their mean", 1)
}
