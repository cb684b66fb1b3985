package evaluator

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// programSeeds bounds a program's seed to what every language's generator takes.
// NumPy's legacy one and MATLAB's stop at 2³², and R's at 2³¹.
const programSeeds = 1 << 31

// OpenAlgorithm returns a cell's outside algorithm for one run, which calls release
// once when it is over. Cancelling ctx ends the program.
func (p *Pool) OpenAlgorithm(ctx context.Context, work *v1.Cell) (algorithm engine.Algorithm, release func(), err error) {
	program, err := p.wanted(algorithmKind, work.GetAlgorithm(), work.GetAlgorithmVersion())
	if err != nil {
		return algorithm, nil, err
	}
	s := &search{name: program.name, timeout: p.options.AlgorithmTimeout, mostMembers: cell.MaxMembers(work)}
	giveBack := func() {}
	// It has no Version, since a search makes the checks that one would turn on.
	algorithm = engine.Algorithm{Name: program.name, New: func(run *engine.Run) (engine.Strategy, error) {
		start, err := startRequest(run, work.GetParameters())
		if err != nil {
			return nil, err
		}
		if s.ledger, err = newLedger(run); err != nil {
			return nil, err
		}
		s.run, s.bounds = run, newBounds(run.Shape)
		returnProcess, err := p.borrow(ctx, program, func(taken *process) error {
			s.process = taken
			_, err := taken.expect(start, "ready")
			return err
		})
		if err != nil {
			return nil, err
		}
		giveBack = func() {
			if !s.over {
				_ = s.process.fail(errUnfinished)
			}
			returnProcess()
		}
		return s, nil
	}}
	return algorithm, func() { giveBack() }, nil
}

func startRequest(run *engine.Run, parameters map[string]string) ([]byte, error) {
	values := map[string]json.RawMessage{}
	for name, value := range parameters {
		values[name] = json.RawMessage(value)
	}
	object, err := json.Marshal(values)
	if err != nil {
		return nil, fmt.Errorf("the parameters are not JSON: %w", err)
	}
	request := fmt.Appendf(nil, "start %d %d %d %d %d %d\n",
		run.Shape.Objectives, len(run.Shape.Lower), run.Constraints, run.Population, run.Budget, run.Seed%programSeeds)
	request = appendLine(append(request, "lower "...), run.Shape.Lower)
	request = appendLine(append(request, "upper "...), run.Shape.Upper)
	return fmt.Appendf(request, "parameters %s\n", object), nil
}

// appendLine writes decimals that read back as the exact values. +Inf is "Infinity",
// the one spelling that C, Python, Java, JavaScript, Julia and R all read.
func appendLine(out []byte, values []float64) []byte {
	for _, value := range values {
		if value > math.MaxFloat64 {
			out = append(out, "Infinity "...)
		} else {
			out = append(strconv.AppendFloat(out, value, 'g', -1, 64), ' ')
		}
	}
	return append(out[:len(out)-1], '\n')
}
