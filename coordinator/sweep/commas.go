package sweep

import (
	"regexp"
	"slices"

	"go.yaml.in/yaml/v3"
)

var digits = regexp.MustCompile(`^-?\d+$`)

// commaInNumber finds the likes of [0,5, 1] and [10,000], which YAML splits.
func commaInNumber(items []*yaml.Node) *yaml.Node {
	var tight *yaml.Node
	spaced := false
	for i := 1; i < len(items); i++ {
		left, right := items[i-1], items[i]
		switch {
		case left.Line != right.Line:
		case right.Column > left.Column+len(left.Value)+1:
			spaced = true
		case !digits.MatchString(left.Value) || !digits.MatchString(right.Value):
		case len(right.Value) > 1 && right.Value[0] == '0':
			return left
		case tight == nil:
			tight = left
		}
	}
	if spaced {
		return tight
	}
	return nil
}

// wholeKeys take no fractions, so a comma in their numbers could only group thousands.
var wholeKeys = []string{"objectives", "dimensions", "population", "evaluations"}

// warnOfCommaInNumber speaks up for [0,5] and [2,500], which are valid lists but
// may each be meant as one number.
func (d *diagnostics) warnOfCommaInNumber(f field) {
	// A pair of bounds cannot be one number.
	if f.value.Style&yaml.FlowStyle == 0 || f.key == "bounds" {
		return
	}
	for i, right := range f.value.Content[1:] {
		left := f.value.Content[i]
		tight := left.Line == right.Line && right.Column == left.Column+len(left.Value)+1
		if !tight || !digits.MatchString(left.Value) || !digits.MatchString(right.Value) || right.Value[0] == '-' {
			continue
		}
		one := left.Value + "." + right.Value
		if slices.Contains(wholeKeys, f.key) {
			if len(left.Value) > 3 || len(right.Value) != 3 {
				continue
			}
			one = left.Value + right.Value
		}
		d.warnf(left, "%s: %.20s,%.20s is read as two values; put a space after the comma, or write %.41s for one", f.key, left.Value, right.Value, one)
		return
	}
}
