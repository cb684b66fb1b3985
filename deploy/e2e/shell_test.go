//go:build e2e

package e2e

import (
	"bytes"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// patience bounds every wait but those for a compiler. It allows for a busy machine.
const patience = 5 * time.Minute

// A shell runs scripts in one folder, with the variables that earlier scripts set.
type shell struct {
	t         *testing.T
	dir       string
	variables string   // a file of export commands
	enter     []string // what comes before bash to run it in a container
}

// newShell starts in a copy of the clone's tracked and new files.
func newShell(t *testing.T) *shell {
	s := &shell{t: t, dir: t.TempDir(), variables: filepath.Join(t.TempDir(), "variables")}
	check(t, os.WriteFile(s.variables, nil, 0o600))
	s.run("(cd %q; git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T -) | tar -x", testenv.Root())
	return s
}

// command returns a bash that stops at the first failure. Cancelling ctx ends its children too.
func (s *shell) command(ctx context.Context, script string) *exec.Cmd {
	prelude := fmt.Sprintf("set -euo pipefail -a\nsource %q\n", s.variables)
	words := slices.Concat(s.enter, []string{"bash", "-c", prelude + script})
	command := exec.CommandContext(ctx, words[0], words[1:]...)
	command.Dir = s.dir
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	command.Cancel = func() error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
	command.WaitDelay = time.Second
	return command
}

// try returns what script wrote to stdout, and on failure to stderr as well.
func (s *shell) try(limit time.Duration, script string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), limit)
	defer cancel()
	command := s.command(ctx, fmt.Sprintf("%s\nexport -p > %q", script, s.variables))
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); err != nil {
		if command.Process != nil {
			_ = command.Cancel() // what it left in the background
		}
		return stdout.String() + stderr.String(), err
	}
	return strings.TrimSpace(stdout.String()), nil
}

func (s *shell) runWithin(limit time.Duration, script string) string {
	s.t.Helper()
	output, err := s.try(limit, script)
	if err != nil {
		s.t.Fatalf("%s\n%v\n%s", script, err, output)
	}
	return output
}

func (s *shell) run(format string, args ...any) string {
	s.t.Helper()
	return s.runWithin(patience, fmt.Sprintf(format, args...))
}

// fail runs a script that must fail, and returns all that it wrote.
func (s *shell) fail(script string) string {
	s.t.Helper()
	output, err := s.try(patience, script)
	if err == nil {
		s.t.Fatalf("%s\nshould have failed, and wrote:\n%s", script, output)
	}
	return output
}

// await runs script until it succeeds.
func (s *shell) await(format string, args ...any) string {
	s.t.Helper()
	script := fmt.Sprintf(format, args...)
	for deadline := time.Now().Add(patience); ; time.Sleep(2 * time.Second) {
		output, err := s.try(patience, script)
		if err == nil {
			return output
		}
		if time.Now().After(deadline) {
			s.t.Fatalf("gave up on: %s\n%v\n%s", script, err, output)
		}
	}
}

// start runs script in the background, until stop is called or the test ends.
func (s *shell) start(script string) (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	command := s.command(ctx, script)
	check(s.t, command.Start())
	stop = func() {
		cancel()
		_ = command.Wait() // killed
	}
	s.t.Cleanup(stop)
	return stop
}

// cleanup runs script when the test ends.
func (s *shell) cleanup(format string, args ...any) {
	s.t.Cleanup(func() {
		if output, err := s.try(patience, fmt.Sprintf(format, args...)); err != nil {
			s.t.Errorf("cleaning up: %v\n%s", err, output)
		}
	})
}

// explain logs the output of script if the test fails.
func (s *shell) explain(script string) {
	s.t.Cleanup(func() {
		if s.t.Failed() {
			output, _ := s.try(time.Minute, "set +e; exec 2>&1\n"+script)
			s.t.Log(output)
		}
	})
}

// need installs a Debian package unless its program is there.
func (s *shell) need(program, debianPackage string) {
	s.t.Helper()
	s.run("command -v %s || { apt-get update -q && apt-get install -qy %s; }", program, debianPackage)
}

func (s *shell) read(name string) string {
	s.t.Helper()
	text, err := os.ReadFile(filepath.Join(s.dir, name))
	check(s.t, err)
	return string(text)
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantText(t *testing.T, output string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(output, part) {
			t.Fatalf("want %q in:\n%s", part, output)
		}
	}
}

func wantEqual[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}
