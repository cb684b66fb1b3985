package feature

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/version"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// CheckSweep refuses a sweep of a later release that this build would misread.
func CheckSweep(sweep *v1.Sweep) error {
	lacking := Lacking(Needed(sweep), Offered())
	if len(lacking) == 0 {
		return nil
	}
	return fmt.Errorf("the sweep %q was made by paretogrid %.40q and uses %s, which this release (%s) does not have: use a newer release",
		sweep.GetName(), sweep.GetToolVersion(), List(lacking), version.Release)
}

func used(message proto.Message) set {
	features := set{}
	features.addMessage(message.ProtoReflect())
	return features
}

func (s set) addMessage(message protoreflect.Message) {
	if len(message.GetUnknown()) > 0 {
		s.add("field " + string(message.Descriptor().Name()) + ".(unknown)")
	}
	s.addNames(message.Interface())
	message.Range(func(field protoreflect.FieldDescriptor, value protoreflect.Value) bool {
		name := fieldFeature(field)
		s.add(name)
		switch {
		case field.Message() == nil || slices.Contains(ignorableFields, name[len("field "):]):
		case field.IsList():
			for i := range value.List().Len() {
				s.addMessage(value.List().Get(i).Message())
			}
		case !field.IsMap():
			s.addMessage(value.Message())
		case field.MapValue().Message() != nil:
			value.Map().Range(func(_ protoreflect.MapKey, entry protoreflect.Value) bool {
				s.addMessage(entry.Message())
				return true
			})
		}
		return true
	})
}

func fieldFeature(field protoreflect.FieldDescriptor) string {
	return "field " + string(field.Parent().Name()) + "." + string(field.Name())
}

// addNames adds the built-in things that a message names. A user's own have a
// version, and are offered as NAME@VERSION instead. TestEveryTextFieldIsAccountedFor
// fails until a new text field is either read here or declared to name nothing.
func (s set) addNames(message proto.Message) {
	switch m := message.(type) {
	case *v1.Instance:
		if !cell.Problem(m).Own() {
			s.addProblem(m.GetProblem(), m.GetParameters())
		}
	case *v1.Scoring:
		for _, name := range m.GetIndicators() {
			s.add("indicator " + name)
		}
	case *v1.Variant:
		s.addMethod(m)
	case *v1.Cell:
		s.addMethod(m)
	}
}

func (s set) addProblem(name string, parameters map[string]string) {
	s.add("problem " + name)
	for parameter := range parameters {
		s.add("parameter " + name + "." + parameter)
	}
}

func (s set) addMethod(spec cell.Spec) {
	if cell.Algorithm(spec).Own() {
		return
	}
	switch method := cell.MethodOf(nil, spec).(type) {
	case cell.MOEAD:
		if _, named := spec.(*v1.Variant); named {
			s.add("variant " + method.Base)
		}
		s.addSettings(spec.GetSettings(), cell.Operator(spec).Origin)
	case cell.Hosted:
		s.addAlgorithm(method.Algorithm, spec.GetSettings())
	default:
		s.add("algorithm " + spec.GetAlgorithm())
	}
}

// addAlgorithm names an algorithm's own parameters after it, since another's of the
// same name mean something else. Its other settings are those of MOEA/D.
func (s set) addAlgorithm(algorithm engine.Algorithm, settings map[string]string) {
	name := algorithm.Name
	s.add("algorithm " + name)
	for setting, value := range settings {
		own := slices.IndexFunc(algorithm.Parameters, func(p engine.Parameter) bool { return p.Name == setting })
		if own < 0 && algorithm.Applies(setting, nil) {
			s.add("setting " + setting)
			continue
		}
		s.add("setting " + name + "." + setting)
		if own >= 0 && len(algorithm.Parameters[own].Choices) > 0 {
			s.add("setting " + name + "." + setting + "=" + value)
		}
	}
}

var allSettings = engine.AllSettings()

func (s set) addSettings(settings map[string]string, operator cell.Origin) {
	for name, value := range settings {
		s.add("setting " + name)
		isChoice := func(setting engine.Setting) bool { return setting.Name == name && len(setting.Choices) > 0 }
		if slices.ContainsFunc(allSettings, isChoice) || name == "operator" && operator == cell.BuiltIn {
			s.add("setting " + name + "=" + value)
		}
	}
}

// known is the counterpart of used: all that a message of this build can use.
func known() set {
	features := set{}
	for _, file := range []protoreflect.FileDescriptor{
		v1.File_paretogrid_v1_sweep_proto, v1.File_paretogrid_v1_worker_proto, v1.File_paretogrid_v1_coordinator_proto,
	} {
		features.addFields(file.Messages())
	}
	for _, problem := range benchmarks.NewCatalog().Problems() {
		features.addProblem(problem.Name, problem.Parameters())
	}
	for _, name := range indicator.Names() {
		features.add("indicator " + name)
	}
	for _, variant := range engine.Variants() {
		features.add("variant " + variant.Name)
		features.addSettings(variant.Settings.Values(), cell.BuiltIn)
	}
	for _, algorithm := range rivals.All() {
		features.addAlgorithm(algorithm, nil)
		for _, p := range algorithm.Parameters {
			features.add("setting " + algorithm.Name + "." + p.Name)
			for _, choice := range p.Choices {
				features.addAlgorithm(algorithm, map[string]string{p.Name: choice})
			}
		}
	}
	for _, setting := range allSettings {
		features.add("setting " + setting.Name)
		for _, choice := range setting.Choices {
			features.add("setting " + setting.Name + "=" + choice)
		}
	}
	return features
}

func (s set) addFields(messages protoreflect.MessageDescriptors) {
	for i := range messages.Len() {
		if message := messages.Get(i); !message.IsMapEntry() {
			for j := range message.Fields().Len() {
				s.add(fieldFeature(message.Fields().Get(j)))
			}
			s.addFields(message.Messages())
		}
	}
}
