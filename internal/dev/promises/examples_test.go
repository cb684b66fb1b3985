package promises

import (
	"path/filepath"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func runsOf(t *testing.T, paretogrid testenv.Program, sweep string, flags ...string) string {
	t.Helper()
	out := t.TempDir()
	paretogrid.Must(t, append([]string{"run", sweep, "--out", out, "--tables-only"}, flags...)...)
	return testenv.Read(t, out, "runs.csv")
}

// wantColumns checks that a CSV file has the rows and columns of a released one. It may have more columns.
func wantColumns(t *testing.T, name, got, released string) {
	t.Helper()
	gotRows, wantRows := testenv.Records(t, got), testenv.Records(t, released)
	if len(gotRows) != len(wantRows) || len(wantRows) == 0 {
		t.Fatalf("%s has %d rows, and had %d", name, len(gotRows), len(wantRows))
	}
	for i, row := range wantRows {
		for column, want := range row {
			if got, found := gotRows[i][column]; !found || got != want {
				t.Fatalf("%s, row %d: %s is %q, and was %q", name, i+1, column, got, want)
			}
		}
	}
}

func TestReleasedGoExample(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		source, released := filepath.Join(r.source, "docs", "examples", "go"), filepath.Join(t.TempDir(), "study.exe")
		all, place := releaseList(t, r)
		_, err := all[place].BuildMain("./docs/examples/go", released)
		check(t, err)
		want := runsOf(t, testenv.Program{Path: released, Dir: source}, "sweep.yaml")
		wantColumns(t, "runs.csv", runsOf(t, testenv.OutsideModule(t, source), "sweep.yaml"), want)
	})
}

func TestReleasedPythonExample(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		folder, flag := testenv.Copy(t, filepath.Join(r.source, "docs", "examples", "python")), "--problem=beam="+testenv.Python(t)+" beam.py"
		t.Setenv("PYTHONDONTWRITEBYTECODE", "1")
		t.Setenv("PYTHONPATH", filepath.Join(r.source, "worker", "python"))
		want := runsOf(t, r.in(folder), "sweep.yaml", flag)
		wantColumns(t, "runs.csv with the released helper", runsOf(t, current(t, folder), "sweep.yaml", flag), want)
		t.Setenv("PYTHONPATH", filepath.Join(testenv.Root(), "worker", "python"))
		wantColumns(t, "runs.csv with today's helper", runsOf(t, current(t, folder), "sweep.yaml", flag), want)
		wantColumns(t, "the release's runs.csv with today's helper", runsOf(t, r.in(folder), "sweep.yaml", flag), want)
	})
}

func TestReleasedPythonClient(t *testing.T) {
	forEachRelease(t, func(t *testing.T, r release) {
		python, folder := testenv.Program{Path: testenv.Python(t, "grpc", "grpc_tools.protoc"), Dir: r.source}, t.TempDir()
		python.Must(t, "-m", "grpc_tools.protoc", "-Iproto", "--python_out="+folder, "--grpc_python_out="+folder,
			"proto/paretogrid/v1/sweep.proto", "proto/paretogrid/v1/coordinator.proto")
		t.Setenv("PYTHONPATH", folder)
		testenv.Write(t, folder, "old.yaml", releasedSweep)
		var printed []string
		for _, paretogrid := range []testenv.Program{r.in(folder), current(t, folder)} {
			workerJoin, adminJoin := paretogrid.Coordinator(t, t.TempDir())
			paretogrid.Start(t, "worker", "--join", workerJoin)
			paretogrid.Must(t, "status", "--join", adminJoin)
			printed = append(printed, python.Must(t, "docs/examples/client/client.py", adminJoin, filepath.Join(folder, "old.yaml")))
		}
		wantColumns(t, "the client's output", printed[1], printed[0])
	})
}
