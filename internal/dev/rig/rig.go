// Package rig runs real paretogrid processes, for tests and benchmarks.
package rig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// Rig starts processes in one folder, and ends them. It is for one goroutine.
type Rig struct {
	Binary, Dir string
	processes   []*Process
}

// Main runs a command's body on a rig in a temporary folder, and exits on
// failure. Without a binary it builds one from the checkout that it is run in.
func Main(binary string, body func(context.Context, *Rig) error) {
	if err := inTemporaryFolder(binary, body); err != nil {
		fmt.Fprintln(os.Stderr, "FAILED:", err)
		os.Exit(1)
	}
}

func inTemporaryFolder(binary string, body func(context.Context, *Rig) error) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	dir, err := os.MkdirTemp("", "paretogrid-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	r := &Rig{Dir: dir}
	defer r.Close()
	if binary == "" {
		binary = r.Path("paretogrid")
		build := exec.CommandContext(ctx, "go", "build", "-o", binary, "github.com/paretogrid/paretogrid/cmd/paretogrid")
		if output, err := build.CombinedOutput(); err != nil {
			return fmt.Errorf("building paretogrid: %w\n%s", err, output)
		}
	}
	if r.Binary, err = filepath.Abs(binary); err != nil {
		return err
	}
	return body(ctx, r)
}

// Path returns the full path of a file in the rig's folder.
func (r *Rig) Path(name string) string { return filepath.Join(r.Dir, name) }

// Close kills what is still running.
func (r *Rig) Close() {
	for _, p := range r.processes {
		p.Kill()
	}
}

// Start starts paretogrid with arguments that are separated by spaces.
func (r *Rig) Start(arguments string) *Process { return r.StartUnder(nil, arguments) }

// StartUnder is Start through a command that goes on to exec its arguments.
// If the process cannot start, its Wait says why.
func (r *Rig) StartUnder(wrapper []string, arguments string) *Process {
	return r.Exec(slices.Concat(wrapper, []string{r.Binary}, strings.Fields(arguments))...)
}

// Exec starts any program.
func (r *Rig) Exec(words ...string) *Process {
	p := &Process{cmd: exec.Command(words[0], words[1:]...), exited: make(chan struct{})}
	p.cmd.Dir, p.cmd.Stdout, p.cmd.Stderr = r.Dir, &p.stdout, &p.stderr
	r.processes = append(r.processes, p)
	if p.err = p.cmd.Start(); p.err != nil {
		close(p.exited)
		return p
	}
	go func() {
		p.err = p.cmd.Wait()
		close(p.exited)
	}()
	return p
}

// Same returns an error unless two result folders have the same runs and curves.
func (r *Rig) Same(first, second string) error {
	for _, name := range []string{"runs.csv", "convergence.csv"} {
		a, errA := os.ReadFile(filepath.Join(r.Dir, first, name))
		b, errB := os.ReadFile(filepath.Join(r.Dir, second, name))
		if err := errors.Join(errA, errB); err != nil {
			return err
		}
		if !bytes.Equal(a, b) {
			return fmt.Errorf("%s differs between %s and %s", name, first, second)
		}
	}
	return nil
}

// Until polls until done is true or ctx ends.
func Until(ctx context.Context, done func() bool) error {
	for !done() {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
	return nil
}

// Process is a process of a Rig.
type Process struct {
	cmd            *exec.Cmd
	stdout, stderr bytes.Buffer
	exited         chan struct{}
	err            error
}

// Pid is the process's id, or -1 if it did not start.
func (p *Process) Pid() int {
	if p.cmd.Process == nil {
		return -1
	}
	return p.cmd.Process.Pid
}

// Signal does nothing to a process that has exited.
func (p *Process) Signal(signal os.Signal) {
	if !p.Exited() {
		_ = p.cmd.Process.Signal(signal)
	}
}

// Kill is kill -9, and waits for the process to go.
func (p *Process) Kill() {
	p.Signal(os.Kill)
	<-p.exited
}

// Exited reports whether the process is gone.
func (p *Process) Exited() bool {
	select {
	case <-p.exited:
		return true
	default:
		return false
	}
}

// Wait kills the process if ctx ends first. Unless the exit code is 0, it
// returns an error that quotes the end of the process's log.
func (p *Process) Wait(ctx context.Context) error {
	select {
	case <-p.exited:
	case <-ctx.Done():
		p.Kill()
	}
	if p.err == nil {
		return nil
	}
	const quoted = 2000
	log := p.Stderr()
	return fmt.Errorf("%s: %w\n%s", strings.Join(p.cmd.Args, " "), errors.Join(ctx.Err(), p.err), log[max(0, len(log)-quoted):])
}

// State describes a process that has exited.
func (p *Process) State() *os.ProcessState { return p.cmd.ProcessState }

// Stdout is the output of a process that has exited.
func (p *Process) Stdout() string { return p.stdout.String() }

// Stderr is the log of a process that has exited.
func (p *Process) Stderr() string { return p.stderr.String() }
