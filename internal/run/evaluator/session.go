package evaluator

import (
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/engine"
)

// session is a process that is ready for one run. It is an engine.ConstrainedProblem.
type session struct {
	process     *process
	name        string
	shape       engine.Shape
	constraints int
	// outlivesFailures is set if the run goes on after a failed evaluation.
	outlivesFailures bool
	// hex is set if the program takes variables as bytes, which is quicker than decimals.
	hex bool
	// count numbers the requests, so that no answer is taken for another's.
	count   uint64
	request []byte
}

func (s *session) open() error {
	objectives, dimension := strconv.Itoa(s.shape.Objectives), strconv.Itoa(len(s.shape.Lower))
	rest, err := s.process.expect([]byte("open "+objectives+" "+dimension+"\n"), "ready")
	if err != nil {
		return err
	}
	words := strings.Fields(rest)
	isUnknown := func(option string) bool { return option != "hex" && !strings.HasPrefix(option, "constraints=") }
	if len(words) < 2 || slices.ContainsFunc(words[2:], isUnknown) {
		return fmt.Errorf(`want "ready OBJECTIVES VARIABLES" and perhaps "hex" and "constraints=N", got %.*q`, quotedAnswer, "ready "+rest)
	}
	if words[0] != objectives || words[1] != dimension {
		return fmt.Errorf("the program has %.20s objectives and %.20s variables, but the sweep declares %s and %s",
			printable(words[0]), printable(words[1]), objectives, dimension)
	}
	for _, option := range words[2:] {
		if count, stated := strings.CutPrefix(option, "constraints="); stated && count != strconv.Itoa(s.constraints) {
			return fmt.Errorf("the program has constraints: %.20s, but the sweep declares %d", printable(count), s.constraints)
		}
	}
	s.hex = slices.Contains(words[2:], "hex") || s.process.can("hex")
	return nil
}

func (s *session) Shape() engine.Shape           { return s.shape }
func (s *session) Constraints() int              { return s.constraints }
func (s *session) Evaluate(x, f []float64) error { return s.EvaluateConstrained(x, f, nil) }

// EvaluateConstrained returns an engine.Fatal error unless the program itself said that the design failed.
func (s *session) EvaluateConstrained(x, f, g []float64) error {
	s.count++
	number := strconv.FormatUint(s.count, 10)
	answer, err := s.process.expect(s.encode(number, x), number)
	if err == nil {
		err = parseValues(answer, f, g)
	}
	if err == nil {
		return nil
	}
	reported := errors.As(err, new(reportedError))
	err = fmt.Errorf("problem %s: %w, at x = %s", s.name, err, quoteVariables(x))
	switch {
	case !reported:
		return engine.Fatal(s.process.fail(err))
	case s.outlivesFailures:
		return fmt.Errorf("%w%s", err, quoteTrace(s.process.trace))
	}
	return s.process.fail(err)
}

func (s *session) encode(number string, x []float64) []byte {
	request := append(append(s.request[:0], "evaluate "...), number...)
	for _, value := range x {
		request = append(request, ' ')
		if s.hex {
			var bits [8]byte
			binary.BigEndian.PutUint64(bits[:], math.Float64bits(value))
			request = hex.AppendEncode(request, bits[:])
		} else {
			request = strconv.AppendFloat(request, value, 'g', -1, 64)
		}
	}
	request = append(request, '\n')
	s.request = request
	return request
}

// otherNaN matches what C, Windows, R and Fortran write for NaN or an infinity, and Go does not read.
var otherNaN = regexp.MustCompile(`(?i)^[+-]?(nan.*|na|1\.#.*)$`)

// parseValues reads the objectives and then the constraints.
func parseValues(answer string, f, g []float64) error {
	count := 0
	for word := range strings.FieldsSeq(answer) {
		kind, into, at := "objective", f, count
		if len(g) > 0 && count >= len(f) {
			kind, into, at = "constraint", g, count-len(f)
		}
		value, err := strconv.ParseFloat(word, 64)
		if notFinite := math.IsNaN(value) || math.IsInf(value, 0); notFinite || err != nil {
			err = fmt.Errorf("%s %d is %.40q, not a finite number", kind, at+1, word)
			if notFinite || otherNaN.MatchString(word) {
				return reportedError{err}
			}
			return err
		}
		if at < len(into) {
			into[at] = value
		}
		count++
	}
	switch {
	case count == len(f)+len(g):
		return nil
	case len(g) > 0:
		return fmt.Errorf("want %d objectives and then %d constraints, got %d values", len(f), len(g), count)
	case count > len(f):
		return fmt.Errorf("want %d objectives, got %d; if the others are constraints, declare constraints: %d", len(f), count, count-len(f))
	}
	return fmt.Errorf("want %d objectives, got %d", len(f), count)
}

func quoteVariables(x []float64) string {
	if len(x) <= quotedVariables {
		return fmt.Sprint(x)
	}
	return fmt.Sprintf("%v and %d more", x[:quotedVariables], len(x)-quotedVariables)
}
