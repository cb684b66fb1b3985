package study

import (
	"maps"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/engine/rivals"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// SettingsOf returns all of a variant's settings that apply and do not depend on the instance.
func SettingsOf(spec *v1.Variant) map[string]string {
	settings, err := resolveSettings(spec)
	if settings == nil || err != nil {
		// It is the user's own algorithm, or another release's, so only what the sweep recorded is known.
		settings = map[string]string{}
		maps.Copy(settings, spec.GetSettings())
		maps.Copy(settings, spec.GetParameters())
	}
	if err != nil {
		settings["base"] = spec.GetBase()
	}
	return settings
}

func resolveSettings(spec *v1.Variant) (map[string]string, error) {
	if spec.GetAlgorithm() == "" {
		settings, err := engine.Variant(spec.GetBase())
		for name, value := range spec.GetSettings() {
			if err == nil {
				err = settings.Set(name, value)
			}
		}
		return settings.Values(), err
	}
	for _, rival := range rivals.All() {
		if rival.Name == spec.GetAlgorithm() && spec.GetAlgorithmVersion() == "" {
			settings, err := rival.Resolve(spec.GetSettings(), 1)
			if _, given := spec.GetSettings()["mutationProbability"]; !given && settings["mutationProbability"] != "" {
				settings["mutationProbability"] = "1/d"
			}
			return settings, err
		}
	}
	return nil, nil
}
