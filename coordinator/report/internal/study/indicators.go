package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// loss turns a value into one that is better the lower it is.
func (i Indicator) loss(value float64) float64 {
	if i.Maximised {
		return -value
	}
	return value
}

func (s *Study) findIndicators() error {
	names, err := s.offeredIndicators()
	if err != nil {
		return err
	}
	maximised, err := s.givenDirections(names)
	if err != nil {
		return err
	}
	chosen, err := choose("indicator", s.Options.Indicators, names)
	if err != nil {
		wanted := strings.Join(s.Options.Indicators, ",")
		if _, unmeasurable := ours.Choose(strings.Split(wanted, ",")); unmeasurable == nil && !s.Options.rescores() {
			return badinput.Errorf("the inputs have only %s; --rescore %s measures that from their final populations", list(names), wanted)
		}
		return err
	}
	for _, at := range chosen {
		indicator, err := s.describeIndicator(names[at], maximised)
		if err != nil {
			return err
		}
		s.Indicators = append(s.Indicators, indicator)
	}
	s.empty.Results = make([]Result, len(s.Indicators))
	return nil
}

// needOf is zero for an indicator that we cannot measure.
func needOf(name string) ours.Need {
	row, _ := ours.Lookup(name)
	return row.Needs
}

// offeredIndicators names what Options.Rescore asks for, or else what the inputs have.
func (s *Study) offeredIndicators() ([]string, error) {
	if len(s.Options.Rescore) > 0 {
		return ours.Choose(strings.Split(strings.Join(s.Options.Rescore, ","), ","))
	}
	var names []string
	bareFronts := false
	for _, in := range s.inputs {
		names = append(names, in.indicators()...)
		bareFronts = bareFronts || in.indicators() == nil
	}
	measurable := func(name string) bool { return needOf(name) != 0 }
	if s.Options.rescores() {
		names = slices.DeleteFunc(names, func(name string) bool { return !measurable(name) })
	}
	if (bareFronts || names == nil || s.Options.rescores()) && !slices.ContainsFunc(names, measurable) {
		names = append(names, ours.IGDPlus, ours.IGD)
	}
	return distinct(names), nil
}

// givenDirections says of each indicator that the user named whether it is maximised.
func (s *Study) givenDirections(names []string) (map[string]bool, error) {
	maximised := map[string]bool{}
	for direction, patterns := range [][]string{s.Options.Minimise, s.Options.Maximise} {
		if len(patterns) == 0 {
			continue
		}
		chosen, err := choose("indicator", patterns, names)
		if err != nil {
			return nil, err
		}
		for _, at := range chosen {
			if _, twice := maximised[names[at]]; twice {
				return nil, badinput.Errorf("the indicator %s cannot be both maximised and minimised", textfile.Quote(names[at]))
			}
			maximised[names[at]] = direction == 1
		}
	}
	return maximised, nil
}

func (s *Study) describeIndicator(name string, given map[string]bool) (Indicator, error) {
	row, known := ours.Lookup(name)
	indicator := Indicator{Name: name, Label: cmp.Or(row.Label, name), Maximised: row.Maximised, needs: needOf(name)}
	maximised, isGiven := given[name]
	if isGiven && maximised != row.Maximised {
		if s.Options.rescores() {
			return indicator, badinput.Errorf("%s is measured by paretogrid here, so its direction cannot be changed", indicator.Label)
		}
		// The user's column is something else than ours of that name.
		indicator.needs = 0
	}
	for _, in := range s.inputs {
		switch {
		case !slices.Contains(in.indicators(), name):
		case isGiven && in.sweep != nil && known && maximised != indicator.Maximised:
			return indicator, badinput.Errorf("%s was scored by paretogrid in %s, so its direction cannot be changed", indicator.Label, in.path)
		case name == "nhv" && in.layout() != importer.Plain && in.layout() != importer.Paretogrid:
			// jMetal's is 1 − HV/HV(front). Elsewhere the name may mean the ratio itself.
			indicator.Label = strings.ToUpper(name)
		case !known && !isGiven:
			quoted := textfile.Quote(name)
			return indicator, badinput.Errorf("%s: is a higher or a lower %s better? Add --maximise %s or --minimise %s, or leave it out with --indicators",
				textfile.Name(in.path), quoted, quoted, quoted)
		}
	}
	if isGiven {
		indicator.Maximised = maximised
	}
	return indicator, nil
}
