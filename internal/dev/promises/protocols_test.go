package promises

import (
	"path/filepath"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const samplerProgram = `import random
import paretogrid


def search(run):
    draw = random.Random(run.seed).random
    while not run.done:
        run.report(run.evaluate([[draw() for _ in run.lower] for _ in range(run.population)]).x)


paretogrid.serve_algorithm(search, name="sampler", version="1")
`

func TestTodaysHelperServesAlgorithmsToReleases(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		if r.name == "0.1.0" { // It had no outside algorithms.
			return
		}
		folder, flag := t.TempDir(), "--algorithm=sampler="+testenv.Python(t)+" sampler.py"
		testenv.Write(t, folder, "sampler.py", samplerProgram)
		testenv.Write(t, folder, "sweep.yaml", `{runs: 2, variants: [{algorithm: sampler, version: "1"}], problems: [{name: zdt1, evaluations: 300}]}`)
		t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
		t.Setenv("PYTHONPATH", filepath.Join(r.source, "worker", "python"))
		want := runsOf(t, r.in(folder), "sweep.yaml", flag)
		t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
		wantColumns(t, "the release's runs.csv with today's helper", runsOf(t, r.in(folder), "sweep.yaml", flag), want)
	})
}
