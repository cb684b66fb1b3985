package testenv

import (
	"context"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// patience ends only a process that hangs.
const patience = 5 * time.Minute

// Program is a command line that a test runs in one folder.
type Program struct{ Path, Dir string }

// Result is how a process ended.
type Result struct {
	Code           int
	Stdout, Stderr string
}

// Start returns a function that waits for the command. The end of the test kills it.
func (p Program) Start(t testing.TB, args ...string) (wait func() Result) {
	t.Helper()
	process := rig.Command{Args: append([]string{p.Path}, args...), Dir: p.Dir}.Start()
	t.Cleanup(process.Kill)
	return func() Result {
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		if err := process.Wait(ctx); process.State() == nil {
			return Result{Code: -1, Stderr: err.Error()}
		}
		return Result{process.State().ExitCode(), process.Stdout(), process.Stderr()}
	}
}

// Must returns the output of a command that has to succeed.
func (p Program) Must(t testing.TB, args ...string) string {
	t.Helper()
	return p.Start(t, args...)().Want(t, 0).Stdout
}

// Want checks the exit code, and that the output or the log holds each of the parts.
func (r Result) Want(t testing.TB, code int, parts ...string) Result {
	t.Helper()
	if r.Code != code {
		t.Fatalf("exit code %d, want %d\n%s%s", r.Code, code, r.Stdout, r.Stderr)
	}
	for _, part := range parts {
		if !strings.Contains(r.Stdout+r.Stderr, part) {
			t.Errorf("want %q in\n%s%s", part, r.Stdout, r.Stderr)
		}
	}
	return r
}

// Coordinator starts a coordinator on loopback, and returns the paths of its join files.
func (p Program) Coordinator(t testing.TB, data string) (workerJoin, adminJoin string) {
	t.Helper()
	p.Start(t, "coordinator", "--data", data, "--listen", "127.0.0.1:0")
	return filepath.Join(data, "worker.join"), filepath.Join(data, "admin.join")
}

// Cluster starts a coordinator on a new folder, and submits a sweep.
func (p Program) Cluster(t testing.TB, sweep string) (workerJoin, adminJoin string) {
	t.Helper()
	workerJoin, adminJoin = p.Coordinator(t, t.TempDir())
	p.Must(t, "submit", sweep, "--join", adminJoin)
	return workerJoin, adminJoin
}

// Fetch returns the runs.csv of a coordinator's sweep.
func (p Program) Fetch(t testing.TB, name, adminJoin string) string {
	t.Helper()
	out := t.TempDir()
	p.Must(t, "fetch", name, "--join", adminJoin, "--out", out)
	return Read(t, out, "runs.csv")
}

// Eventually waits until done is true.
func Eventually(t testing.TB, what string, done func() bool) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	defer cancel()
	if rig.Until(ctx, done) != nil {
		t.Fatalf("gave up waiting until %s", what)
	}
}

// OutsideModule builds a copy of a main package as a module that depends on the checkout.
func OutsideModule(t testing.TB, source string) Program {
	t.Helper()
	const module = "github.com/paretogrid/paretogrid"
	DependOnSource()
	folder := Copy(t, source)
	// Starting from the checkout's requirements spares `go mod tidy` and the network.
	Write(t, folder, "go.mod", Read(t, Root(), "go.mod"))
	Write(t, folder, "go.sum", Read(t, Root(), "go.sum"))
	tool := Program{"go", folder}
	tool.Must(t, "mod", "edit", "-module", "example.com/study", "-require", module+"@v0.0.0", "-replace", module+"="+Root())
	tool.Must(t, "build", "-ldflags=-s -w", "-o", "study.exe", ".")
	return Program{filepath.Join(folder, "study.exe"), folder}
}

// Copy returns a temporary copy of a folder.
func Copy(t testing.TB, source string) string {
	t.Helper()
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS(source)); err != nil {
		t.Fatal(err)
	}
	return folder
}
