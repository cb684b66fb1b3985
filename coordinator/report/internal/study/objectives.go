package study

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// orderObjectives matches the columns of imported fronts with their instance's objectives by
// name. The names are the sweep's, else the catalog's, else those of the first file that has any.
func (s *Placed) orderObjectives() (err error) {
	for i := range s.Instances {
		instance := &s.Instances[i]
		if instance.objectiveNames = instance.Spec.GetObjectiveNames(); instance.objectiveNames == nil {
			instance.objectiveNames = s.builtInNames(*instance)
		}
	}
	for _, p := range s.Parts() {
		if p.Input.Kind != sources.Fronts || p.Spec != nil {
			continue
		}
		instance, titles := &s.Instances[p.Instance], p.Input.ObjectiveTitles
		titles = titles[:min(len(titles), p.Shape.Objectives)]
		if instance.objectiveNames == nil && slices.ContainsFunc(column.ObjectiveNames(titles), func(name string) bool { return name != "" }) {
			instance.objectiveNames = titles
		}
		if p.order, err = instance.orderOf(textfile.Name(p.Input.Path), titles, &p.Input.Notes); err != nil {
			return err
		}
	}
	return nil
}

// orderOf is column.Order for a file's titles. It adds a note if they are in another order.
func (i Instance) orderOf(file string, titles []string, notes *[]string) ([]int, error) {
	order, err := column.Order(titles, i.objectiveNames)
	if err != nil {
		return nil, badinput.Errorf("%s, on %s: %v", file, textfile.Quote(i.Problem), err)
	}
	if order != nil {
		*notes = phrase.AppendNew(*notes, fmt.Sprintf("%s: its objectives %s are matched by name, and taken in the order %s",
			file, textfile.QuoteAll(titles), textfile.QuoteAll(i.objectiveNames)))
	}
	return order, nil
}

// builtInNames returns the names of a built-in problem's objectives, or nil.
func (s *Selection) builtInNames(instance Instance) []string {
	if cell.Problem(instance.Spec).Own() {
		return nil
	}
	for _, problem := range s.Options.Catalog.Problems() {
		if len(problem.ObjectiveNames) > 0 && problemKey(problem.Name) == problemKey(instance.Problem) {
			return problem.ObjectiveNames
		}
	}
	return nil
}

// InRealUnits reports whether an instance is of a built-in problem in real units. Only those name their objectives.
func (s *Study) InRealUnits(i int) bool { return s.builtInNames(s.Instances[i]) != nil }
