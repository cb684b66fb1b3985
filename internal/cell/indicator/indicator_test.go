package indicator

import (
	"slices"
	"testing"

	"github.com/paretogrid/paretogrid/engine"
)

func TestEveryRowIsComplete(t *testing.T) {
	for _, i := range Computable() {
		if i.Label == "" || i.Needs == 0 || i.Summary == "" || i.Definition == "" || i.Elsewhere == "" {
			t.Errorf("%s lacks a part: %+v", i.Name, i)
		}
	}
	for _, i := range table {
		for _, text := range append([]string{i.Name, i.Label}, i.Spellings...) {
			if found, _ := Lookup(text); found.Name != i.Name {
				t.Errorf("%q leads to %q, want %q", text, found.Name, i.Name)
			}
		}
	}
}

func TestMeterMeasuresInTheOrderAskedOrRefuses(t *testing.T) {
	front, err := engine.NewFront([][]float64{{0, 0}})
	if err != nil {
		t.Fatal(err)
	}
	references := References{Front: front.NewScorer()}
	meter, err := NewMeter([]string{IGD, IGDPlus}, references)
	if err != nil {
		t.Fatal(err)
	}
	if got := meter.Measure([][]float64{{-3, 4}}); !slices.Equal(got, []float64{5, 4}) {
		t.Errorf("got %v", got)
	}
	for _, name := range []string{HV, "spread", "IGD"} {
		if _, err := NewMeter([]string{name}, references); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}
