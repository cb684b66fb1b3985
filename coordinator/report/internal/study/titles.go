package study

import (
	"fmt"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// titleVariants names variants as people write them.
func titleVariants(variants []Variant) {
	specs := make([]*v1.Variant, len(variants))
	for v, variant := range variants {
		// An imported variant is taken to be what its name says.
		base, _, _ := strings.Cut(variant.Name, " ")
		if variant.Spec != nil {
			base = variant.Spec.GetBase()
		}
		specs[v] = &v1.Variant{Name: variant.Name, Base: base}
	}
	for v, title := range display.Variants(specs) {
		variants[v].Title = title
	}
}

func titleGroups(groups []Group, instances []Instance) []Group {
	for g, group := range groups {
		groups[g].Title = group.Name
		if first := instances[group.Instances[0]]; first.ProblemTitle != first.Problem {
			groups[g].Title = display.Problem(group.Name)
		}
	}
	return groups
}

// titleInstances adds the number of objectives to the label, unless all
// instances have the same and it is their problem's customary one.
func titleInstances(instances []Instance) {
	var counts []int
	for _, instance := range instances {
		if instance.Objectives > 0 {
			counts = phrase.AppendNew(counts, instance.Objectives)
		}
	}
	customary := map[string]int{}
	for _, problem := range benchmarks.NewCatalog().Problems() {
		customary[spelling.Fold(problem.Name)] = problem.Objectives
	}
	for i := range instances {
		instance := &instances[i]
		instance.ProblemTitle = display.Problem(instance.Problem)
		if instance.Spec != nil {
			instance.ProblemTitle = display.Instance(instance.Spec)
		}
		usual, builtIn := customary[spelling.Fold(display.PlainProblem(instance.Problem))]
		unusual := builtIn && !cell.Problem(instance.Spec).Own() && instance.Objectives != usual
		sizes := strings.TrimPrefix(instance.Label, instance.Problem)
		if instance.Objectives > 0 && (len(counts) > 1 || unusual) && !strings.HasPrefix(sizes, " M=") {
			sizes = fmt.Sprintf(" M=%d%s", instance.Objectives, sizes)
		}
		instance.Title = instance.ProblemTitle + sizes
	}
}

// UseCapitalD writes the dimension in instances' titles as journals' tables head its column.
func (s *Study) UseCapitalD() {
	for i := range s.Instances {
		instance := &s.Instances[i]
		instance.Title = instance.ProblemTitle + strings.Replace(strings.TrimPrefix(instance.Title, instance.ProblemTitle), " d=", " D=", 1)
	}
}

// Presentation returns the style and the forms of curves that the first sweep with any asks for.
func (s *Study) Presentation() (style string, curves []string) {
	for _, in := range slices.Backward(s.Inputs) {
		if asked := in.Sweep.GetStyle(); asked != "" {
			style = asked
		}
		if asked := in.Sweep.GetCurves(); len(asked) > 0 {
			curves = asked
		}
	}
	return style, curves
}
