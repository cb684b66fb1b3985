//go:build unix

package main

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const (
	sweepText = `{name: study, runs: 300, variants: [type1-2, moead], problems: [{name: dtlz2, dimensions: 1000, population: 28, evaluations: 1000}]}`
	totalRuns = 600

	runSweep    = "run sweep.yaml --tables-only --slots 1 --out "
	coordinator = "coordinator --data data --listen 127.0.0.1:0"
)

type processes struct {
	*rig.Rig
	t   *testing.T
	ctx context.Context
}

func (p processes) check(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}

// wantExit waits for a process, and checks its exit code and a part of its output or log.
func (p processes) wantExit(process *rig.Process, code int, text string) {
	p.t.Helper()
	err := process.Wait(p.ctx)
	if process.State().ExitCode() != code || !strings.Contains(process.Stdout()+process.Stderr(), text) {
		p.t.Fatalf("want exit code %d and %q, got %v\n%s%s", code, text, err, process.Stdout(), process.Stderr())
	}
}

// stored counts the runs in a folder as a user's script would, or returns 0 if it cannot yet.
func (p processes) stored(folder string) (runs int) {
	db, err := sql.Open("sqlite", "file:"+p.Path(folder)+"/results.db?mode=ro")
	p.check(err)
	defer db.Close()
	_ = db.QueryRow("SELECT count(*) FROM results").Scan(&runs)
	return runs
}

func TestClusterCommands(t *testing.T) {
	reference := &rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}
	if err := errors.Join(os.WriteFile(reference.Path("sweep.yaml"), []byte(sweepText), 0o600),
		reference.Start("run sweep.yaml --tables-only --slots 4 --out reference").Wait(t.Context())); err != nil {
		t.Fatal(err)
	}
	for name, test := range map[string]func(processes){
		"run continues after Ctrl-C and kill -9": runContinues,
		"a day on a cluster":                     dayOnACluster,
		"failing writes":                         failingWrites,
		"bad usage":                              badUsage,
	} {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
			defer cancel()
			p := processes{&rig.Rig{Binary: reference.Binary, Dir: t.TempDir()}, t, ctx}
			defer p.Close()
			p.check(os.CopyFS(p.Dir, os.DirFS(reference.Dir)))
			test(p)
		})
	}
}

func runContinues(p processes) {
	for signal, code := range map[os.Signal]int{os.Interrupt: 130, os.Kill: -1} {
		before, process := p.stored("resumed"), p.Start(runSweep+"resumed")
		p.check(rig.Until(p.ctx, func() bool { return p.stored("resumed") > before }))
		process.Signal(signal)
		p.wantExit(process, code, "")
	}
	if stored := p.stored("resumed"); stored == 0 || stored == totalRuns {
		p.t.Fatalf("%d runs were stored before the interruptions", stored)
	}
	p.wantExit(p.Start(runSweep+"resumed"), 0, "Wilcoxon")
	p.check(p.Same("reference", "resumed"))
}

func dayOnACluster(p processes) {
	const admin = " --join data/admin.join"
	preempted := p.StartUnder([]string{"env", "PARETOGRID_JOIN=data/worker.join", "PARETOGRID_SLOTS=3", "PARETOGRID_UNTIL_DONE=true"}, "worker")
	server := p.Start(coordinator + " --log-format json")
	p.check(rig.Until(p.ctx, func() bool {
		status := p.Start("status --json" + admin)
		p.check(status.Wait(p.ctx))
		return strings.Contains(status.Stdout(), `"slots":3`)
	}))
	preempted.Signal(syscall.SIGTERM)
	p.wantExit(preempted, 130, "")

	p.wantExit(p.Start("submit sweep.yaml --join data/worker.join"), 1, "use admin.join")
	p.wantExit(p.Start("submit sweep.yaml"+admin), 0, "study: running, 0 of 600 runs stored")
	p.wantExit(p.Start("status"+admin), 0, "No worker is connected")
	p.wantExit(p.Start("fetch --tables-only --out fetched"+admin), 0, "stored=0")
	p.wantExit(p.Start("cancel study"+admin), 0, "study: cancelled")
	p.wantExit(p.Start("fetch study --wait --tables-only --out fetched"+admin), 1, "was cancelled")
	p.wantExit(p.Start("fetch other --out other"+admin), 2, "there is no sweep")
	p.wantExit(p.Start(coordinator), 1, "another paretogrid is writing")

	p.Start("worker --join data/worker.join")
	p.wantExit(p.Start("submit sweep.yaml --wait"+admin), 0, "study: finished, 600 of 600 runs stored")
	p.wantExit(p.Start("status --watch"+admin), 0, "600/600 (100%)")
	p.wantExit(p.Start("worker --join data/worker.join --until-done"), 0, "all work is over")
	p.wantExit(p.Start("fetch study --tables-only --out fetched"+admin), 0, "Wilcoxon")
	p.check(p.Same("reference", "fetched"))

	server.Signal(syscall.SIGTERM)
	p.wantExit(server, 130, "")
	if first, _, _ := strings.Cut(server.Stderr(), "\n"); !json.Valid([]byte(first)) {
		p.t.Errorf("the log is not JSON: %s", first)
	}
}

// failingWrites limits the size of files.
func failingWrites(p processes) {
	worker := p.Start("worker --join data/worker.join --until-done")
	cramped := p.StartUnder([]string{"sh", "-c", `ulimit -f 1500 && exec "$@"`, "sh"}, coordinator+" --sweep sweep.yaml")
	p.wantExit(cramped, 1, "every acknowledged run stored")
	if stored := p.stored("data"); stored == 0 || stored == totalRuns {
		p.t.Fatalf("%d runs were stored before the limit was met", stored)
	}
	p.Start(coordinator)
	p.wantExit(worker, 0, "")
	p.wantExit(p.Start("fetch --join data/admin.join --tables-only --out fetched"), 0, "")
	p.check(p.Same("reference", "fetched"))
}

func badUsage(p processes) {
	for arguments, text := range map[string]string{
		"run sweep.yaml":                           `"out" not set`,
		"run sweep.yaml --out r --slots 0":         "--slots must be at least 1",
		"run sweep.yaml --out r --slots 5000":      "from 1 to 1024",
		"run sweep.yaml --out sweep.yaml":          "not a directory",
		"run sweep.yaml --out r --log-format xml":  "text or json",
		"coordinator --data d --listen a:b":        "not HOST or HOST:PORT",
		"coordinator --data d --sweep absent.yaml": "there is no file",
		"coordinator --data d --runs 3":            "--runs needs --sweep",
		"worker --join sweep.yaml":                 "not a join file",
		"status --join no --connect-timeout 1ms":   "no such file",
	} {
		p.wantExit(p.Start(arguments), 2, text)
	}
	p.wantExit(p.StartUnder([]string{"env", "PARETOGRID_SLOTS=many"}, "worker --join j"), 2, "PARETOGRID_SLOTS")
}
