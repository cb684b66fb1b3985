package rig

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// Command is a program with its arguments, and additions to its environment.
type Command struct {
	Args, Env []string
	// Dir is empty for the current folder.
	Dir, Stdin string
}

// Start starts the command. If it cannot start, the process's Wait says why.
func (c Command) Start() *Process {
	p := &Process{cmd: exec.Command(c.Args[0], c.Args[1:]...), exited: make(chan struct{})}
	p.cmd.Dir, p.cmd.Env = c.Dir, append(os.Environ(), c.Env...)
	p.cmd.Stdin, p.cmd.Stdout, p.cmd.Stderr = strings.NewReader(c.Stdin), &p.stdout, &p.stderr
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

// Run waits for the command. Its error quotes the end of the command's log.
func (c Command) Run() (stdout []byte, state *os.ProcessState, err error) {
	p := c.Start()
	err = p.Wait(context.Background())
	return p.stdout.Bytes(), p.State(), err
}

// Process is a started Command.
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
