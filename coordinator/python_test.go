package coordinator_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	"github.com/paretogrid/paretogrid/worker"
)

func TestPythonClient(t *testing.T) {
	t.Parallel()
	python, generated := testenv.Python(t, "grpc", "grpc_tools.protoc"), t.TempDir()
	// The helper and the generated modules share the name paretogrid.
	path := generated + string(filepath.ListSeparator) + filepath.Join("worker", "python")
	run := func(args ...string) string {
		command := rig.Command{Args: append([]string{python}, args...), Dir: testenv.Root(), Env: []string{"PYTHONPATH=" + path}}
		process := command.Start()
		check(t, process.Wait(patience(t)))
		return process.Stdout()
	}
	run("-m", "grpc_tools.protoc", "-Iproto", "--python_out="+generated, "--grpc_python_out="+generated,
		"proto/paretogrid/v1/sweep.proto", "proto/paretogrid/v1/coordinator.proto")

	c := startCluster(t, coordinator.Options{})
	c.startWorker(worker.Options{Catalog: new(line).catalog(t)})
	sweepFile := filepath.Join(generated, "sweep.yaml")
	check(t, os.WriteFile(sweepFile, []byte(ownSweep), 0o600))
	rows, err := csv.NewReader(strings.NewReader(run("docs/examples/client/client.py", c.path("admin.join"), sweepFile))).ReadAll()
	check(t, err)

	stored := resultsIn(t, c.options.Dir)
	if len(stored) != 3 || len(rows) != 4 {
		t.Fatalf("%d runs are stored, and the client printed %q", len(stored), rows)
	}
	for i, want := range stored {
		row := rows[i+1]
		if igd, _ := strconv.ParseFloat(row[4], 64); row[0] != "moead" || row[2] != strconv.Itoa(want.Run) || igd != want.Finals[1] {
			t.Errorf("got %q, want run %d with %v", row, want.Run, want.Finals)
		}
	}
}
