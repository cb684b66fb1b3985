package indicator

import (
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// Release 0.1.0 estimated the hypervolume above this many objectives, from this many samples.
const (
	FirstExactObjectives = 4
	FirstSamples         = 10_000
)

// VolumeMessage is a Config as sweeps and stores have it.
func VolumeMessage(c hypervolume.Config) *v1.Hypervolume {
	return &v1.Hypervolume{Ideal: c.Ideal, Nadir: c.Nadir, Reference: c.Reference, Samples: uint32(c.Samples), Corrected: c.Corrected, Platemo: c.PlatEMO}
}

// VolumeConfig is the inverse of VolumeMessage.
func VolumeConfig(m *v1.Hypervolume) hypervolume.Config {
	return hypervolume.Config{
		Ideal: m.GetIdeal(), Nadir: m.GetNadir(), Reference: m.GetReference(), Samples: int(m.GetSamples()), Corrected: m.GetCorrected(), PlatEMO: m.GetPlatemo(),
	}
}

// IsLegacy reports whether the volume is the estimate of releases 0.1.0 and 0.2.0.
func IsLegacy(m *v1.Hypervolume) bool { return m.GetSamples() > 0 && !m.GetCorrected() }

// Correction returns what stands in place of a legacy estimate: the exact value
// where it was only release 0.1.0 that had none, and otherwise the corrected estimate.
func Correction(legacy *v1.Hypervolume) *v1.Hypervolume {
	c := VolumeConfig(legacy)
	if c.Samples == FirstSamples && len(c.Reference) > FirstExactObjectives {
		c.Samples = hypervolume.DefaultSamples(len(c.Reference))
	}
	c.Corrected = c.Samples > 0
	return VolumeMessage(c)
}
