package engine

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// settingField reads and writes one field of Settings as text.
type settingField struct {
	want    string
	numeric bool
	choices []string
	// format writes a number as get would.
	format func(float64) string
	get    func(*Settings) string
	set    func(*Settings, string) (ok bool)
}

// numberRange is the values that a numeric setting may have.
type numberRange[T int | float64] struct {
	want  string
	parse func(text string) (value T, ok bool)
}

func numberUpTo(most float64) numberRange[float64] {
	want := "a number from 0 to " + strconv.FormatFloat(most, 'f', -1, 64)
	return numberRange[float64]{want, func(text string) (float64, bool) {
		value, err := strconv.ParseFloat(text, 64)
		// Abs turns −0 into 0, so that both are one setting.
		return math.Abs(value), err == nil && value >= 0 && value <= most
	}}
}

func wholeFrom(least int) numberRange[int] {
	return numberRange[int]{fmt.Sprintf("a whole number of at least %d", least), func(text string) (int, bool) {
		value, err := strconv.ParseFloat(text, 64)
		if err != nil || value != math.Trunc(value) || value < float64(least) || value > math.MaxInt32 {
			return 0, false
		}
		return int(value), true
	}}
}

func plain[T int | float64](at func(*Settings) *T, valid numberRange[T]) settingField {
	return settingField{
		want:    valid.want,
		numeric: true,
		format:  func(value float64) string { return fmt.Sprint(T(value)) },
		get:     func(s *Settings) string { return fmt.Sprint(*at(s)) },
		set: func(s *Settings, text string) bool {
			value, ok := valid.parse(text)
			if ok {
				*at(s) = value
			}
			return ok
		},
	}
}

func number(at func(*Settings) *float64, most float64) settingField {
	return plain(at, numberUpTo(most))
}

// optional is a field that may be nil. Setting it replaces the pointer, which
// copies of the Settings may share.
func optional[T int | float64](at func(*Settings) **T, valid numberRange[T]) settingField {
	field := plain(func(s *Settings) *T {
		*at(s) = new(T)
		return *at(s)
	}, valid)
	field.get = func(s *Settings) string {
		if *at(s) == nil {
			return ""
		}
		return fmt.Sprint(**at(s))
	}
	return field
}

// toggle is a field that is false or true, under these names.
func toggle(at func(*Settings) *bool, off, on string) settingField {
	return settingField{
		want:    "one of " + off + ", " + on,
		choices: []string{off, on},
		get: func(s *Settings) string {
			if *at(s) {
				return on
			}
			return off
		},
		set: func(s *Settings, text string) bool {
			ok := text == off || text == on
			if ok {
				*at(s) = text == on
			}
			return ok
		},
	}
}

// choice is a field that holds one of the choices, or any name without them.
func choice[T ~string](at func(*Settings) *T, choices ...T) settingField {
	field := settingField{
		want: "a name",
		get:  func(s *Settings) string { return string(*at(s)) },
		set: func(s *Settings, text string) bool {
			ok := slices.Contains(choices, T(text)) || len(choices) == 0 && text != ""
			if ok {
				*at(s) = T(text)
			}
			return ok
		},
	}
	for _, c := range choices {
		field.choices = append(field.choices, string(c))
	}
	if len(choices) > 0 {
		field.want = "one of " + strings.Join(field.choices, ", ")
	}
	return field
}
