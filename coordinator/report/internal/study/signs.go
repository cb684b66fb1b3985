package study

import (
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// direction is an entry of --maximise or --minimise that names an objective of imported fronts.
type direction struct {
	// problem is empty for all problems. objective is a number from 1, or a column's title.
	problem, objective string
	maximised          bool
}

// takeDirections removes the entries that name objectives from the options, which leaves the indicators.
func takeDirections(all []*sources.Source, options *Options) (directions []direction) {
	var titles, indicators []string
	for _, in := range all {
		titles, indicators = append(titles, in.ObjectiveTitles...), append(indicators, in.Indicators()...)
	}
	parse := func(entry string, maximised bool) (found []direction, rest []string) {
		problem := ""
		for piece := range strings.SplitSeq(entry, ",") {
			objective := strings.TrimSpace(piece)
			if at := strings.LastIndex(objective, ":"); at > 0 && !slices.Contains(titles, objective) {
				problem, objective = objective[:at], objective[at+1:]
			}
			_, notNumber := strconv.Atoi(objective)
			_, isTitle := spelling.Find(objective, titles)
			if _, isIndicator := spelling.Find(piece, indicators); titles != nil && !isIndicator && (notNumber == nil || isTitle) {
				found = append(found, direction{problem, objective, maximised})
			} else {
				rest = append(rest, piece)
			}
		}
		return found, rest
	}
	for _, list := range []*[]string{&options.Minimise, &options.Maximise} {
		var kept []string
		for _, entry := range *list {
			found, rest := parse(entry, list == &options.Maximise)
			if directions = append(directions, found...); rest != nil {
				kept = append(kept, strings.Join(rest, ","))
			}
		}
		*list = kept
	}
	return directions
}

// settleSigns says which objectives of each instance are maximised. A sweep or the
// catalog knows. Of other problems, only the user can say.
func (s *Placed) settleSigns() error {
	titles := map[int][]string{}
	for _, p := range s.Parts() {
		if p.Input.Kind == sources.Fronts && titles[p.Instance] == nil {
			titles[p.Instance] = p.Input.ObjectiveTitles
		}
	}
	used := make([]bool, len(s.directions))
	for i := range s.Instances {
		instance := &s.Instances[i]
		if instance.maximise = instance.Spec.GetMaximise(); instance.Spec != nil || titles[i] == nil {
			continue
		}
		if signs, known := s.catalogSigns(*instance); known {
			instance.maximise = signs
			continue
		}
		if err := instance.applyDirections(s.directions, titles[i], used); err != nil {
			return err
		}
	}
	if n := slices.Index(used, false); n >= 0 {
		d := s.directions[n]
		return badinput.Errorf("no imported problem of your own has the objective %s; built-in problems and those of sweeps have their own signs",
			textfile.Quote(strings.TrimPrefix(d.problem+":"+d.objective, ":")))
	}
	return nil
}

func (s *Placed) catalogSigns(instance Instance) (maximise []bool, known bool) {
	for _, problem := range s.Options.Catalog.Problems() {
		if problemKey(problem.Name) == problemKey(instance.Problem) && (problem.Scalable || instance.Objectives == problem.Objectives) {
			if len(problem.Maximise) == instance.Objectives {
				maximise = problem.Maximise
			}
			return maximise, true
		}
	}
	return nil, false
}

// applyDirections marks in used those that concern the instance.
func (i *Instance) applyDirections(directions []direction, titles []string, used []bool) error {
	i.maximise, i.SignsAssumed = make([]bool, i.Objectives), true
	given := make([]bool, i.Objectives)
	for n, d := range directions {
		number, notNumber := strconv.Atoi(d.objective)
		if title, ok := spelling.Find(d.objective, titles); ok && notNumber != nil {
			number = slices.Index(titles, title) + 1
		}
		if number < 1 || number > i.Objectives || d.problem != "" && problemKey(d.problem) != problemKey(i.Problem) {
			continue
		}
		if given[number-1] && i.maximise[number-1] != d.maximised {
			return badinput.Errorf("objective %d of %s cannot be both maximised and minimised", number, textfile.Quote(i.Problem))
		}
		i.maximise[number-1], given[number-1], used[n], i.SignsAssumed = d.maximised, true, true, false
	}
	return nil
}
