package sweep

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// declaredFront is a front file that was read.
type declaredFront struct {
	frontSummary
	objectives int
	numbers    []float64
}

// declares reports whether an entry describes a problem that an outside
// program evaluates.
func declares(entry mapping) bool {
	return entry.get("bounds").given() || entry.get("version").given() || entry.get("front").given()
}

// readDeclared returns the entry's problem, or none if it is wrong.
func (r *resolver) readDeclared(entry mapping) []problem {
	before := r.failures
	name, ok := r.readDeclaredName(entry)
	if !ok {
		return nil
	}
	version, _ := r.label(r.required(entry, "version"))
	r.required(entry, "objectives")
	lower, upper := r.readBounds(r.required(entry, "bounds"))
	if len(lower) == 1 && !entry.get("dimensions").given() && !listsPairs(entry.get("bounds")) {
		r.required(entry, "dimensions")
	}
	front := r.readFront(entry.get("front"))
	if r.failures > before {
		return nil
	}
	p := problem{front: front, declaration: &v1.Declaration{Lower: collapse(lower, upper), Upper: collapse(upper, lower)}}
	if front != nil {
		p.declaration.Front = front.numbers
	}
	p.Definition = benchmarks.Definition{
		Name: name, Version: version, Scalable: true,
		Dimension: func(int) int { return len(lower) },
		Check: func(size benchmarks.Size) error {
			switch {
			case len(lower) > 1 && size.Dimension != len(lower):
				return fmt.Errorf("has bounds for %d variables, but dimensions is %d", len(lower), size.Dimension)
			case front != nil && front.objectives != size.Objectives:
				return fmt.Errorf("has a front with %d numbers in each row", front.objectives)
			}
			return nil
		},
	}
	return []problem{p}
}

var validProblemName = regexp.MustCompile(`^[a-z][a-z0-9_.-]{0,62}$`)

func (r *resolver) readDeclaredName(entry mapping) (string, bool) {
	text, ok := r.text(r.required(entry, "name"))
	name := strings.ToLower(text)
	switch known, taken := spelling.Find(name, r.problemNames()); {
	case !ok:
	case taken:
		r.errorf(entry.place("name"), "%s is built in, so it takes no bounds, version or front; give your own problem another name", known)
	case !validProblemName.MatchString(name):
		r.errorf(entry.place("name"), "a problem's name is a letter, then up to 62 of a-z, 0-9, '_', '.' and '-'; got %s", textfile.Quote(text))
	default:
		return name, true
	}
	return "", false
}

func listsPairs(bounds field) bool {
	items := bounds.value.Content
	return bounds.value.Kind == yaml.SequenceNode && len(items) > 0 && target(items[0]).Kind == yaml.SequenceNode
}

// readBounds reads one pair for all variables, or a pair for each.
func (r *resolver) readBounds(f field) (lower, upper []float64) {
	if !f.given() {
		return nil, nil
	}
	pairs := []field{f}
	if listsPairs(f) {
		pairs = r.list(f)
	}
	if len(pairs) > maxBoundPairs {
		r.errorf(f.at, "bounds lists more pairs than the limit of %s", count(maxBoundPairs))
		return nil, nil
	}
	for _, pair := range pairs {
		if pair.value.Kind != yaml.SequenceNode || len(pair.value.Content) != 2 {
			r.errorf(pair.value, "bounds takes [lower, upper] for all variables, or a list with such a pair for each")
			return nil, nil
		}
		ends := r.numbers(pair)
		if ends == nil {
			return nil, nil
		}
		lower, upper = append(lower, ends[0]), append(upper, ends[1])
	}
	if err := (engine.Shape{Objectives: 2, Lower: lower, Upper: upper}).Validate(); err != nil {
		r.errorf(f.value, "%v", err)
	}
	return lower, upper
}

// collapse keeps one bound where all pairs are the same, so that both ways to
// write them give one key.
func collapse(bounds, others []float64) []float64 {
	if slices.Min(bounds) == slices.Max(bounds) && slices.Min(others) == slices.Max(others) {
		return bounds[:1]
	}
	return bounds
}

func (r *resolver) readFront(f field) *declaredFront {
	path, ok := r.text(f)
	if !ok {
		return nil
	}
	front, seen := r.fronts[path]
	if !seen {
		var err error
		if front, err = r.parseFront(f.value, path); err != nil {
			r.errorf(f.value, "front: %v", err)
		}
		r.fronts[path] = front
	} else if front == nil {
		r.failures++
	}
	return front
}

func (r *resolver) parseFront(at *yaml.Node, path string) (*declaredFront, error) {
	data, ok := r.source.Files[path]
	if !ok {
		return nil, fmt.Errorf("no file %s came with the sweep; a path starts from the sweep file's folder", textfile.Quote(path))
	}
	text, err := textfile.Decode(Source{Name: path}.title(), data)
	if err != nil {
		return nil, err
	}
	// A number in memory is many times its text, so count before reading. Each
	// has up to three runs of digits.
	tooMany := fmt.Errorf("%s holds more numbers than the limit of %s", text.Name, count(maxFrontNumbers))
	if digitRuns(text.Text) > 4*maxFrontNumbers {
		return nil, tooMany
	}
	file, err := pointfile.Read(text, pointfile.Objectives)
	if err != nil {
		return nil, err
	}
	if len(file.Rows)*file.Width() > maxFrontNumbers {
		return nil, tooMany
	}
	for _, note := range file.Notes {
		r.warnf(at, "front: %s", note)
	}
	points := file.Points()
	return &declaredFront{frontSummary{len(points), hypervolume.ForFront(points)}, file.Width(), slices.Concat(points...)}, nil
}

func digitRuns(text string) (runs int) {
	for range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		runs++
	}
	return runs
}
