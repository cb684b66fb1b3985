package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// mostDoubted failures in a row are followed by a control, which gets controlTries.
	mostDoubted  = 4
	controlTries = 3
	// mostBlindCrashes designs may crash before any is known to succeed. Each may cost two time-outs.
	mostBlindCrashes = 10
)

const erraticWarning = "A design that had succeeded failed, and then succeeded again. So failures do not depend on the design alone, " +
	"and good designs may have been rejected."

// guard tells a bad design from a bad machine, for a run that rejects failures. A failure
// is in doubt until a later evaluation succeeds. If none comes soon, the guard evaluates a
// control: a design that is known to succeed. If that fails too, so does the run.
// The search sees no control, and its budget pays for none.
type guard struct {
	engine.Problem
	ctx      context.Context
	instance *v1.Instance
	// open starts the problem anew after a crash, and release ends the present one.
	open     func() (engine.Problem, func(), error)
	release  func()
	rejected func(*v1.Instance, error)

	// control is this run's latest success. controls has one of each cell.FunctionKey, from any run.
	control  []float64
	controls *sync.Map
	function cell.FunctionKey

	// doubted counts the failures since the last success, and crashes those of the run that were crashes.
	doubted, crashes int
	// firstError is that of the first doubted failure, and suspect the first of their designs that did not crash.
	firstError error
	suspect    []float64
}

// rejectedCrash is the failed evaluation of a design that has crashed twice. It hides that the cause was fatal.
type rejectedCrash struct{ error }

// guarded opens a user's problem, behind a guard if its failures are rejected.
func (r *Runner) guarded(ctx context.Context, instance *v1.Instance, open func() (engine.Problem, func(), error)) (engine.Problem, func(), error) {
	problem, release, err := open()
	if err != nil || !instance.GetRejectFailures() {
		return problem, release, err
	}
	g := &guard{
		Problem: problem, ctx: ctx, instance: instance, open: open, release: release, rejected: r.options.Rejected,
		controls: &r.controls, function: cell.FunctionOf(instance),
	}
	if _, ok := problem.(engine.BatchProblem); ok {
		return batchGuard{g}, func() { g.release() }, nil
	}
	return g, func() { g.release() }, nil
}

// guardOf returns nil for a problem that has none.
func guardOf(problem engine.Problem) *guard {
	if batched, ok := problem.(batchGuard); ok {
		return batched.guard
	}
	g, _ := problem.(*guard)
	return g
}

func (g *guard) Constraints() int { return constraintsOf(g.Problem) }

func (g *guard) Evaluate(x, f []float64) error { return g.EvaluateConstrained(x, f, nil) }

func (g *guard) EvaluateConstrained(x, f, c []float64) error {
	err := g.survive(x, f, c)
	if engine.IsFatal(err) {
		return err
	}
	return cmp.Or(engine.Fatal(g.note(x, f, c, err)), engine.Fatal(g.checkIfDue(err)), err)
}

func (g *guard) outlives(err error) bool {
	return err != nil && g.instance.GetRejectCrashes() && errors.As(err, new(cell.Crash)) && g.ctx.Err() == nil
}

func (g *guard) restart() error {
	g.release()
	g.release = func() {}
	problem, release, err := g.open()
	if err != nil {
		return engine.Fatal(fmt.Errorf("starting the program again after a crash: %s", err.Error()))
	}
	g.Problem, g.release = problem, release
	return nil
}

// survive evaluates a design. If crashes are rejected, it gives it a second try on a fresh program.
func (g *guard) survive(x, f, c []float64) (err error) {
	for range 2 {
		if err = evaluate(g.Problem, x, f, c); !g.outlives(err) {
			return err
		}
		if err := g.restart(); err != nil {
			return err
		}
	}
	if g.crashes++; g.rejected != nil {
		g.rejected(g.instance, err)
	}
	return rejectedCrash{err}
}

// failureOf returns why an evaluation failed, or nil.
func failureOf(f, c []float64, err error) error {
	if err == nil && (!allFinite(f) || !allFinite(c)) {
		return errors.New("a value is not a finite number")
	}
	return err
}

// note takes in an evaluation that did not end the run. Its error does.
func (g *guard) note(x, f, c []float64, err error) error {
	if err = failureOf(f, c, err); err != nil {
		g.doubted, g.firstError = g.doubted+1, cmp.Or(g.firstError, err)
		if len(g.suspect) == 0 && !errors.As(err, new(rejectedCrash)) {
			g.suspect = append(g.suspect, x...)
		}
		return nil
	}
	// With no control to go by, the machine may have been broken until now.
	if g.control == nil && g.doubted >= mostDoubted && len(g.suspect) > 0 {
		if err := g.probe(g.suspect); err == nil {
			return fmt.Errorf("the first %d evaluations failed through no fault of their designs, as one now succeeds: %s", g.doubted, g.firstError.Error())
		} else if engine.IsFatal(err) {
			return err
		}
	}
	g.trust()
	g.succeeds(x)
	return nil
}

func (g *guard) trust() { g.doubted, g.firstError, g.suspect = 0, nil, g.suspect[:0] }

// succeeds makes a design the control.
func (g *guard) succeeds(x []float64) {
	if g.control == nil {
		g.controls.Store(g.function, slices.Clone(x))
	}
	g.control = append(g.control[:0], x...)
}

// probe evaluates a design for the guard's own sake.
func (g *guard) probe(x []float64) error {
	f, c := make([]float64, g.instance.GetObjectives()), make([]float64, g.instance.GetConstraints())
	return failureOf(f, c, evaluate(g.Problem, slices.Clone(x), f, c))
}

// checkIfDue follows a call, whose last error is given.
func (g *guard) checkIfDue(last error) error {
	if g.doubted == 0 || g.doubted < mostDoubted && !errors.As(last, new(rejectedCrash)) {
		return nil
	}
	return g.check(g.crashes >= mostBlindCrashes)
}

// check evaluates a control. Without one, the failures stay in doubt, or if it must decide they end the run.
func (g *guard) check(mustDecide bool) (err error) {
	control := g.control
	if control == nil {
		shared, _ := g.controls.Load(g.function)
		control, _ = shared.([]float64)
	}
	if control == nil && mustDecide {
		return fmt.Errorf("%s; the first error: %s", cell.NoSuccess, g.firstError.Error())
	} else if control == nil {
		return nil
	}
	for try := 0; try < controlTries && !engine.IsFatal(err); try++ {
		if err = g.probe(control); err == nil {
			if try > 0 {
				cell.Warn(g.ctx, erraticWarning)
			}
			g.trust()
			return nil
		}
	}
	return fmt.Errorf("a design that had succeeded now fails, so the machine is at fault: %s", err.Error())
}

type batchGuard struct{ *guard }

// EvaluateBatch ends a run at the batch's first row, so that none of the batch is recorded.
func (g batchGuard) EvaluateBatch(x, f, c [][]float64, errs []error) {
	g.Problem.(engine.BatchProblem).EvaluateBatch(x, f, c, errs)
	// Any of the designs that got no answer may be the one that crashes, so each is tried alone.
	if first := slices.IndexFunc(errs, engine.IsFatal); first >= 0 && g.outlives(errs[first]) {
		errs[first] = g.restart()
		for i := first; i < len(x) && !engine.IsFatal(errs[max(first, i-1)]); i++ {
			errs[i] = g.survive(x[i], f[i], c[i])
		}
	}
	var verdict error
	for i := 0; i < len(x) && verdict == nil; i++ {
		if engine.IsFatal(errs[i]) {
			return
		}
		verdict = g.note(x[i], f[i], c[i], errs[i])
	}
	if verdict == nil {
		verdict = g.checkIfDue(errs[len(errs)-1])
	}
	errs[0] = cmp.Or(engine.Fatal(verdict), errs[0])
}
