package examples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const beamFlag = "--problem=beam=python3 beam.py"

func TestOutsidePrograms(t *testing.T) {
	testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	binary := testenv.Binary(t)
	for name, test := range map[string]func(*testing.T, testenv.Program){
		"the example, here and on two workers": testExampleEverywhere,
		"printing and faults":                  testPrintingAndFaults,
		"printing is shown when asked for":     testShownOutput,
		"a front travels with the sweep":       testFrontTravels,
		"the manual's shell program":           testShellProgram,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS("python")); err != nil {
				t.Fatal(err)
			}
			test(t, testenv.Program{Path: binary, Dir: folder})
		})
	}
}

func testExampleEverywhere(t *testing.T, paretogrid testenv.Program) {
	paretogrid.Must(t, "run", "sweep.yaml", "--out", "results", beamFlag)
	local := testenv.Read(t, paretogrid.Dir, "results", "runs.csv")
	if runs := testenv.Records(t, local); len(runs) != 2*11 {
		t.Fatalf("got %d runs", len(runs))
	}

	workerJoin, adminJoin := paretogrid.Cluster(t, "sweep.yaml")
	worker := []string{"worker", "--join", workerJoin, "--slots", "1", "--until-done"}
	// This worker lacks the problem, and would fail any run that it got.
	paretogrid.Start(t, worker...)
	paretogrid.Start(t, "status", "beam", "--join", adminJoin)().Want(t, 0, "beam@1")
	first, second := paretogrid.Start(t, append(worker, beamFlag)...), paretogrid.Start(t, append(worker, beamFlag)...)
	first().Want(t, 0)
	second().Want(t, 0)
	if fetched := paretogrid.Fetch(t, "beam", adminJoin); fetched != local {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
}

// faultyBeam misbehaves in its 100th evaluation, unless an earlier copy has.
const faultyBeam = `
import os, sys, time
import paretogrid
from beam import beam

fault, calls = sys.argv[1], 0

def evaluate(x):
    global calls
    calls += 1
    print("step", calls)
    if fault == "prints" or calls != 100 or os.path.exists(fault + ".done"):
        return beam(x)
    open(fault + ".done", "w").close()
    print("last words", file=sys.stderr, flush=True)
    if fault == "crashes":
        os._exit(7)
    if fault == "hangs":
        time.sleep(600)
    return [1, float("nan")] if fault == "nan" else [1]

paretogrid.serve(evaluate, name="beam", version="1")
`

func testPrintingAndFaults(t *testing.T, paretogrid testenv.Program) {
	testenv.Write(t, paretogrid.Dir, "faulty.py", faultyBeam)
	run := func(fault string) (testenv.Result, string) {
		timeout := "1m"
		if fault == "hangs" {
			timeout = "4s"
		}
		outcome := paretogrid.Start(t, "run", "sweep.yaml", "--runs", "1", "--slots", "1", "--out", fault,
			"--problem-timeout", timeout, "--problem", "beam=python3 faulty.py "+fault)()
		return outcome, testenv.Read(t, paretogrid.Dir, fault, "runs.csv")
	}
	paretogrid.Must(t, "run", "sweep.yaml", "--runs", "1", "--out", "clean", beamFlag)
	clean := testenv.Read(t, paretogrid.Dir, "clean", "runs.csv")
	if outcome, runs := run("prints"); outcome.Code != 0 || runs != clean {
		t.Errorf("printing gave\n%s\nin place of\n%s\n%s", runs, clean, outcome.Stderr)
	}
	for fault, want := range map[string]string{
		"crashes": "exit status 7",
		"hangs":   "no answer within 4s",
		"nan":     `objective 2 is "nan"`,
		"short":   "want 2 objectives, got 1",
	} {
		outcome, runs := run(fault)
		outcome.Want(t, 1, want, "last words", "x = [")
		_, survivor, _ := strings.Cut(runs, "\n")
		if len(testenv.Records(t, runs)) != 1 || !strings.Contains(clean, survivor) {
			t.Errorf("%s: want one of the clean runs, got\n%s", fault, runs)
		}
	}
}

func testShownOutput(t *testing.T, paretogrid testenv.Program) {
	testenv.Write(t, paretogrid.Dir, "faulty.py", faultyBeam)
	testenv.Write(t, paretogrid.Dir, "small.yaml", `{runs: 1, variants: [nsga2],
problems: {name: beam, version: "1", objectives: 2, dimensions: 2, bounds: [0.5, 2], population: 10, evaluations: 20}}`)
	for flag, want := range map[string]bool{"--show-output": true, "--tables-only": false} {
		result := paretogrid.Start(t, "run", "small.yaml", "--out", flag[2:], flag, "--problem=beam=python3 faulty.py prints")().Want(t, 0)
		if strings.Contains(result.Stderr, "]: step 20\n") != want {
			t.Errorf("%s printed\n%s", flag, result.Stderr)
		}
	}
}

func testFrontTravels(t *testing.T, paretogrid testenv.Program) {
	testenv.Write(t, paretogrid.Dir, "front.csv", "0.5,8\n1,0.7\n2,0.125\n")
	testenv.Write(t, paretogrid.Dir, "fronted.yaml", `
name: fronted
runs: 2
variants: [moead]
problems:
  - {name: beam, version: "1", objectives: 2, dimensions: 5, bounds: [0.5, 2], front: front.csv, population: 10, evaluations: 100}
`)
	paretogrid.Must(t, "run", "fronted.yaml", "--out", "results", beamFlag)
	local := testenv.Read(t, paretogrid.Dir, "results", "runs.csv")
	workerJoin, adminJoin := paretogrid.Cluster(t, "fronted.yaml")
	if err := os.Remove(filepath.Join(paretogrid.Dir, "front.csv")); err != nil {
		t.Fatal(err)
	}
	paretogrid.Must(t, "worker", "--join", workerJoin, "--until-done", beamFlag)
	if fetched := paretogrid.Fetch(t, "fronted", adminJoin); fetched != local || testenv.Records(t, local)[0]["igd"] == "" {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
}

func testShellProgram(t *testing.T, paretogrid testenv.Program) {
	testenv.Need(t, "awk")
	_, script, _ := strings.Cut(testenv.Read(t, "..", "own-problems.md"), "in shell and awk:\n\n```sh\n")
	script, _, _ = strings.Cut(script, "```")
	testenv.Write(t, paretogrid.Dir, "parabolas.sh", script)
	testenv.Write(t, paretogrid.Dir, "parabolas.yaml", `
runs: 1
indicators: [hv]
hypervolume: {reference: 4}
variants: [moead]
problems:
  - {name: parabolas, version: "1", objectives: 2, dimensions: 1, bounds: [0, 2], population: 10, evaluations: 40}
`)
	paretogrid.Must(t, "run", "parabolas.yaml", "--out", "results", "--problem", "parabolas=sh parabolas.sh")
	if runs := testenv.Records(t, testenv.Read(t, paretogrid.Dir, "results", "runs.csv")); len(runs) != 1 || runs[0]["hv"] == "0" {
		t.Errorf("got %v", runs)
	}
}
