package engine

import (
	"maps"
	"slices"
	"strconv"
	"testing"
)

// withSizedSetting adds the setting "archive", twice the population unless set.
// It borrows the field Decay, which plain MOEA/D does not use.
func withSizedSetting(t *testing.T) {
	field := number(func(s *Settings) *float64 { return &s.Decay }, maxCoefficient)
	field.get = func(s *Settings) string {
		if s.Decay == 0 {
			return ""
		}
		return strconv.Itoa(int(s.Decay))
	}
	before := settingTable
	t.Cleanup(func() { settingTable = before })
	twice := func(_ Settings, size runSize) float64 { return float64(2 * size.population) }
	settingTable = append(slices.Clone(before), row("archive", "", field, always).byDefault(twice))
}

func TestANewSettingAtItsDefaultChangesNoIdentity(t *testing.T) {
	want := map[string]string{"neighbours": "10", "mutationProbability": "0.25"}
	withSizedSetting(t)
	for _, archive := range []float64{0, 182, 50} {
		settings := plainSettings()
		if settings.Decay = archive; archive == 50 {
			want["archive"] = "50"
		}
		if got, err := settings.Identity(91, 4); err != nil || !maps.Equal(got, want) {
			t.Errorf("archive %v: got %v, %v, want %v", archive, got, err, want)
		}
	}
	if resolved, _ := plainSettings().Resolve(91, 4); resolved.Values()["archive"] != "182" {
		t.Errorf("the run would use %v", resolved.Values())
	}
}
