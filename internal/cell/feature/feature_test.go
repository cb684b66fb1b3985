package feature

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestTheBaselineNeverChanges(t *testing.T) {
	const want = "9ec306f7d605b66c52879d67ef370fc7"
	sum := sha256.Sum256([]byte(strings.Join(strings.Fields(baselineText), " ")))
	if got := fmt.Sprintf("%x", sum[:16]); got != want {
		t.Errorf("baseline.txt has the digest %s. It describes release 0.1.0, whose workers would be given what they cannot run", got)
	}
	known := Known()
	for feature := range unspoken {
		if !slices.Contains(known, feature) {
			t.Errorf("%s is gone", feature)
		}
	}
}

func TestNeeded(t *testing.T) {
	released := &v1.Instance{Problem: "dtlz2", Objectives: 3}
	for name, c := range map[string]struct {
		message proto.Message
		want    []string
	}{
		"released":    {&v1.Cell{Instance: released, Settings: map[string]string{"memory": "previous", "operator": "de", "eta": "3"}}, nil},
		"users' own":  {&v1.Cell{Instance: &v1.Instance{Problem: "beam", Version: "1"}, Settings: map[string]string{"operator": "x"}, OperatorVersion: "1"}, nil},
		"a problem":   {&v1.Cell{Instance: &v1.Instance{Problem: "later"}}, []string{"problem later"}},
		"a parameter": {&v1.Instance{Problem: "wfg4", Parameters: map[string]string{"k": "4"}}, []string{"field Instance.parameters", "parameter wfg4.k"}},
		"a setting":   {&v1.Cell{Settings: map[string]string{"later": "1"}}, []string{"setting later"}},
		"a choice":    {&v1.Cell{Settings: map[string]string{"memory": "later", "operator": "later"}}, []string{"setting memory=later", "setting operator=later"}},
		"indicators":  {&v1.Cell{Scoring: &v1.Scoring{Indicators: []string{"igd", "later"}}}, []string{"indicator later"}},
		"a variant":   {&v1.Sweep{Variants: []*v1.Variant{{Base: "moead"}, {Base: "later"}}}, []string{"variant later"}},
		"a field":     {&v1.WorkRequest{Hello: &v1.Hello{Features: []string{"x"}}}, []string{"field Hello.features"}},
		"one to skip": {&v1.FetchRequest{Features: []string{"x"}}, nil},
	} {
		if got := Needed(c.message); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestASweepOfALaterReleaseIsRefused(t *testing.T) {
	instance := &v1.Instance{Problem: "dtlz2"}
	sweep := &v1.Sweep{Name: "s", ToolVersion: "9.0.0", Instances: []*v1.Instance{instance}}
	if err := CheckSweep(sweep); err != nil {
		t.Fatal(err)
	}
	instance.ProtoReflect().SetUnknown(protowire.AppendVarint(protowire.AppendTag(nil, 999, protowire.VarintType), 1))
	if err := CheckSweep(sweep); err == nil || !strings.Contains(err.Error(), "9.0.0") || !strings.Contains(err.Error(), "field Instance.(unknown)") {
		t.Errorf("got %v", err)
	}
}

func TestEveryTextFieldIsAccountedFor(t *testing.T) {
	readByAddNames := []string{
		"Instance.problem", "Instance.parameters", "Scoring.indicators", "Variant.base", "Variant.settings", "Cell.settings",
		"Variant.algorithm", "Cell.algorithm",
	}
	namesNothingBuiltIn := []string{
		"Sweep.name", "Sweep.baseline", "Sweep.tool_version", "Variant.name", "Variant.family", "Variant.swept", "Variant.operator_version",
		"Instance.version", "Instance.objective_names", "CellRef.key", "CellRef.seed_key", "Cell.key", "Cell.operator_version",
		"Variant.algorithm_version", "Variant.parameters", "Cell.algorithm_version", "Cell.parameters",
		"Sweep.style", "Sweep.curves", "Variant.latex",
		"Attachment.kind", "Program.offer", "Program.fingerprint", "Program.language", "Program.sources", "Program.packages",
	}
	messages := v1.File_paretogrid_v1_sweep_proto.Messages()
	for i := range messages.Len() {
		for j := range messages.Get(i).Fields().Len() {
			field := messages.Get(i).Fields().Get(j)
			name := strings.TrimPrefix(fieldFeature(field), "field ")
			holdsNames := field.Kind() == protoreflect.StringKind || field.Kind() == protoreflect.EnumKind || field.IsMap()
			if holdsNames && !slices.Contains(readByAddNames, name) && !slices.Contains(namesNothingBuiltIn, name) {
				t.Errorf("if %s can name something built in, addNames and known must read it; then list it here", name)
			}
		}
	}
}
