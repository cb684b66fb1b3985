// Package evaluator keeps the programs of a worker's --problem flags running, and
// evaluates declared problems through them. Commands come from those flags
// alone: a sweep chooses among them by name and version.
package evaluator

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// DefaultTimeout is the Timeout for users who choose none.
const DefaultTimeout = 10 * time.Minute

// Options apply to every program of a Pool.
type Options struct {
	// Timeout is the longest wait for one answer. Zero is no limit.
	Timeout time.Duration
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
	name, version string
	command       []string
	idle          []*process
}

// Start starts the program of each NAME=COMMAND once, to learn its version.
func Start(ctx context.Context, specs []string, options Options) (*Pool, error) {
	if options.Timeout < 0 {
		return nil, badinput.Errorf("--problem-timeout must not be negative, got %v", options.Timeout)
	}
	pool := &Pool{options: options}
	if len(specs) == 0 {
		return pool, nil
	}
	var err error
	if pool.keeper, err = newKeeper(); err != nil {
		return nil, fmt.Errorf("starting the process that cleans up after --problem programs: %w", err)
	}
	for _, spec := range specs {
		if err := pool.add(ctx, spec); err != nil {
			pool.Close()
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			return nil, badinput.Errorf("--problem %s: %w", spec, err)
		}
	}
	return pool, nil
}

func (p *Pool) add(ctx context.Context, spec string) error {
	name, command, err := parseSpec(spec)
	if err != nil {
		return err
	}
	if p.find(name) != nil {
		return fmt.Errorf("there is already a --problem %s", name)
	}
	added := &program{name: name, command: command}
	first, version, err := p.launch(ctx, added)
	if err != nil {
		return err
	}
	added.version, added.idle = version, []*process{first}
	p.programs = append(p.programs, added)
	return nil
}

func (p *Pool) find(name string) *program {
	for _, program := range p.programs {
		if program.name == name {
			return program
		}
	}
	return nil
}

func (p *Pool) launch(ctx context.Context, program *program) (started *process, version string, err error) {
	started, err = startProcess(program.command, p.keeper, p.options.Timeout)
	if err != nil {
		return nil, "", err
	}
	defer context.AfterFunc(ctx, func() { started.kill(ctx.Err()) })()
	if version, err = started.greet(program.name); err != nil {
		return nil, "", started.fail(err)
	}
	return started, version, nil
}

// Offers lists the problems as NAME@VERSION.
func (p *Pool) Offers() []string {
	var offers []string
	for _, program := range p.programs {
		offers = append(offers, program.name+"@"+program.version)
	}
	return offers
}

// Open returns a declared problem for one run, which calls release once when it
// is over. Cancelling ctx ends an evaluation that is under way.
func (p *Pool) Open(ctx context.Context, instance *v1.Instance) (problem engine.Problem, release func(), err error) {
	name := instance.GetProblem()
	program := p.find(name)
	if program == nil {
		return nil, nil, fmt.Errorf("problem %s needs --problem %[1]s=COMMAND", name)
	}
	if program.version != instance.GetVersion() {
		return nil, nil, fmt.Errorf("problem %s: the sweep declares version %q, but the program has %q",
			name, instance.GetVersion(), program.version)
	}
	shape, err := declaredShape(instance)
	if err != nil {
		return nil, nil, fmt.Errorf("problem %s: %w", name, err)
	}
	for {
		taken, fresh, err := p.take(ctx, program)
		if err != nil {
			return nil, nil, fmt.Errorf("problem %s: %w", name, err)
		}
		unwatch := context.AfterFunc(ctx, func() { taken.kill(ctx.Err()) })
		opened := &session{
			process: taken, name: name, shape: shape,
			constraints: int(instance.GetConstraints()), outlivesFailures: instance.GetRejectFailures(),
		}
		if err = opened.open(); err == nil {
			return opened, func() { p.release(program, taken, unwatch()) }, nil
		}
		unwatch()
		err = taken.fail(err)
		// What befell a copy in or after an earlier run is not this run's failure.
		if fresh || ctx.Err() != nil {
			return nil, nil, fmt.Errorf("problem %s: %w", name, err)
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
	taken, version, err := p.launch(ctx, program)
	if err == nil && version != program.version {
		err = taken.fail(fmt.Errorf("the program's version changed from %q to %q; start the worker again", program.version, version))
	}
	return taken, true, err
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

func declaredShape(instance *v1.Instance) (engine.Shape, error) {
	dimension := int(instance.GetDimension())
	forEachVariable := func(bounds []float64) []float64 {
		if len(bounds) == 1 {
			return slices.Repeat(bounds, dimension)
		}
		return bounds
	}
	shape := engine.Shape{
		Objectives: int(instance.GetObjectives()),
		Lower:      forEachVariable(instance.GetDeclaration().GetLower()),
		Upper:      forEachVariable(instance.GetDeclaration().GetUpper()),
	}
	if len(shape.Lower) != dimension {
		return shape, fmt.Errorf("want bounds for %d variables, got %d", dimension, len(shape.Lower))
	}
	return shape, shape.Validate()
}
