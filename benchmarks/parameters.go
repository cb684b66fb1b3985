package benchmarks

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// parameter is a whole number that, beside the size, chooses among the forms of a problem. All have the same front.
type parameter struct {
	name, summary string
	byDefault     func(objectives int) int
	// apply changes a definition to that form, or refuses the value.
	apply func(d *Definition, objectives, value int) error
}

// Parameters has a summary of each of the problem's parameters, by its name.
func (d Definition) Parameters() map[string]string {
	summaries := map[string]string{}
	for _, p := range d.parameters {
		summaries[p.name] = p.summary
	}
	return summaries
}

// With returns the problem with these values of its Parameters, which is valid for that
// number of objectives only. It also returns the values that are not the defaults, each in one spelling.
func (d Definition) With(objectives int, values map[string]string) (_ Definition, changes map[string]string, err error) {
	const most = 100_000
	for _, name := range slices.Sorted(maps.Keys(values)) {
		at := slices.IndexFunc(d.parameters, func(p parameter) bool { return p.name == name })
		if len(d.parameters) == 0 {
			return d, nil, fmt.Errorf("%s has no parameters", d.Name)
		} else if at < 0 {
			return d, nil, fmt.Errorf("%s has no parameter %s, only %q", d.Name, textfile.Quote(name), slices.Sorted(maps.Keys(d.Parameters())))
		}
		value, err := strconv.ParseFloat(values[name], 64)
		if err != nil || value != math.Trunc(value) || value < 1 || value > most {
			return d, nil, fmt.Errorf("%s of %s must be a whole number from 1 to %d, got %s", name, d.Name, most, textfile.Quote(values[name]))
		}
		if int(value) == d.parameters[at].byDefault(objectives) {
			continue
		}
		if err := d.parameters[at].apply(&d, objectives, int(value)); err != nil {
			return d, nil, fmt.Errorf("%s with %d objectives %w", d.Name, objectives, err)
		}
		if changes == nil {
			changes = map[string]string{}
		}
		changes[name] = strconv.Itoa(int(value))
	}
	return d, changes, nil
}
