package evaluator

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/internal/run/runner"
)

func startAlgorithm(t *testing.T, command string) *runner.Runner {
	t.Helper()
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	pool, err := Start(t.Context(), nil, Options{Algorithms: []string{"walker=" + command}})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(pool.Close)
	return runner.New(benchmarks.NewCatalog(), runner.Options{ExternalAlgorithm: pool.OpenAlgorithm})
}

func startLogger(t *testing.T, modules ...string) *runner.Runner {
	return startAlgorithm(t, fmt.Sprintf(`"%s" testdata/logger.py`, testenv.Python(t, modules...)))
}

func logOf(t *testing.T, outcome runner.Outcome) []engine.Series {
	t.Helper()
	log, err := cell.ReadLog(outcome.Attachments[cell.Log])
	if err != nil {
		t.Fatal(err)
	}
	return log
}

func TestPythonLogs(t *testing.T) {
	r := startLogger(t, "numpy")
	plain, plainTrace := walk(t, r, walkerCell("plain"))
	for manner, want := range map[string]string{
		"plain":  "[]",
		"values": "[{self [{0 1}]} {third [{0 0.3333333333333333}]} {nan [{0 NaN}]} {@paretogrid σ,  x [{0 -Inf}]}]",
		"numpy":  "[{bool [{0 1}]} {int [{0 -3}]} {single [{0 0.10000000149011612}]} {one [{0 2.5}]}]",
		"generations": fmt.Sprintf("[{early [{10 %v} {20 %v} {30 %v} {40 %v} {45 %v}]} {late [{10 10} {20 20} {30 30} {40 40} {45 45}]}]",
			10./7, 20./7, 30./7, 40./7, 45./7),
	} {
		outcome, trace := walk(t, r, walkerCell(manner))
		if got := fmt.Sprint(logOf(t, outcome)); got != want {
			t.Errorf("%s: got %s, want %s", manner, got, want)
		}
		if !slices.EqualFunc(outcome.Objectives, plain.Objectives, slices.Equal) || !slices.Equal(trace, plainTrace) {
			t.Errorf("%s changed the run", manner)
		}
	}
	for manner, want := range map[string]string{
		"text":        "TypeError: run.log takes one number for each name, but a is '0.5'",
		"none":        "but a is None",
		"list":        "but a is [1]",
		"complex":     "but a is 1j",
		"numpy array": "but a is array([1., 1.])",
		"numpy text":  "takes one number for each name",
		"huge":        "a is too large",
		"line end":    `ValueError: a logged name is 1 to 100 bytes of text with no space at either end, got 'a\nb'`,
		"long name":   "ValueError: a logged name is 1 to 100 bytes",
		"many names":  "ValueError: a run may log 50 names, and 'n50' is one more",
	} {
		_, err := r.Run(t.Context(), walkerCell(manner), 1, nil)
		wantError(t, err, want, "logger.py")
	}
}

func TestTheFullestLogFitsItsAttachment(t *testing.T) {
	work := walkerCell("fills")
	work.Instance.Population, work.Instance.Evaluations, work.Scoring.Every = 3, 15_000, 0
	outcome, _ := walk(t, startLogger(t), work)
	data, log := outcome.Attachments[cell.Log], logOf(t, outcome)
	if len(log) != 50 || len(log[49].Points) != 5000 || len(data) > cell.MaxAttachmentBytes(work, cell.Log) {
		t.Errorf("got %d series in %d bytes", len(log), len(data))
	}
	for _, size := range []int{1, 8, 108, len(data) - 1} {
		if _, err := cell.ReadLog(data[:size]); err == nil {
			t.Errorf("its first %d bytes passed for a log", size)
		}
	}
}

func TestPythonGetsTheLattice(t *testing.T) {
	r, work := startLogger(t), walkerCell("weights")
	work.Instance.Problem, work.Instance.Objectives, work.Instance.Dimension = "dtlz2", 3, 12
	outcome, _ := walk(t, r, work)
	var got []float64
	for _, series := range logOf(t, outcome) {
		got = append(got, series.Points[0].Value)
	}
	if want := slices.Concat(engine.Weights(3, 10)...); len(want) != 30 || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	work.Instance.Objectives, work.Instance.Population = 5, 4
	_, err := r.Run(t.Context(), work, 1, nil)
	wantError(t, err, "run.weights needs a population of at least the 5 objectives, got 4")
}

func TestLogsAndWeightsUnderAReleasedWorker(t *testing.T) {
	t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
	t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
	var requests string
	for _, manner := range []string{"generations", "weights"} {
		requests += "start 2 1 0 10 10 1\nlower 0\nupper 1\nparameters {\"manner\": \"" + manner + "\"}\nvalues 10\n" + string(make([]byte, 10*2*numberSize))
	}
	command := exec.Command(testenv.Python(t), "testdata/logger.py")
	command.Stdin = strings.NewReader(requests)
	output, err := command.Output()
	_, second, _ := strings.Cut(string(output), marker+"done\n")
	if err != nil || strings.Contains(string(output), marker+"log") || strings.Contains(second, marker+"weights") ||
		!strings.Contains(second, "error RuntimeError: run.weights needs a worker of paretogrid 0.3.0") {
		t.Errorf("got %q, %v", output, err)
	}
}

func TestLogMessagesOfAnyProgram(t *testing.T) {
	shell := testenv.Need(t, "sh")
	run := func(abilities, message string) (runner.Outcome, error) {
		folder := t.TempDir()
		testenv.Write(t, folder, "program.sh", `echo "@paretogrid+ can `+abilities+`"; echo "@paretogrid algorithm 1 walker 1"
			read can; read start; read lower; read upper; read parameters
			printf '@paretogrid %s\n' ready "evaluate 1" "0 0 0" "`+message+`" "report 1" "0 0 0" done
			while read line; do :; done`)
		return startAlgorithm(t, fmt.Sprintf(`"%s" "%s/program.sh"`, shell, folder)).Run(t.Context(), walkerCell(""), 1, nil)
	}
	for text, want := range map[string]float64{"-nan(ind)": math.NaN(), "NA": math.NaN(), "Infinity": math.Inf(1), "1e999": math.Inf(1), "2E-3": 0.002} {
		outcome, err := run("log", "log "+text+" step size")
		if got := fmt.Sprint(logOf(t, outcome)); err != nil || got != fmt.Sprintf("[{step size [{1 %v}]}]", want) {
			t.Errorf("%s: got %s, %v", text, got, err)
		}
	}
	for _, c := range [][3]string{
		{"log", "log sigma 1", `want "log VALUE NAME", but "sigma" is not a number`},
		{"log", "log 1", `a logged name is 1 to 100 bytes`},
		{"weights", "log 1 a", `"@paretogrid+ can log" before its greeting`},
		{"weights", "weights 20", `want nothing after "weights"`},
	} {
		_, err := run(c[0], c[1])
		wantError(t, err, c[2])
	}
}
