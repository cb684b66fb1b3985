package study

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// sizeNames and sizeSymbols go with Shape.Sizes.
var (
	sizeNames   = [4]string{"objectives", "dimension", "population", "evaluations"}
	sizeSymbols = [4]string{"M", "d", "N", "FE"}
)

// Sizes returns the objectives, dimension, population and evaluations.
func (s Shape) Sizes() [4]int {
	return [4]int{s.Objectives, s.Dimension, s.Population, s.Evaluations}
}

// identity is a shape whatever the spelling of its problem.
type identity struct {
	problem string
	sizes   [4]int
}

func (s Shape) identity() identity { return identity{problemKey(s.Problem), s.Sizes()} }

// vaguer returns every identity that leaves out some of the sizes that id has.
func (id identity) vaguer() []identity {
	all := []identity{id}
	for field, size := range id.sizes {
		for _, known := range all {
			if size != 0 {
				known.sizes[field] = 0
				all = append(all, known)
			}
		}
	}
	return all[1:]
}

// placeInstances gives every part its instance. One that leaves out sizes joins
// the one instance that it fits.
func (s *Study) placeInstances() error {
	fits := s.fullerShapes()
	index := map[identity]int{}
	for _, in := range s.inputs {
		var guessed []*part
		for _, p := range in.parts {
			shape := p.shape
			if fuller := fits[shape.identity()]; len(fuller) > 1 {
				return ambiguous(in, shape, fuller)
			} else if len(fuller) == 1 {
				shape = fuller[0]
				guessed = append(guessed, p)
			}
			at, ok := index[shape.identity()]
			if !ok {
				at = len(s.Instances)
				index[shape.identity()] = at
				s.Instances = append(s.Instances, Instance{Shape: shape})
			}
			p.instance = at
			s.Instances[at].adopt(p)
		}
		s.noteListing(in.name+" does not give the full size and budget of ", instancesOf(guessed), "; they are taken to be those of the other runs.")
	}
	for _, p := range s.parts() {
		p.maximise = cmp.Or(p.spec, s.Instances[p.instance].Spec).GetMaximise()
	}
	s.labelInstances()
	return nil
}

// fullerShapes maps each part's identity to the shapes that agree with it and
// say more, leaving out those that others say still more than.
func (s *Study) fullerShapes() map[identity][]Shape {
	var shapes []Shape
	present := map[identity]bool{}
	for _, p := range s.parts() {
		if id := p.shape.identity(); !present[id] {
			present[id] = true
			shapes = append(shapes, p.shape)
		}
	}
	fits := map[identity][]Shape{}
	for _, shape := range shapes {
		for _, id := range shape.identity().vaguer() {
			if present[id] {
				fits[id] = append(fits[id], shape)
			}
		}
	}
	for id, fuller := range fits {
		fits[id] = slices.DeleteFunc(fuller, func(shape Shape) bool { return len(fits[shape.identity()]) > 0 })
	}
	return fits
}

func ambiguous(in *input, shape Shape, fuller []Shape) error {
	field := 0
	for field < len(sizeNames)-1 && fuller[0].Sizes()[field] == fuller[1].Sizes()[field] {
		field++
	}
	advice := fmt.Sprintf(", or choose one with --problems %s:%s=%d", fuller[0].Problem, sizeSymbols[field], fuller[0].Sizes()[field])
	return badinput.Errorf("%s does not say which instance of %s it holds: other runs have %s %d and %d. Give it a column %q%s",
		textfile.Name(in.path), textfile.Quote(shape.Problem), sizeNames[field], fuller[0].Sizes()[field], fuller[1].Sizes()[field], sizeNames[field], advice)
}

// adopt takes the first description of the instance, or the first with a front, and
// the most exact way to measure HV.
func (i *Instance) adopt(p *part) {
	i.Cut = i.Cut || p.cut()
	if p.spec != nil && (i.Spec == nil || i.frontSize == 0 && p.spec.GetFrontSize() > 0) {
		i.Spec, i.Problem, i.frontSize = p.spec, p.spec.GetProblem(), int(p.spec.GetFrontSize())
	}
	effort := func(volume *v1.Hypervolume) uint32 { return cmp.Or(volume.GetSamples(), math.MaxUint32) }
	if own := p.spec.GetHypervolume(); own != nil && (i.volume == nil || effort(own) > effort(i.volume)) {
		i.volume = own
	}
}

// labelInstances names each instance by its problem, its dimension, and the
// sizes that tell it from the problem's other instances.
func (s *Study) labelInstances() {
	const dimension = 1
	// A size is shown if it varies among instances that agree on the sizes before it.
	first, varies := map[identity]int{}, map[identity]bool{}
	prefix := func(shape Shape, field int) identity {
		id := shape.identity()
		clear(id.sizes[field:])
		id.sizes[field] = -1
		return id
	}
	for _, instance := range s.Instances {
		for field, size := range instance.Sizes() {
			id := prefix(instance.Shape, field)
			if known, ok := first[id]; !ok {
				first[id] = size
			} else if known != size {
				varies[id] = true
			}
		}
	}
	for i := range s.Instances {
		instance := &s.Instances[i]
		instance.Label = instance.Problem
		for field, size := range instance.Sizes() {
			if size != 0 && (field == dimension || varies[prefix(instance.Shape, field)]) {
				instance.Label += fmt.Sprintf(" %s=%d", sizeSymbols[field], size)
			}
		}
	}
}

// groupInstances takes a problem's name without its final number as its family.
func (s *Study) groupInstances() {
	const mostGroups = 8
	index := map[string]int{}
	for i, instance := range s.Instances {
		family := strings.TrimRight(instance.Problem, "0123456789-_. ")
		if family == "" {
			family = "problems"
		}
		at, ok := index[spelling.Fold(family)]
		if !ok {
			at = len(s.Groups)
			index[spelling.Fold(family)] = at
			s.Groups = append(s.Groups, Group{Name: family})
		}
		s.Groups[at].Instances = append(s.Groups[at].Instances, i)
	}
	for _, group := range s.Groups {
		s.orderBySize(group.Instances)
	}
	if len(s.Groups) > mostGroups {
		all := Group{Name: "all problems"}
		for _, group := range s.Groups {
			all.Instances = append(all.Instances, group.Instances...)
		}
		s.Groups = []Group{all}
	}
}

// orderBySize keeps the problems in their order, and puts each one's smaller instances first.
func (s *Study) orderBySize(instances []int) {
	first := map[string]int{}
	for _, i := range slices.Backward(instances) {
		first[s.Instances[i].Problem] = i
	}
	slices.SortFunc(instances, func(i, j int) int {
		a, b := s.Instances[i].Sizes(), s.Instances[j].Sizes()
		return cmp.Or(cmp.Compare(first[s.Instances[i].Problem], first[s.Instances[j].Problem]), slices.Compare(a[:], b[:]))
	})
}
