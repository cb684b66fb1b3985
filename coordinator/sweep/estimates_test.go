package sweep

import (
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/benchmarks"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestAFolderGoesOnWithItsEstimates(t *testing.T) {
	with := func(five, six string) *v1.Sweep {
		text := `{indicators: [hv], variants: [moead, nsga2], problems: [
			{name: dtlz2, objectives: 5, hypervolume: {` + five + `}}, {name: dtlz2, objectives: 6, hypervolume: {` + six + `}}]}`
		sweep, _, err := Resolve(Source{Text: []byte(text)}, benchmarks.NewCatalog(), Options{})
		if err != nil {
			t.Fatal(err)
		}
		return sweep
	}
	const estimate = "samples: 10000"
	plain, estimated, onRequest := with("", ""), with(estimate, "samples: 9"), with("samples: exact", "")
	for name, c := range map[string]struct {
		sweep, want *v1.Sweep
		stored      []*v1.Sweep
	}{
		"a new folder":      {plain, plain, nil},
		"estimates":         {plain, with(estimate, ""), []*v1.Sweep{estimated}},
		"exact values too":  {plain, plain, []*v1.Sweep{estimated, onRequest}},
		"exact, on request": {onRequest, onRequest, []*v1.Sweep{estimated}},
	} {
		got, err := KeepEstimates(c.sweep, func() ([]*v1.Sweep, error) { return c.stored, nil })
		if err != nil || !proto.Equal(got, c.want) {
			t.Errorf("%s: got %v, %v\nwant %v", name, got, err, c.want)
		}
	}
}
