// Package rig is the one harness for real processes. Tests reach it through
// testenv, and the repository's checks and benchmarks through Main.
package rig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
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
// failure. Without a binary it builds one from the checkout.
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
		if err := Build(binary, ""); err != nil {
			return err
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
	p := Command{Args: words, Dir: r.Dir}.Start()
	r.processes = append(r.processes, p)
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
