package cell

import v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"

// Without the setting referenceFactor, SMS-EMOA is that of release 0.2.0, whose reference
// point is so near that it gives up the edges of an inverted front. Stored sweeps, older
// workers and Go programs all rely on that. So the better default is given to sweep files only.
const (
	smsEMOA         = "sms-emoa"
	referenceFactor = "referenceFactor"
	nearFactor      = "1.1"
	fartherFactor   = "1.5"
)

// SweepDefaults returns the settings that a sweep file gives a method unless it names them, in a new map.
func SweepDefaults(method Method) map[string]string {
	if method.Traits().Base == smsEMOA {
		return map[string]string{referenceFactor: fartherFactor}
	}
	return map[string]string{}
}

// NarrowByDefault reports whether a variant has the near reference point, to some effect, without having asked for it.
func NarrowByDefault(variant *v1.Variant, objectives int) bool {
	return variant.GetBase() == smsEMOA && variant.GetSettings()[referenceFactor] == "" && objectives > 2
}

// HasFartherReference reports whether a variant is SMS-EMOA with another reference point than the near one.
func HasFartherReference(variant *v1.Variant) bool {
	factor := variant.GetSettings()[referenceFactor]
	return variant.GetBase() == smsEMOA && factor != "" && factor != nearFactor
}
