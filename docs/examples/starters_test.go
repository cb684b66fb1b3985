package examples_test

import (
	"regexp"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

var advice = regexp.MustCompile(`paretogrid (run) (\S+) (--out) (results) (--\w+) "(.*)"`)

func TestWhatInitWritesRunsWithNothingInstalled(t *testing.T) {
	testenv.Need(t, "python3")
	t.Setenv("PYTHONPATH", "")
	binary := testenv.Binary(t)
	for kind, wantRuns := range map[string]int{"algorithm": 3 * 2 * 2, "problem": 2 * 2} {
		t.Run(kind, func(t *testing.T) {
			paretogrid := testenv.Program{Path: binary, Dir: t.TempDir()}
			command := advice.FindStringSubmatch(paretogrid.Must(t, "init", "--python", kind))
			if command == nil {
				t.Fatal("init printed no command")
			}
			result := paretogrid.Start(t, append(command[1:], "--runs", "2", "--tables-only")...)().Want(t, 0)
			if runs := testenv.Records(t, testenv.Read(t, paretogrid.Dir, "results", "runs.csv")); len(runs) != wantRuns {
				t.Errorf("got %d runs, want %d\n%s", len(runs), wantRuns, result.Stderr)
			}

			testenv.Write(t, paretogrid.Dir, "sweep.yaml", "mine")
			paretogrid.Start(t, "init", "--python", kind)().Want(t, 2, "is here already")
			if testenv.Read(t, paretogrid.Dir, "sweep.yaml") != "mine" {
				t.Error("init replaced a file")
			}
		})
	}
}
