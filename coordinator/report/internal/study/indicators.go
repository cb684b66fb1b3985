package study

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/importer"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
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

func findIndicators(all []*sources.Source, options Options) (indicators []Indicator, err error) {
	names, err := offeredIndicators(all, options)
	if err != nil {
		return nil, err
	}
	maximised, err := givenDirections(names, options)
	if err != nil {
		return nil, err
	}
	chosen, err := choose("indicator", options.Indicators, names)
	if err != nil {
		wanted := strings.Join(options.Indicators, ",")
		if _, unmeasurable := ours.Choose(strings.Split(wanted, ",")); unmeasurable == nil && !options.Rescores() {
			return nil, badinput.Errorf("the inputs have only %s; --rescore %s measures that from their final populations", phrase.List(names), wanted)
		}
		return nil, err
	}
	for _, at := range chosen {
		indicator, err := describeIndicator(names[at], maximised, all, options)
		if err != nil {
			return nil, err
		}
		indicators = append(indicators, indicator)
	}
	return indicators, nil
}

// needOf is zero for an indicator that we cannot measure.
func needOf(name string) ours.Need {
	row, _ := ours.Lookup(name)
	return row.Needs
}

// offeredIndicators names what Options.Rescore asks for, or else what the inputs have.
func offeredIndicators(all []*sources.Source, options Options) ([]string, error) {
	if len(options.Rescore) > 0 {
		return ours.Choose(strings.Split(strings.Join(options.Rescore, ","), ","))
	}
	var names []string
	bareFronts := false
	for _, in := range all {
		names = append(names, in.Indicators()...)
		bareFronts = bareFronts || in.Indicators() == nil
	}
	measurable := func(name string) bool { return needOf(name) != 0 }
	if options.Rescores() {
		names = slices.DeleteFunc(names, func(name string) bool { return !measurable(name) })
	}
	if (bareFronts || names == nil || options.Rescores()) && !slices.ContainsFunc(names, measurable) {
		names = append(names, ours.IGDPlus, ours.IGD)
	}
	return phrase.Distinct(names), nil
}

// givenDirections says of each indicator that the user named whether it is maximised.
func givenDirections(names []string, options Options) (map[string]bool, error) {
	maximised := map[string]bool{}
	for direction, patterns := range [][]string{options.Minimise, options.Maximise} {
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

func describeIndicator(name string, given map[string]bool, all []*sources.Source, options Options) (Indicator, error) {
	row, known := ours.Lookup(name)
	indicator := Indicator{Name: name, Label: cmp.Or(row.Label, name), Maximised: row.Maximised, Needs: needOf(name)}
	maximised, isGiven := given[name]
	if isGiven && maximised != row.Maximised {
		if options.Rescores() {
			return indicator, badinput.Errorf("%s is measured by paretogrid here, so its direction cannot be changed", indicator.Label)
		}
		// The user's column is something else than ours of that name.
		indicator.Needs = 0
	}
	for _, in := range all {
		switch {
		case !slices.Contains(in.Indicators(), name):
		case isGiven && in.Sweep != nil && known && maximised != indicator.Maximised:
			return indicator, badinput.Errorf("%s was scored by paretogrid in %s, so its direction cannot be changed", indicator.Label, in.Path)
		case name == "nhv" && in.Layout != importer.Plain && in.Layout != importer.Paretogrid:
			// jMetal's is 1 − HV/HV(front). Elsewhere the name may mean the ratio itself.
			indicator.Label = strings.ToUpper(name)
		case !known && !isGiven:
			quoted := textfile.Quote(name)
			return indicator, badinput.Errorf("%s: is a higher or a lower %s better? Add --maximise %s or --minimise %s, or leave it out with --indicators",
				textfile.Name(in.Path), quoted, quoted, quoted)
		}
	}
	if isGiven {
		indicator.Maximised = maximised
	}
	indicator.Assumed = !isGiven && name == importer.Unnamed
	return indicator, nil
}
