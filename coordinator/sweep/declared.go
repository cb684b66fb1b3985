package sweep

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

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
	version, versioned := r.label(entry.get("version"))
	if !versioned {
		version = cell.NoVersion
	}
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
	p.Definition = benchmarks.Definition{
		Name: name, Version: version, Scalable: true,
		Dimension: func(int) int { return len(lower) },
		Check: func(size benchmarks.Size) error {
			switch {
			case len(lower) > 1 && size.Dimension != len(lower):
				return fmt.Errorf("has bounds for %d variables, but dimensions is %d", len(lower), size.Dimension)
			case front != nil && len(front.points[0]) != size.Objectives:
				return fmt.Errorf("has a front with %d numbers in each row", len(front.points[0]))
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
	case taken && r.catalog.Reserves(known):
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
