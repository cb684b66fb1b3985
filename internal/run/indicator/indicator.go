// Package indicator names the indicators, and turns a user's hypervolume
// settings into numbers, alike for sweep files and for the score command.
package indicator

import "github.com/paretogrid/paretogrid/internal/userfile/spelling"

// The indicators, by their names in files.
const (
	IGDPlus = "igd_plus"
	IGD     = "igd"
	HV      = "hv"
)

// Names lists the indicators in the order of their columns.
func Names() []string { return []string{IGDPlus, IGD, HV} }

// Find returns the indicator that text spells, such as "IGD+" or "Hypervolume".
func Find(text string) (string, bool) {
	switch spelling.Fold(text) {
	case "igdplus", "igdp", "invertedgenerationaldistanceplus":
		return IGDPlus, true
	case "igd", "invertedgenerationaldistance":
		return IGD, true
	case "hv", "hypervolume":
		return HV, true
	}
	return "", false
}
