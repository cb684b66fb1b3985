package feature

import (
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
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
		if m.GetVersion() == "" && m.GetDeclaration() == nil {
			s.add("problem " + m.GetProblem())
		}
	case *v1.Scoring:
		for _, name := range m.GetIndicators() {
			s.add("indicator " + name)
		}
	case *v1.Variant:
		if m.GetAlgorithm() == "" {
			s.add("variant " + m.GetBase())
		}
		s.addSearch(m)
	case *v1.Cell:
		s.addSearch(m)
	}
}

// search is what a Variant and a Cell both say.
type search interface {
	GetAlgorithm() string
	GetAlgorithmVersion() string
	GetSettings() map[string]string
	GetOperatorVersion() string
}

func (s set) addSearch(m search) {
	switch {
	case m.GetAlgorithm() == "":
		s.addSettings(m.GetSettings(), m.GetOperatorVersion())
	case m.GetAlgorithmVersion() == "":
		s.addAlgorithm(m.GetAlgorithm(), m.GetSettings())
	}
}

var builtInAlgorithms = rivals.All()

// addAlgorithm names an algorithm's own parameters after it, since another's of the
// same name mean something else. Its other settings are those of MOEA/D.
func (s set) addAlgorithm(name string, settings map[string]string) {
	s.add("algorithm " + name)
	i := slices.IndexFunc(builtInAlgorithms, func(a engine.Algorithm) bool { return a.Name == name })
	if i < 0 {
		return
	}
	algorithm := builtInAlgorithms[i]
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

func (s set) addSettings(settings map[string]string, operatorVersion string) {
	for name, value := range settings {
		s.add("setting " + name)
		isChoice := func(setting engine.Setting) bool { return setting.Name == name && len(setting.Choices) > 0 }
		if slices.ContainsFunc(allSettings, isChoice) || name == "operator" && operatorVersion == "" {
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
		features.add("problem " + problem.Name)
	}
	for _, name := range indicator.Names() {
		features.add("indicator " + name)
	}
	for _, variant := range engine.Variants() {
		features.add("variant " + variant.Name)
		features.addSettings(variant.Settings.Values(), "")
	}
	for _, algorithm := range builtInAlgorithms {
		features.addAlgorithm(algorithm.Name, nil)
		for _, p := range algorithm.Parameters {
			features.add("setting " + algorithm.Name + "." + p.Name)
			for _, choice := range p.Choices {
				features.addAlgorithm(algorithm.Name, map[string]string{p.Name: choice})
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
