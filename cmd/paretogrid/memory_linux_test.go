package main

import (
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestRunTakesOnlyTheSlotsThatFitInMemory(t *testing.T) {
	binary, folder := testenv.Binary(t), t.TempDir()
	// All six slots would hold over 900 MiB.
	testenv.Write(t, folder, "big.yaml", "{runs: 6, variants: [moead], problems: [{name: zdt1, dimensions: 200000, population: 100, evaluations: 200}]}")
	testenv.Write(t, folder, "huge.yaml", "{variants: [moead, type1-2], problems: [{name: zdt1, dimensions: 500000, population: 100}]}")
	testenv.Write(t, folder, "small.yaml", "{runs: 6, variants: [moead], problems: [{name: zdt1, evaluations: 200}]}")
	limited := func(command, sweep string, flags ...string) testenv.Result {
		// Each of Go's threads counts against the limit, so their number must not follow the machine's.
		args := []string{"-c", `ulimit -d 700000 && GOMAXPROCS=2 exec "$0" "$@"`, binary, command, sweep + ".yaml"}
		return testenv.Program{Path: "sh", Dir: folder}.Start(t, append(args, flags...)...)()
	}
	run := func(sweep string) testenv.Result {
		return limited("run", sweep, "--out", sweep, "--slots", "6", "--tables-only")
	}
	limited("plan", "big").Want(t, 0, "about 191 MiB for each slot")
	run("big").Want(t, 0, "of 6 slots, since each needs about 191 MiB", "ulimit -d leaves", "stored=6")
	run("huge").Want(t, 2, "not enough memory", "type1-2 on zdt1, with 500000 variables")
	if log := run("small").Want(t, 0).Stderr; strings.Contains(log, "memory") {
		t.Errorf("a sweep that fits is warned of:\n%s", log)
	}
}
