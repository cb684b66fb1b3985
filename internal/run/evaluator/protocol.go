package evaluator

import (
	"encoding/binary"
	"encoding/hex"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/engine"
)

// docs/own-problems.md specifies the protocol.
const protocolVersion = "1"

const (
	maxVersion      = 100
	quotedAnswer    = 500
	quotedVariables = 30
)

// expect sends a request and returns what follows the answer's first word.
func (p *process) expect(request []byte, want string) (string, error) {
	answer, err := p.ask(request)
	if err != nil {
		return "", err
	}
	answer = strings.TrimSpace(answer)
	switch word, rest := cutWord(answer); word {
	case want:
		return rest, nil
	case "error":
		return "", fmt.Errorf("the program says: %.*s", quotedAnswer, printable(rest))
	default:
		return "", fmt.Errorf("want the answer %q, got %.*q", marker+want+" ...", quotedAnswer, marker+answer)
	}
}

func cutWord(text string) (word, rest string) {
	end := strings.IndexAny(text, " \t")
	if end < 0 {
		return text, ""
	}
	return text[:end], strings.TrimSpace(text[end:])
}

// greet reads the program's first answer, and returns the problem's version.
func (p *process) greet(name string) (string, error) {
	rest, err := p.expect(nil, "hello")
	if err != nil {
		return "", err
	}
	protocol, rest := cutWord(rest)
	served, version := cutWord(rest)
	switch {
	case protocol != protocolVersion:
		return "", fmt.Errorf("the program speaks protocol %.20q, and this release speaks %q", protocol, protocolVersion)
	case !strings.EqualFold(served, name):
		return "", fmt.Errorf("the program serves the problem %.80q, not %q", served, name)
	case version == "" || len(version) > maxVersion || printable(version) != version:
		return "", fmt.Errorf("the program must name a version of up to %d bytes of text, got %.*q", maxVersion, maxVersion, version)
	}
	return version, nil
}

// session is a process that is ready for one run. It is an engine.Problem.
type session struct {
	process *process
	name    string
	shape   engine.Shape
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
	s.hex = len(words) == 3 && words[2] == "hex"
	if len(words) != 2 && !s.hex {
		return fmt.Errorf(`want "ready OBJECTIVES VARIABLES" and perhaps "hex", got %.*q`, quotedAnswer, "ready "+rest)
	}
	if words[0] != objectives || words[1] != dimension {
		return fmt.Errorf("the program has %.20s objectives and %.20s variables, but the sweep declares %s and %s",
			printable(words[0]), printable(words[1]), objectives, dimension)
	}
	return nil
}

func (s *session) Shape() engine.Shape { return s.shape }

func (s *session) Evaluate(x, f []float64) error {
	s.count++
	number := strconv.FormatUint(s.count, 10)
	answer, err := s.process.expect(s.encode(number, x), number)
	if err == nil {
		err = parseObjectives(answer, f)
	}
	if err != nil {
		return s.process.fail(fmt.Errorf("problem %s: %w, at x = %s", s.name, err, quoteVariables(x)))
	}
	return nil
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

func parseObjectives(answer string, f []float64) error {
	count := 0
	for word := range strings.FieldsSeq(answer) {
		value, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
			return fmt.Errorf("objective %d is %.40q, not a finite number", count+1, word)
		}
		if count < len(f) {
			f[count] = value
		}
		count++
	}
	if count != len(f) {
		return fmt.Errorf("want %d objectives, got %d", len(f), count)
	}
	return nil
}

func quoteVariables(x []float64) string {
	if len(x) <= quotedVariables {
		return fmt.Sprint(x)
	}
	return fmt.Sprintf("%v and %d more", x[:quotedVariables], len(x)-quotedVariables)
}
