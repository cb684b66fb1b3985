package spelling

import "testing"

var names = []string{"moead", "moead-de", "type1-2", "type1-2*", "igd", "igd_plus", "scoreEvery", "neighbours"}

func TestFindAcceptsOtherSpellings(t *testing.T) {
	for text, want := range map[string]string{
		"MOEA/D": "moead", "ｍｏｅａｄ": "moead", "IGD⁺": "igd_plus", "MOEA/D-DE": "moead-de", "Type1-2*": "type1-2*", "type 1–2": "type1-2", "IGD+": "igd_plus",
		"score_every": "scoreEvery", "neighbors": "neighbours", "type1-3": "", "": "",
	} {
		if got, ok := Find(text, names); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, %t; want %q", text, got, ok, want)
		}
	}
}

func TestUnknownNamesTheNearestOrAll(t *testing.T) {
	for text, want := range map[string]string{
		"moaed":       `unknown word "moaed"; did you mean "moead"?`,
		"score":       `unknown word "score"; did you mean "scoreEvery"?`,
		"hypervolume": `unknown word "hypervolume"; the choices are moead, moead-de, type1-2, type1-2*, igd, igd_plus, scoreEvery, neighbours`,
	} {
		if got := Unknown("word", text, names); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestFindKeepsOtherProblemsApart(t *testing.T) {
	problems := []string{"dtlz2", "minus-dtlz2", "c1-dtlz1", "MaF11_5", "type1-2"}
	for text, want := range map[string]string{
		"-DTLZ2": "", "MaF1_15": "", "Minus DTLZ2": "minus-dtlz2", "C1_DTLZ1": "c1-dtlz1", "maf11-5": "MaF11_5", "type12": "type1-2",
	} {
		if got, _ := Find(text, problems); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}
