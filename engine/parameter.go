package engine

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Parameter is a setting that belongs to one Algorithm: a number, or one of some names.
type Parameter struct {
	// Name is the key in sweep files.
	Name, Summary string
	// A number is from Least to Most. If both are zero, it is any finite number.
	Default, Least, Most float64
	// Formula stands in reports for a default that depends on the run, such as "N/10".
	// Run.Number then gives Default, which may be out of range, unless a value is set.
	Formula string
	// Whole allows only whole numbers.
	Whole bool
	// With Choices the parameter is a name, and the first is its default.
	Choices []string
}

func (p Parameter) defaultText() string {
	if len(p.Choices) > 0 {
		return p.Choices[0]
	}
	return cmp.Or(p.Formula, numberText(p.Default))
}

// clean returns a valid value in its one spelling.
func (p Parameter) clean(text string) (string, error) {
	if len(p.Choices) > 0 {
		if !slices.Contains(p.Choices, text) {
			return "", &SettingError{p.Name, "one of " + strings.Join(p.Choices, ", "), text}
		}
		return text, nil
	}
	value, err := strconv.ParseFloat(text, 64)
	want, valid := "a number", err == nil && finite(value)
	if p.Whole {
		want, valid = "a whole number", valid && value == math.Trunc(value)
	}
	if p.Least != 0 || p.Most != 0 {
		want += fmt.Sprintf(" from %s to %s", strconv.FormatFloat(p.Least, 'f', -1, 64), strconv.FormatFloat(p.Most, 'f', -1, 64))
		valid = valid && value >= p.Least && value <= p.Most
	}
	if !valid {
		return "", &SettingError{p.Name, want, text}
	}
	return numberText(value), nil
}

func numberText(value float64) string {
	if value == 0 {
		return "0" // Also for −0, so that both are one setting.
	}
	return fmt.Sprint(value)
}
