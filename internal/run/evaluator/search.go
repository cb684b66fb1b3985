package evaluator

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/paretogrid/paretogrid/engine"
)

// idleMessages is how many messages in a row may evaluate nothing, however long they take.
const idleMessages = 100

var errUnfinished = errors.New("the run ended before its algorithm did")

// search is an outside program's algorithm in one run. It is an engine.Strategy.
// docs/own-algorithms.md specifies the protocol.
type search struct {
	name    string
	process *process
	timeout time.Duration
	// mostMembers bounds a reported population.
	mostMembers int
	run         *engine.Run
	ledger      *ledger
	bounds      bounds

	// population is the one reported last, and spare is memory for solutions.
	population, spare []*engine.Solution
	// waiting is a batch that was read to learn that a generation was not the last.
	waiting *message
	// reply and values are memory for answering a batch.
	reply  []byte
	values []float64
	// over is set once the program has said "done", and so is fit for another run.
	over bool
}

// Step follows the program until it has reported and then asks for more evaluations, or is done.
func (s *search) Step() ([]*engine.Solution, error) {
	err := s.follow()
	switch {
	case err == nil && s.over:
		return s.population, engine.ErrStop
	case err == nil:
		return s.population, nil
	}
	return nil, s.process.fail(fmt.Errorf("algorithm %s, after %d evaluations: %w", s.name, s.run.Evaluations(), err))
}

func (s *search) follow() error {
	reported, idle, idleSince := false, 0, time.Now()
	for {
		m, err := s.next()
		if err != nil {
			return err
		}
		evaluates := m.verb == "evaluate" && m.count > 0 && !s.run.Done()
		switch {
		case m.verb == "done":
			if len(s.population) == 0 {
				return errors.New("the program ended the run without reporting a population")
			}
			s.over = true
			return nil
		case m.verb == "report":
			reported, err = true, s.report(m)
		case m.verb == "log":
			err = s.run.Log(m.name, m.value)
		case m.verb == "weights":
			s.sendWeights()
		case evaluates && reported:
			s.waiting = &m
			return nil
		default:
			err = s.evaluate(m)
		}
		m.release()
		if err != nil {
			return err
		}
		if idle++; evaluates {
			idle, idleSince = 0, time.Now()
		} else if idle > idleMessages && s.timeout > 0 && time.Since(idleSince) > s.timeout {
			return fmt.Errorf("the program has gone on for %v (--algorithm-timeout) without evaluating anything or being done", s.timeout)
		}
	}
}

func (s *search) next() (message, error) {
	if waiting := s.waiting; waiting != nil {
		s.waiting = nil
		return *waiting, nil
	}
	return s.process.readMessage(len(s.run.Shape.Lower))
}

// evaluate answers a batch, as far as the budget allows.
func (s *search) evaluate(m message) error {
	// Slices of the batch keep memory small, and in the cache.
	const slice = 128
	allowed := min(m.count, s.run.Budget-s.run.Evaluations())
	s.reply = append(strconv.AppendInt(append(s.reply[:0], "values "...), int64(allowed), 10), '\n')
	var evaluated []*engine.Solution
	for first := 0; first < allowed; first += slice {
		s.ledger.add(evaluated)
		size := min(slice, allowed-first)
		for len(s.spare) < size {
			s.spare = append(s.spare, s.run.Blank())
		}
		evaluated = s.spare[:size]
		for i, solution := range evaluated {
			copyRow(solution.X(), m.row(first+i))
			if err := s.bounds.fit(solution.X()); err != nil {
				return fmt.Errorf("in row %d of a batch, %w", first+i+1, err)
			}
		}
		if _, err := s.run.Evaluate(evaluated...); err != nil {
			return err
		}
		for _, solution := range evaluated {
			s.values = append(append(s.values[:0], solution.F()...), solution.G()...)
			s.reply = appendValues(s.reply, s.values, m.binary)
		}
	}
	s.process.send(s.reply)
	// The program need not wait for the last slice to be remembered.
	s.ledger.add(evaluated)
	return nil
}

func (s *search) sendWeights() {
	weights := s.run.Weights()
	s.reply = fmt.Appendf(s.reply[:0], "weights %d\n", len(weights))
	for _, vector := range weights {
		s.reply = appendLine(s.reply, vector)
	}
	s.process.send(s.reply)
}

func appendValues(out []byte, values []float64, asBytes bool) []byte {
	if !asBytes {
		return appendLine(out, values)
	}
	for _, value := range values {
		out = binary.LittleEndian.AppendUint64(out, math.Float64bits(value))
	}
	return out
}

func (s *search) report(m message) error {
	if m.count == 0 || m.count > s.mostMembers {
		return fmt.Errorf("a population has from 1 to %d solutions, but the program reports %d", s.mostMembers, m.count)
	}
	for len(s.population) < m.count {
		s.population = append(s.population, s.ledger.blank())
	}
	s.ledger.recycle(s.population[m.count:])
	s.population = s.population[:m.count]
	for i, member := range s.population {
		copyRow(member.X(), m.row(i))
		if s.bounds.moved {
			_ = s.bounds.fit(member.X()) // A row that does not fit was never evaluated.
		}
		if !s.ledger.recall(member) {
			return fmt.Errorf("row %d of a reported population %s: x = %s", i+1, s.ledger.whyUnknown(), quoteVariables(member.X()))
		}
	}
	return nil
}
