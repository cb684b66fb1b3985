package engine

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// EvaluationError is an evaluation that reported an error, or gave a value that
// is not finite. It ends a run only where RejectFailures is not set.
type EvaluationError struct {
	// Number counts the run's evaluations from 1.
	Number int
	Err    error
}

func (e *EvaluationError) Error() string { return fmt.Sprintf("evaluation %d: %v", e.Number, e.Err) }
func (e *EvaluationError) Unwrap() error { return e.Err }

type fatalError struct{ error }

func (e fatalError) Unwrap() error { return e.error }

// Fatal marks a problem's error as no fault of the solution, such as a simulator
// that has died. It ends the run even with RejectFailures. Fatal(nil) is nil.
func Fatal(err error) error {
	if err == nil {
		return nil
	}
	return fatalError{err}
}

// IsFatal reports whether an error is or wraps one from Fatal.
func IsFatal(err error) bool { return errors.As(err, new(fatalError)) }

// evaluator is the only caller of a Problem. It counts evaluations, checks their
// values, and makes none past the budget or after a failure.
type evaluator struct {
	problem Problem
	// constrained and batched are the problem again, or nil if it lacks that ability.
	constrained ConstrainedProblem
	batched     BatchProblem
	constraints int

	rejectFailures                bool
	evaluations, rejected, budget int
	failure                       error

	// x, f, g and errs are the arguments of a batch.
	x, f, g rows
	errs    []error
}

func (e *evaluator) reset(problem Problem, budget int, rejectFailures bool) {
	*e = evaluator{problem: problem, budget: budget, rejectFailures: rejectFailures}
	e.batched, _ = problem.(BatchProblem)
	if constrained, ok := problem.(ConstrainedProblem); ok && constrained.Constraints() > 0 {
		e.constrained, e.constraints = constrained, constrained.Constraints()
	}
}

func (e *evaluator) done() bool        { return e.evaluations >= e.budget || e.failure != nil }
func (e *evaluator) progress() float64 { return float64(e.evaluations) / float64(e.budget) }

// evaluate reports whether s now has values. A rejected solution has the worst.
func (e *evaluator) evaluate(s *Solution) (ok bool) {
	if e.done() {
		return false
	}
	s.fill(math.NaN()) // A value that the problem leaves unwritten must not pass for one.
	if e.constrained != nil {
		return e.judge(s, e.constrained.EvaluateConstrained(s.x, s.f, s.g))
	}
	return e.judge(s, e.problem.Evaluate(s.x, s.f))
}

// evaluateAll returns the leading solutions that it could evaluate.
func (e *evaluator) evaluateAll(batch []*Solution) []*Solution {
	batch = batch[:min(len(batch), e.budget-e.evaluations)]
	if e.batched != nil && len(batch) > 1 && !e.done() {
		return e.evaluateTogether(batch)
	}
	for i, s := range batch {
		if !e.evaluate(s) {
			return batch[:i]
		}
	}
	return batch
}

func (e *evaluator) evaluateTogether(batch []*Solution) []*Solution {
	e.errs = e.errs[:0]
	for _, s := range batch {
		s.fill(math.NaN())
		e.errs = append(e.errs, nil)
	}
	e.batched.EvaluateBatch(e.x.of(batch, (*Solution).X), e.f.of(batch, (*Solution).F), e.g.of(batch, (*Solution).G), e.errs)
	for i, s := range batch {
		if !e.judge(s, e.errs[i]) {
			return batch[:i]
		}
	}
	return batch
}

// judge counts an evaluation and takes in what it gave.
func (e *evaluator) judge(s *Solution, err error) (ok bool) {
	e.evaluations++
	// The difference of a value from itself is 0, or NaN if the value is not finite.
	spoilt, violation := 0.0, 0.0
	for _, value := range s.f {
		spoilt += value - value
	}
	for _, value := range s.g {
		spoilt += value - value
		violation = min(violation+max(value, 0), math.MaxFloat64)
	}
	if err != nil || spoilt != 0 {
		return e.fail(s, err)
	}
	s.violation, s.state = violation, evaluated
	return true
}

func (e *evaluator) fail(s *Solution, err error) (rejected bool) {
	switch {
	case IsFatal(err):
		e.failure = fmt.Errorf("evaluation %d: %w", e.evaluations, err)
	case e.rejectFailures:
		e.rejected++
		s.fill(math.Inf(1))
		s.violation, s.state = math.Inf(1), evaluated
	case err != nil:
		e.failure = &EvaluationError{e.evaluations, err}
	default:
		e.failure = &EvaluationError{e.evaluations, notFinite(s)}
	}
	return e.failure == nil
}

func notFinite(s *Solution) error {
	k := 0
	for finite(s.values[k]) {
		k++
	}
	if k < len(s.f) {
		return fmt.Errorf("objective %d is %v at x = %s", k+1, s.values[k], quote(s.x))
	}
	return fmt.Errorf("constraint %d is %v at x = %s", k-len(s.f)+1, s.values[k], quote(s.x))
}

func finite(value float64) bool { return value-value == 0 }

// quote writes variables with every digit, up to a number that a message can hold.
func quote(x []float64) string {
	const most = 100
	var words []string
	for _, value := range x[:min(len(x), most)] {
		words = append(words, strconv.FormatFloat(value, 'g', -1, 64))
	}
	if len(x) > most {
		words = append(words, fmt.Sprintf("and %d more", len(x)-most))
	}
	return "[" + strings.Join(words, ", ") + "]"
}
