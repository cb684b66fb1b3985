package examples_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// algorithmExample returns the command in a copy of the example. PYTHONPATH keeps what it had, such as a pymoo checkout.
func algorithmExample(t testing.TB) testenv.Program {
	folder := testenv.Copy(t, "algorithm")
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	t.Setenv("PYTHONPATH", strings.Join([]string{filepath.Join(testenv.Root(), "worker", "python"), folder, os.Getenv("PYTHONPATH")}, string(filepath.ListSeparator)))
	return testenv.Program{Path: testenv.Binary(t), Dir: folder}
}

func TestOutsideAlgorithms(t *testing.T) {
	example := algorithmExample(t)
	for name, test := range map[string]func(*testing.T, testenv.Program){
		"NumPy and DEAP, here and on two workers": testAlgorithmsEverywhere,
		"one that is not seeded":                  testUnseededAlgorithm,
		"the manual's shell program":              testShellAlgorithm,
		"pymoo":                                   testPymooAlgorithms,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, testenv.Program{Path: example.Path, Dir: testenv.Copy(t, "algorithm")})
		})
	}
}

func testAlgorithmsEverywhere(t *testing.T, paretogrid testenv.Program) {
	python := testenv.Python(t, "numpy", "deap")
	flags := []string{"--algorithm", "my-de=" + python + " my_de.py", "--algorithm", "deap-nsga2=" + python + " deap_nsga2.py"}
	testenv.Write(t, paretogrid.Dir, "both.yaml", `
runs: 3
variants:
  - {name: my-de, algorithm: my-de, version: "1", parameters: {scale: [0.5, 0.9]}}
  - {name: from-deap, algorithm: deap-nsga2, version: "1", population: 12}
  - nsga2
problems: {name: [zdt1, mw2], dimensions: 4, population: 10, evaluations: 205}
`)
	paretogrid.Start(t, "run", "both.yaml", "--out", "results")().Want(t, 2, "--algorithm my-de=COMMAND")
	paretogrid.Must(t, append([]string{"run", "both.yaml", "--out", "results"}, flags...)...)
	local := testenv.Read(t, paretogrid.Dir, "results", "runs.csv")
	if runs := testenv.Records(t, local); len(runs) != 4*2*3 {
		t.Fatalf("got %d runs", len(runs))
	}
	figures, _ := filepath.Glob(filepath.Join(paretogrid.Dir, "results", "figures", "*.svg"))
	for _, kind := range []string{"convergence", "boxes", "fronts", "populations", "ranks"} {
		i := slices.IndexFunc(figures, func(path string) bool { return strings.HasPrefix(filepath.Base(path), kind) })
		if i < 0 {
			t.Fatalf("no figure of %s among %v", kind, figures)
		}
		if text := testenv.Read(t, figures[i]); !strings.Contains(text, "my-de") || !strings.Contains(text, "from-deap") {
			t.Errorf("%s lacks an algorithm", figures[i])
		}
	}

	workerJoin, adminJoin := paretogrid.Cluster(t, "both.yaml")
	worker := append([]string{"worker", "--join", workerJoin, "--slots", "1", "--until-done"}, flags...)
	first, second := paretogrid.Start(t, worker...), paretogrid.Start(t, worker...)
	first().Want(t, 0)
	second().Want(t, 0)
	if fetched := paretogrid.Fetch(t, "both", adminJoin); fetched != local {
		t.Errorf("the cluster gave\n%s\nand run gave\n%s", fetched, local)
	}
	paretogrid.Start(t, append([]string{"replay", "results", "from-deap", "zdt1", "--generation", "all"}, flags...)...)().Want(t, 0, "exactly as stored")
}

func testUnseededAlgorithm(t *testing.T, paretogrid testenv.Program) {
	flag := "--algorithm=my-de=" + testenv.Python(t, "numpy") + " my_de.py"
	testenv.Write(t, paretogrid.Dir, "my_de.py", strings.Replace(testenv.Read(t, "algorithm", "my_de.py"), "default_rng(run.seed)", "default_rng()", 1))
	testenv.Write(t, paretogrid.Dir, "unseeded.yaml", `{runs: 1, variants: {algorithm: my-de, version: "1"}, problems: {name: zdt1, evaluations: 200}}`)
	paretogrid.Must(t, "run", "unseeded.yaml", "--out", "results", "--tables-only", flag)
	replay := []string{"replay", "results", "my-de", "zdt1", "--generation", "1"}
	paretogrid.Start(t, replay...)().Want(t, 2, "--algorithm my-de=COMMAND")
	paretogrid.Start(t, append(replay, flag)...)().Want(t, 1, "differ from the stored", "default_rng(run.seed)")
}

func testShellAlgorithm(t *testing.T, paretogrid testenv.Program) {
	testenv.Need(t, "awk")
	_, script, _ := strings.Cut(testenv.Read(t, "..", "own-algorithms.md"), "in shell and awk:\n\n```sh\n")
	script, _, _ = strings.Cut(script, "```")
	testenv.Write(t, paretogrid.Dir, "sample.sh", script)
	testenv.Write(t, paretogrid.Dir, "sample.yaml", `{runs: 2, variants: {algorithm: sample, version: "1"}, problems: {name: zdt1, population: 10}}`)
	paretogrid.Start(t, "run", "sample.yaml", "--out", "results", "--tables-only", "--algorithm", "sample=sh sample.sh")().Want(t, 0, "stopped before the end")
	if runs := testenv.Records(t, testenv.Read(t, paretogrid.Dir, "results", "runs.csv")); len(runs) != 2 || runs[0]["igd"] == runs[1]["igd"] {
		t.Errorf("got %v", runs)
	}
}

// Debian has no pymoo, so even CI goes without.
func testPymooAlgorithms(t *testing.T, paretogrid testenv.Program) {
	pythons := []string{"python3", "/usr/bin/python3"}
	i := slices.IndexFunc(pythons, func(python string) bool {
		_, _, err := rig.Command{Args: []string{python, "-c", "import pymoo.algorithms.moo.sms"}}.Run()
		return err == nil
	})
	if i < 0 {
		t.Skip("needs pymoo, installed or on PYTHONPATH")
	}
	flag := "--algorithm=pymoo=" + pythons[i] + " from_pymoo.py"
	testenv.Write(t, paretogrid.Dir, "from_pymoo.py", testenv.Read(t, "testdata", "from_pymoo.py"))
	testenv.Write(t, paretogrid.Dir, "pymoo.yaml", `
runs: 2
variants: {algorithm: pymoo, version: "1", parameters: {kind: [nsga2, nsga3, moead, sms-emoa]}}
problems: {name: dtlz2, objectives: 2, dimensions: 8, population: 16, evaluations: 805}
`)
	if printed := paretogrid.Must(t, "run", "pymoo.yaml", "--out", "results", "--tables-only", flag); strings.Contains(printed, "stopped before the end") {
		t.Errorf("the budget was not spent:\n%s", printed)
	}
	runs := testenv.Records(t, testenv.Read(t, paretogrid.Dir, "results", "runs.csv"))
	for _, run := range runs {
		// The random start scores about 0.3.
		if value, err := strconv.ParseFloat(run["igd_plus"], 64); err != nil || value > 0.1 || len(runs) != 4*2 {
			t.Errorf("one of %d runs is %v", len(runs), run)
		}
		if run["run"] == "2" {
			paretogrid.Start(t, "replay", "results", run["variant"], "dtlz2", "--run", "2", "--generation", "1", flag)().Want(t, 0, "exactly as stored")
		}
	}
}

// BenchmarkAlgorithmOverhead times whole processes: the NumPy example under `run`, which
// also scores every generation and stores the runs, and the same example alone.
func BenchmarkAlgorithmOverhead(b *testing.B) {
	const runs, evaluations = "10", "20000"
	// Left to itself, glibc may hand NumPy's arrays back to the system after each use, which makes either side several times slower.
	b.Setenv("MALLOC_TRIM_THRESHOLD_", "1073741824")
	b.Setenv("MALLOC_MMAP_THRESHOLD_", "33554432")
	python, paretogrid := testenv.Python(b, "numpy"), algorithmExample(b)
	testenv.Write(b, paretogrid.Dir, "alone.py", testenv.Read(b, "testdata", "alone.py"))
	testenv.Write(b, paretogrid.Dir, "large.yaml", fmt.Sprintf(`
runs: %s
variants: {algorithm: my-de, version: "1", population: 100}
problems: {name: dtlz2, dimensions: 1000, evaluations: %s}
`, runs, evaluations))
	timed := func(program string, args ...string) (elapsed, cpu float64) {
		command, started := exec.CommandContext(b.Context(), program, args...), time.Now()
		command.Dir = paretogrid.Dir
		if output, err := command.CombinedOutput(); err != nil {
			b.Fatalf("%v\n%s", err, output)
		}
		return time.Since(started).Seconds(), (command.ProcessState.UserTime() + command.ProcessState.SystemTime()).Seconds()
	}
	var elapsedRatios, cpuRatios []float64
	for b.Loop() {
		alone, aloneCPU := timed(python, "alone.py", runs, evaluations)
		served, servedCPU := timed(paretogrid.Path, "run", "large.yaml", "--out", b.TempDir(), "--slots", "1", "--tables-only", "--algorithm", "my-de="+python+" my_de.py")
		b.Logf("alone %.2f s (CPU %.2f s), served %.2f s (CPU %.2f s)", alone, aloneCPU, served, servedCPU)
		elapsedRatios, cpuRatios = append(elapsedRatios, served/alone), append(cpuRatios, servedCPU/aloneCPU)
	}
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	b.ReportMetric(median(elapsedRatios), "time-ratio")
	b.ReportMetric(median(cpuRatios), "cpu-ratio")
}
