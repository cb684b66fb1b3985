package study

import (
	"fmt"
	"slices"

	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// sizeNames and sizeSymbols go with Shape.Sizes.
var (
	sizeNames   = [4]string{"objectives", "dimension", "population", "evaluations"}
	sizeSymbols = [4]string{"M", "d", "N", "FE"}
)

// identity is a shape whatever the spelling of its problem.
type identity struct {
	problem string
	sizes   [4]int
}

func identityOf(s Shape) identity { return identity{problemKey(s.Problem), s.Sizes()} }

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

// Placed is Loaded with an instance for every part.
type Placed struct {
	Loaded
	Instances []Instance
}

// placeParts gives every part its instance. One that leaves out sizes joins
// the one instance that it fits.
func placeParts(loaded Loaded) (Placed, error) {
	s := Placed{Loaded: loaded}
	fits := fullerShapes(s.Parts())
	index := map[identity]int{}
	for _, in := range s.Inputs {
		for _, p := range in.Parts {
			shape := p.Shape
			if fuller := fits[identityOf(shape)]; len(fuller) > 1 {
				return Placed{}, ambiguous(in, shape, fuller)
			} else if len(fuller) == 1 {
				shape = fuller[0]
				in.Guessed = append(in.Guessed, p)
			}
			at, ok := index[identityOf(shape)]
			if !ok {
				at = len(s.Instances)
				index[identityOf(shape)] = at
				s.Instances = append(s.Instances, Instance{Shape: shape})
			}
			p.Instance = at
			s.Instances[at].adopt(p)
		}
	}
	if err := s.orderObjectives(); err != nil {
		return Placed{}, err
	}
	if err := s.settleSigns(); err != nil {
		return Placed{}, err
	}
	for _, p := range s.Parts() {
		if p.maximise = s.Instances[p.Instance].maximise; p.Spec != nil {
			p.maximise = p.Spec.GetMaximise()
		}
	}
	labelInstances(s.Instances)
	s.unifyVolumes()
	return s, nil
}

// fullerShapes maps each part's identity to the shapes that agree with it and
// say more, leaving out those that others say still more than.
func fullerShapes(parts []*Part) map[identity][]Shape {
	var shapes []Shape
	present := map[identity]bool{}
	for _, p := range parts {
		if id := identityOf(p.Shape); !present[id] {
			present[id] = true
			shapes = append(shapes, p.Shape)
		}
	}
	fits := map[identity][]Shape{}
	for _, shape := range shapes {
		for _, id := range identityOf(shape).vaguer() {
			if present[id] {
				fits[id] = append(fits[id], shape)
			}
		}
	}
	for id, fuller := range fits {
		fits[id] = slices.DeleteFunc(fuller, func(shape Shape) bool { return len(fits[identityOf(shape)]) > 0 })
	}
	return fits
}

func ambiguous(in *Input, shape Shape, fuller []Shape) error {
	field := 0
	for field < len(sizeNames)-1 && fuller[0].Sizes()[field] == fuller[1].Sizes()[field] {
		field++
	}
	advice := fmt.Sprintf(", or choose one with --problems %s:%s=%d", fuller[0].Problem, sizeSymbols[field], fuller[0].Sizes()[field])
	return badinput.Errorf("%s does not say which instance of %s it holds: other runs have %s %d and %d. Give it a column %q%s",
		textfile.Name(in.Path), textfile.Quote(shape.Problem), sizeNames[field], fuller[0].Sizes()[field], fuller[1].Sizes()[field], sizeNames[field], advice)
}

// adopt takes the first description of the instance, or the first with a front, and
// the most exact way to measure HV.
func (i *Instance) adopt(p *Part) {
	i.Cut = i.Cut || p.cut()
	if p.Spec != nil && (i.Spec == nil || i.FrontSize == 0 && p.Spec.GetFrontSize() > 0) {
		i.Spec, i.Problem, i.FrontSize = p.Spec, cell.ProblemName(p.Spec), int(p.Spec.GetFrontSize())
	}
	if own := p.Spec.GetHypervolume(); own != nil && (i.Volume == nil || effort(own) > effort(i.Volume)) {
		i.Volume = own
	}
}
