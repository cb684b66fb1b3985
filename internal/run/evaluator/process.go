package evaluator

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/paretogrid/paretogrid/internal/run/awake"
)

// exitGrace is how long a program may take to exit once it has no more to do.
const exitGrace = 2 * time.Second

// process is one running copy of a program, with all that it has started. But
// for kill, its methods belong to one goroutine at a time.
type process struct {
	stdin          io.WriteCloser
	stdout, stderr tail
	// answers is closed when stdout ends.
	answers chan answer
	kind    kind
	timeout time.Duration
	// shared is memory that an algorithm's program may put its rows in, or is nil.
	shared []byte
	// agreed has the abilities that both the program and the worker have named.
	agreed []string
	// warn takes the warnings of the run that has the process. It may be nil.
	warn func(text string)
	// trace came with the last answer, and is empty unless that was an error.
	trace []byte

	// The time-out has a goroutine of its own.
	printsStack, overdue atomic.Bool
	id                   int

	// kill ends the process and its descendants, and closes killed.
	kill   func(cause error)
	killed context.Context
	// exited is closed once the process is gone and its output is read.
	exited chan struct{}
	state  *os.ProcessState
}

func startProcess(of *program, keeper *keeper, options Options) (*process, error) {
	k, command := of.kind, of.command
	p := &process{kind: k, answers: make(chan answer, 1), exited: make(chan struct{}), timeout: options.timeout(k)}
	// Wait would close the pipe of Cmd.StdoutPipe before its last lines are read.
	output, outputEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer outputEnd.Close()
	errorOutput, errorOutputEnd, err := os.Pipe()
	if err != nil {
		output.Close()
		return nil, err
	}
	defer errorOutputEnd.Close()
	closeOutputs := func() {
		output.Close()
		errorOutput.Close()
	}

	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout, cmd.Stderr, cmd.Env = outputEnd, errorOutputEnd, append(environment(), "PARETOGRID_SERVING="+string(k))
	if k == algorithmKind {
		// Without it, the program sends its rows through stdout.
		if file, err := p.shareMemory(); err == nil {
			defer file.Close()
			cmd.ExtraFiles = []*os.File{file}
		}
	}
	if p.stdin, err = cmd.StdinPipe(); err != nil {
		closeOutputs()
		return nil, err
	}
	killFamily, err := keeper.start(cmd)
	if err != nil {
		p.stdin.Close()
		closeOutputs()
		return nil, err
	}
	p.id, killFamily = cmd.Process.Pid, sync.OnceFunc(killFamily)
	label := fmt.Sprintf("%s[%d]: ", of.name, p.id)
	p.stdout.echo, p.stderr.echo = newEcho(options.Output, label), newEcho(options.Output, label)
	p.killed, p.kill = context.WithCancelCause(context.Background())
	context.AfterFunc(p.killed, killFamily)

	var readers sync.WaitGroup
	readers.Go(func() { p.readAnswers(output) })
	readers.Go(func() { _, _ = io.Copy(&p.stderr, errorOutput) })
	go func() {
		defer close(p.exited)
		_ = cmd.Wait() // The state says all that its error would.
		p.state = cmd.ProcessState
		killFamily()
		// A descendant that left the family could hold the pipes open for ever.
		giveUp := time.AfterFunc(exitGrace, closeOutputs)
		readers.Wait()
		p.stderr.echo.flush()
		giveUp.Stop()
		closeOutputs()
	}()
	return p, nil
}

// ask sends a request, if there is one, and waits for the next answer.
func (p *process) ask(request []byte) (string, error) {
	next, err := p.receive(request)
	return next.text, err
}

// send is for a request whose answer can wait.
func (p *process) send(request []byte) {
	if p.timeout > 0 {
		defer awake.AfterFunc(p.timeout, p.timeOut).Stop()
	}
	_, _ = p.stdin.Write(request) // The next receive says what has become of the program.
}

// receive is ask for an answer that may bring bytes.
func (p *process) receive(request []byte) (answer, error) {
	if p.timeout > 0 {
		defer awake.AfterFunc(p.timeout, p.timeOut).Stop()
	}
	if len(request) > 0 {
		// A program that has stopped reading soon exits or runs out of time.
		_, _ = p.stdin.Write(request)
	}
	p.trace = nil
	select {
	case next, open := <-p.answers:
		if p.overdue.Load() {
			<-p.killed.Done()
		} else if open {
			p.heed(next.remarks)
			return next, nil
		}
	case <-p.killed.Done():
	}
	p.awaitExit()
	p.awaitPreemption()
	if cause := context.Cause(p.killed); cause != nil {
		return answer{}, cause
	}
	return answer{}, p.crash(fmt.Errorf("the program ended without answering (%s)", p.state))
}

func (p *process) heed(heard *remarks) {
	if heard == nil {
		return
	}
	p.trace = heard.trace
	for _, warning := range heard.warnings {
		if p.warn != nil {
			p.warn(warning)
		}
	}
}

func (p *process) timeOut() {
	p.overdue.Store(true)
	if p.printsStack.Load() && p.alive() {
		p.stderr.awaitWords(func() { askForStack(p.id) })
	}
	p.kill(p.crash(fmt.Errorf("the program gave no answer within %v (--%s-timeout)", p.timeout, p.kind)))
}

func (p *process) awaitExit() {
	select {
	case <-p.exited:
	case <-time.After(exitGrace):
		p.kill(p.crash(errors.New("the program closed its stdout")))
		<-p.exited
	}
}

// awaitPreemption gives the worker time to cancel the run. A scheduler sends
// SIGTERM to every process of a job, and being preempted is no failure.
func (p *process) awaitPreemption() {
	if p.state == nil { // It is in the caller.
		return
	}
	status, ok := p.state.Sys().(syscall.WaitStatus)
	if ok && (status.Signal() == syscall.SIGTERM || status.ExitStatus() == 128+int(syscall.SIGTERM)) {
		select {
		case <-p.killed.Done():
		case <-time.After(exitGrace):
		}
	}
}

// stop asks the program to exit, by ending its input, and kills it if it does not.
func (p *process) stop() {
	p.stdin.Close()
	p.awaitExit()
}

// fail ends the process, whose state is now unknown, and adds its last words to err.
func (p *process) fail(err error) error {
	p.kill(err)
	<-p.exited
	return fmt.Errorf("%w%s%s%s", err, quoteTrace(p.trace), p.stdout.quote("stdout"), p.stderr.quote("stderr"))
}

func (p *process) alive() bool {
	select {
	case <-p.killed.Done():
		return false
	case <-p.exited:
		return false
	default:
		return true
	}
}
