package engine

import (
	"maps"
	"testing"
)

func TestResolvedSettingsSurviveTheirChanges(t *testing.T) {
	for _, variant := range Variants() {
		resolved, err := variant.Settings.Resolve(91, 10)
		if err != nil {
			t.Fatal(err)
		}
		rebuilt := plainSettings()
		for name, value := range resolved.Changes() {
			if err := rebuilt.Set(name, value); err != nil {
				t.Fatal(err)
			}
		}
		if !maps.Equal(rebuilt.Values(), resolved.Values()) {
			t.Errorf("%s: got %v, want %v", variant.Name, rebuilt.Values(), resolved.Values())
		}
	}
}

func TestDefaultsThatDependOnSize(t *testing.T) {
	for variant, want := range map[string]map[string]string{
		"moead":   {},
		"type1-1": {"scope": "self", "probability": "0.5"},
		"type2-1": {"scope": "neighbourhood", "probability": "0.25", "etaShared": "0.05"},
		"type3-2": {"scope": "population", "memory": "improved", "probability": "0.025", "etaShared": "0.005", "alphaShared": "0.005"},
	} {
		settings, _ := Variant(variant)
		// This has no effect on any of them, and so is no change.
		settings.DEScale = 2
		resolved, _ := settings.Resolve(200, 8)
		want["neighbours"], want["mutationProbability"] = "20", "0.125"
		if !maps.Equal(resolved.Changes(), want) {
			t.Errorf("%s: got %v, want %v", variant, resolved.Changes(), want)
		}
	}
}

func TestSetRefusesBadValues(t *testing.T) {
	for want, c := range map[string][2]string{
		"eta must be a number from 0 to 1000000, got NaN":                    {"eta", "NaN"},
		"probability must be a number from 0 to 1, got 1.5":                  {"probability", "1.5"},
		"neighbours must be a whole number of at least 2, got 2.5":           {"neighbours", "2.5"},
		"scalarizer must be one of pbi, pbi-platemo, tchebycheff, got pbi-2": {"scalarizer", "pbi-2"},
		`there is no setting "etta"`:                                         {"etta", "1"},
	} {
		settings, _ := Variant("type1-1")
		before := settings
		if err := settings.Set(c[0], c[1]); err == nil || err.Error() != want || settings != before {
			t.Errorf("got %v, want %s and no change", err, want)
		}
	}
}
