package sweep

import (
	"slices"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// traits are what an entry of problems says about its objectives, constraints and failures.
type traits struct {
	names []string
	// maximised numbers objectives from 1.
	maximised      []int
	constraints    int
	rejectFailures bool
	rejectCrashes  bool
}

func (r *resolver) readTraits(entry mapping) traits {
	t := traits{constraints: int(r.wholeOr(entry.get("constraints"), 0, maxConstraints, 0))}
	for _, item := range r.list(entry.get("objectiveNames")) {
		name, ok := r.label(item)
		if ok && slices.Contains(t.names, name) {
			r.errorf(item.value, "objectiveNames has %s twice", textfile.Quote(name))
		}
		t.names = append(t.names, name)
	}
	for _, item := range r.list(entry.get("maximise")) {
		if objective, ok := r.readObjective(item, t.names); ok {
			t.maximised = append(t.maximised, objective)
		}
	}
	onFailure, _ := r.choice(entry.get("onFailure"), "onFailure", []string{"fail", "reject"})
	onCrash, _ := r.choice(entry.get("onCrash"), "onCrash", []string{"fail", "reject"})
	t.rejectCrashes = onCrash == "reject"
	t.rejectFailures = onFailure == "reject" || t.rejectCrashes
	if t.rejectCrashes && onFailure == "fail" {
		r.errorf(entry.place("onFailure"), "onCrash: reject makes a crash a failed evaluation, so those must be rejected too; leave out onFailure: fail")
	}
	return t
}

// readObjective returns the number of an objective that is given by number or by name.
func (r *resolver) readObjective(f field, names []string) (int, bool) {
	text, ok := r.text(f)
	if number, isNumber := parseWhole(text); !ok || isNumber && number >= 1 && number <= maxObjectives {
		return int(number), ok
	}
	if name, found := spelling.Find(text, names); found {
		return slices.Index(names, name) + 1, true
	}
	r.errorf(f.value, "%s lists objectives by their numbers from 1, such as [2], or by their objectiveNames; got %s", f.key, textfile.Quote(text))
	return 0, false
}

// applyTraits lays an entry's traits over those that a problem's Go definition has.
func (r *resolver) applyTraits(instance *v1.Instance, b block, p problem) {
	objectives, origin := int(instance.Objectives), cell.Problem(instance).Origin
	instance.RejectFailures, instance.RejectCrashes = b.traits.rejectFailures, b.traits.rejectCrashes
	if instance.RejectCrashes && origin != cell.Outside {
		r.errorf(b.entry.place("onCrash"), "onCrash is for a problem that an outside program evaluates, and %s is not one", p.Name)
	}
	instance.Constraints = uint32(r.constraintsOf(b, p, origin, objectives))
	instance.Maximise = r.maximisedOf(b, p, origin, objectives)
	if instance.ObjectiveNames = b.traits.names; b.traits.names == nil {
		instance.ObjectiveNames = p.ObjectiveNames
	}
	if named := len(instance.ObjectiveNames); named > 0 && named != objectives {
		r.errorf(b.entry.place("objectiveNames"), "%s has %d objectives, but objectiveNames lists %d; put a name with a comma in quotes", p.Name, objectives, named)
	}
	if p.front != nil {
		if order, err := column.Order(p.front.titles, instance.ObjectiveNames); order != nil || err != nil {
			r.errorf(b.entry.place("front"), "the front has the objectives %s, but objectiveNames has %s; give the two the same order",
				textfile.QuoteAll(p.front.titles), textfile.QuoteAll(instance.ObjectiveNames))
		}
	}
}

func (r *resolver) constraintsOf(b block, p problem, origin cell.Origin, objectives int) int {
	if origin == cell.Outside {
		return b.traits.constraints
	}
	defined := 0
	if p.Constraints != nil {
		defined = p.Constraints(objectives)
	}
	if f := b.entry.get("constraints"); f.given() && b.traits.constraints != defined {
		r.errorf(f.value, "the definition of %s sets constraints to %d; leave the key out", p.Name, defined)
	}
	return defined
}

// maximisedOf returns nil if no objective is.
func (r *resolver) maximisedOf(b block, p problem, origin cell.Origin, objectives int) []bool {
	maximise, at := p.Maximise, b.entry.place("maximise")
	switch {
	case b.traits.maximised == nil:
	case origin == cell.BuiltIn:
		r.errorf(at, "%s is built in, and all its objectives are minimised", p.Name)
	case slices.Max(b.traits.maximised) > objectives:
		r.errorf(at, "%s has %d objectives, so there is no objective %d to maximise", p.Name, objectives, slices.Max(b.traits.maximised))
	default:
		maximise = make([]bool, objectives)
		for _, objective := range b.traits.maximised {
			maximise[objective-1] = true
		}
	}
	if !slices.Contains(maximise, true) {
		return nil
	}
	if len(maximise) != objectives {
		r.errorf(at, "%s has %d objectives, but its definition's Maximise has %d entries", p.Name, objectives, len(maximise))
		return nil
	}
	return maximise
}
