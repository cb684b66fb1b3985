// Package evaluator keeps the programs of a worker's --problem and --algorithm flags
// running. It evaluates declared problems through the first, and searches through the
// second. Commands come from those flags alone: a sweep chooses among them by name and version.
package evaluator

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// DefaultTimeout is the Timeout for users who choose none.
const DefaultTimeout = 10 * time.Minute

// Options are the options of a Pool.
type Options struct {
	// Timeout is the longest wait for one answer of a problem's program. Zero is no limit.
	Timeout time.Duration
	// Algorithms has NAME=COMMAND for each outside algorithm, and AlgorithmTimeout is their Timeout.
	Algorithms       []string
	AlgorithmTimeout time.Duration
	// Output gets each line that a program prints. It may be nil.
	Output io.Writer
	// Caller, unless nil, serves every program, and their commands are not run.
	Caller *Caller
}

// kind is what a program serves. It is also the name of the flag that gives its command.
type kind string

const (
	problemKind   kind = "problem"
	algorithmKind kind = "algorithm"
)

func (o Options) timeout(k kind) time.Duration {
	if k == algorithmKind {
		return o.AlgorithmTimeout
	}
	return o.Timeout
}

// Pool gives each run a copy of its program to itself, and keeps that for later
// runs unless it failed. It is safe for concurrent use.
type Pool struct {
	options  Options
	keeper   *keeper
	programs []*program
	// mutex guards closed and the programs' idle lists.
	mutex  sync.Mutex
	closed bool
}

type program struct {
	kind kind
	name string
	identity
	command []string
	idle    []*process
}

// Start starts the program of each NAME=COMMAND once, to learn its version and fingerprint.
func Start(ctx context.Context, problems []string, options Options) (*Pool, error) {
	if options.Output != nil {
		options.Output = &oneAtATime{writer: options.Output}
	}
	pool := &Pool{options: options}
	err := pool.addAll(ctx, problemKind, problems)
	if err == nil {
		err = pool.addAll(ctx, algorithmKind, options.Algorithms)
	}
	if err != nil {
		pool.Close()
		return nil, cmp.Or(ctx.Err(), err)
	}
	return pool, nil
}

func (p *Pool) addAll(ctx context.Context, k kind, specs []string) (err error) {
	if timeout := p.options.timeout(k); timeout < 0 {
		return badinput.Errorf("--%s-timeout must not be negative, got %v", k, timeout)
	}
	if len(specs) > 0 && p.keeper == nil && p.options.Caller == nil {
		if p.keeper, err = newKeeper(); err != nil {
			return fmt.Errorf("starting the process that cleans up after --%s programs: %w", k, err)
		}
	}
	for _, spec := range specs {
		if err := p.add(ctx, k, spec); err != nil {
			return badinput.Errorf("--%s %s: %w", k, spec, err)
		}
	}
	return nil
}

func (p *Pool) add(ctx context.Context, k kind, spec string) error {
	name, command, err := parseSpec(spec)
	if err != nil {
		return err
	}
	if p.find(k, name) != nil {
		return fmt.Errorf("there is already a --%s %s", k, name)
	}
	added := &program{kind: k, name: name, command: command}
	first, said, err := p.launch(ctx, added)
	if err != nil {
		return err
	}
	added.identity, added.idle = said, []*process{first}
	p.programs = append(p.programs, added)
	return nil
}

func (p *Pool) find(k kind, name string) *program {
	for _, program := range p.programs {
		if program.kind == k && program.name == name {
			return program
		}
	}
	return nil
}

func (p *Pool) launch(ctx context.Context, program *program) (started *process, said identity, err error) {
	if caller := p.options.Caller; caller != nil {
		started, err = caller.connect(program.kind)
	} else {
		started, err = startProcess(program, p.keeper, p.options)
	}
	if err != nil {
		return nil, said, err
	}
	defer context.AfterFunc(ctx, func() { started.kill(ctx.Err()) })()
	if said, err = started.greet(program.name); err != nil {
		return nil, said, started.fail(err)
	}
	return started, said, nil
}

// wanted returns the program that a sweep names.
func (p *Pool) wanted(k kind, name, version string) (*program, error) {
	program := p.find(k, name)
	if program == nil {
		return nil, fmt.Errorf("%s %s needs --%[1]s %[2]s=COMMAND", k, name)
	}
	if versions := program.versions(); !slices.Contains(versions, version) {
		return nil, fmt.Errorf("%s %s: the sweep declares version %q, but the program has %q", k, name, version, versions[0])
	}
	return program, nil
}

// borrow has open start a run on a copy of the program. Cancelling ctx kills that copy.
func (p *Pool) borrow(ctx context.Context, program *program, open func(*process) error) (release func(), err error) {
	for {
		taken, fresh, err := p.take(ctx, program)
		if err != nil {
			return nil, fmt.Errorf("%s %s: %w", program.kind, program.name, err)
		}
		unwatch := context.AfterFunc(ctx, func() { taken.kill(ctx.Err()) })
		taken.warn = func(text string) { cell.Warn(ctx, text) }
		if err = open(taken); err == nil {
			return func() { p.release(program, taken, unwatch()) }, nil
		}
		unwatch()
		err = taken.fail(err)
		// What befell a copy in or after an earlier run is not this run's failure.
		if fresh || ctx.Err() != nil {
			return nil, fmt.Errorf("%s %s: %w", program.kind, program.name, err)
		}
	}
}

// take returns an idle copy of the program, or else a fresh one.
func (p *Pool) take(ctx context.Context, program *program) (taken *process, fresh bool, err error) {
	p.mutex.Lock()
	closed := p.closed
	if last := len(program.idle) - 1; last >= 0 {
		taken, program.idle = program.idle[last], program.idle[:last]
	}
	p.mutex.Unlock()
	if closed {
		return nil, false, errors.New("the worker is stopping")
	}
	if taken != nil {
		return taken, false, nil
	}
	taken, said, err := p.launch(ctx, program)
	if err != nil {
		return nil, true, err
	}
	if err := program.checkCopy(said); err != nil {
		return nil, true, taken.fail(err)
	}
	return taken, true, nil
}

func (p *Pool) release(program *program, used *process, uncancelled bool) {
	p.mutex.Lock()
	keep := uncancelled && !p.closed && used.alive()
	if keep {
		program.idle = append(program.idle, used)
	}
	p.mutex.Unlock()
	if !keep {
		used.stop()
	}
}

// Close stops every program. Call it once the runs are over.
func (p *Pool) Close() {
	var stopping sync.WaitGroup
	p.mutex.Lock()
	wasClosed := p.closed
	p.closed = true
	for _, program := range p.programs {
		for _, idle := range program.idle {
			stopping.Go(idle.stop)
		}
		program.idle = nil
	}
	p.mutex.Unlock()
	stopping.Wait()
	if p.keeper != nil && !wasClosed {
		p.keeper.close()
	}
}
