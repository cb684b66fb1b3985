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
	for name, test := range map[string]func(*testing.T, program){
		"the example, here and on two workers": testExampleEverywhere,
		"printing and faults":                  testPrintingAndFaults,
		"a front travels with the sweep":       testFrontTravels,
		"the manual's shell program":           testShellProgram,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			if err := os.CopyFS(folder, os.DirFS("python")); err != nil {
				t.Fatal(err)
			}
			test(t, program{binary, folder})
		})
	}
}

func testExampleEverywhere(t *testing.T, paretogrid program) {
	paretogrid.must(t, "run", "sweep.yaml", "--out", "results", beamFlag)
	local := read(t, paretogrid.folder, "results", "runs.csv")
	if runs := records(t, local); len(runs) != 2*11 {
		t.Fatalf("got %d runs", len(runs))
	}

	workerJoin, adminJoin := paretogrid.cluster(t, "sweep.yaml")
	worker := []string{"worker", "--join", workerJoin, "--slots", "1", "--until-done"}
	// This worker lacks the problem, and would fail any run that it got.
	paretogrid.start(t, worker...)
	paretogrid.start(t, "status", "beam", "--join", adminJoin)().want(t, 0, "beam@1")
	first, second := paretogrid.start(t, append(worker, beamFlag)...), paretogrid.start(t, append(worker, beamFlag)...)
	first().want(t, 0)
	second().want(t, 0)
	if fetched := paretogrid.fetch(t, "beam", adminJoin); fetched != local {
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

func testPrintingAndFaults(t *testing.T, paretogrid program) {
	write(t, paretogrid.folder, "faulty.py", faultyBeam)
	run := func(fault string) (result, string) {
		timeout := "1m"
		if fault == "hangs" {
			timeout = "4s"
		}
		outcome := paretogrid.start(t, "run", "sweep.yaml", "--runs", "1", "--slots", "1", "--out", fault,
			"--problem-timeout", timeout, "--problem", "beam=python3 faulty.py "+fault)()
		return outcome, read(t, paretogrid.folder, fault, "runs.csv")
	}
	paretogrid.must(t, "run", "sweep.yaml", "--runs", "1", "--out", "clean", beamFlag)
	clean := read(t, paretogrid.folder, "clean", "runs.csv")
	if outcome, runs := run("prints"); outcome.code != 0 || runs != clean {
		t.Errorf("printing gave\n%s\nin place of\n%s\n%s", runs, clean, outcome.stderr)
	}
	for fault, want := range map[string]string{
		"crashes": "exit status 7",
		"hangs":   "no answer within 4s",
		"nan":     `objective 2 is "nan"`,
		"short":   "want 2 objectives, got 1",
	} {
		outcome, runs := run(fault)
		outcome.want(t, 1, want, "last words", "x = [")
		_, survivor, _ := strings.Cut(runs, "\n")
		if len(records(t, runs)) != 1 || !strings.Contains(clean, survivor) {
			t.Errorf("%s: want one of the clean runs, got\n%s", fault, runs)
		}
	}
}

func testFrontTravels(t *testing.T, paretogrid program) {
	write(t, paretogrid.folder, "front.csv", "0.5,8\n1,0.7\n2,0.125\n")
	write(t, paretogrid.folder, "fronted.yaml", `
name: fronted
runs: 2
variants: [moead]
problems:
  - {name: beam, version: "1", objectives: 2, dimensions: 5, bounds: [0.5, 2], front: front.csv, population: 10, evaluations: 100}
`)
	paretogrid.must(t, "run", "fronted.yaml", "--out", "results", beamFlag)
	local := read(t, paretogrid.folder, "results", "runs.csv")
	workerJoin, adminJoin := paretogrid.cluster(t, "fronted.yaml")
	if err := os.Remove(filepath.Join(paretogrid.folder, "front.csv")); err != nil {
		t.Fatal(err)
	}
	paretogrid.must(t, "worker", "--join", workerJoin, "--until-done", beamFlag)
	if fetched := paretogrid.fetch(t, "fronted", adminJoin); fetched != local || records(t, local)[0]["igd"] == "" {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
}

func testShellProgram(t *testing.T, paretogrid program) {
	testenv.Need(t, "awk")
	_, script, _ := strings.Cut(read(t, "..", "own-problems.md"), "in shell and awk:\n\n```sh\n")
	script, _, _ = strings.Cut(script, "```")
	write(t, paretogrid.folder, "parabolas.sh", script)
	write(t, paretogrid.folder, "parabolas.yaml", `
runs: 1
indicators: [hv]
hypervolume: {reference: 4}
variants: [moead]
problems:
  - {name: parabolas, version: "1", objectives: 2, dimensions: 1, bounds: [0, 2], population: 10, evaluations: 40}
`)
	paretogrid.must(t, "run", "parabolas.yaml", "--out", "results", "--problem", "parabolas=sh parabolas.sh")
	if runs := records(t, read(t, paretogrid.folder, "results", "runs.csv")); len(runs) != 1 || runs[0]["hv"] == "0" {
		t.Errorf("got %v", runs)
	}
}
