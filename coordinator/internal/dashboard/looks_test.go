package dashboard

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func TestVariantsKeepTheirLooksInFiguresOnEveryPage(t *testing.T) {
	plan := &v1.Sweep{Baseline: "moead", Variants: []*v1.Variant{{Name: "first"}, {Name: "moead", Base: "moead"}, {Name: "mine", Base: "moead"}}}
	want := []variantView{{"MOEA/D", "#000000", nil}, {"mine", "#e69f00", []float64{0.4, 2}}}
	if diff := cmp.Diff(want, variantViews(plan, page{From: 1, To: 3})); diff != "" {
		t.Error(diff)
	}
}
