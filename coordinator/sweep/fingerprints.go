package sweep

import (
	"slices"
	"strings"

	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// seedVersion leaves a fingerprint out, so that an edit keeps the seeds.
func seedVersion(version string, fingerprinted bool) string {
	if fingerprinted {
		return cell.NoVersion
	}
	return version
}

// withFingerprints makes a key that of its programs' code, once every one of those is known.
func withFingerprints(key string, variant *v1.Variant, instance *v1.Instance) string {
	var text string
	if variant.Fingerprinted && variant.AlgorithmVersion != cell.NoVersion {
		text += textLine("algorithm fingerprint", variant.AlgorithmVersion)
	}
	if instance.Fingerprinted && instance.Version != cell.NoVersion {
		text += textLine("problem fingerprint", instance.Version)
	}
	if text == "" {
		return key
	}
	return digest(key + "\n" + text)
}

// Unidentified lists the programs that a sweep names without a version and that Identify
// has not yet been told of. Each is the start of the offers that would do.
func Unidentified(sweep *v1.Sweep) (offers []string) {
	eachUnidentified(sweep, func(offer string, _ *string) { offers = append(offers, offer) })
	slices.Sort(offers)
	return slices.Compact(offers)
}

func eachUnidentified(sweep *v1.Sweep, visit func(offer string, version *string)) {
	for _, variant := range sweep.GetVariants() {
		if variant.Fingerprinted && variant.AlgorithmVersion == cell.NoVersion {
			visit(cell.Algorithm(variant).Offer(), &variant.AlgorithmVersion)
		}
	}
	for _, instance := range sweep.GetInstances() {
		if instance.Fingerprinted && instance.Version == cell.NoVersion {
			visit(cell.Problem(instance).Offer(), &instance.Version)
		}
	}
}

// Identify returns the sweep with the fingerprints, and so the keys, of the programs among
// a worker's offers. The first that fits counts. Unless all are there, it returns the sweep itself.
func Identify(sweep *v1.Sweep, offers []string) *v1.Sweep {
	fitting := func(start string) int {
		return slices.IndexFunc(offers, func(offer string) bool { return len(offer) > len(start) && strings.HasPrefix(offer, start) })
	}
	wanted := Unidentified(sweep)
	if len(wanted) == 0 || slices.ContainsFunc(wanted, func(start string) bool { return fitting(start) < 0 }) {
		return sweep
	}
	identified := proto.CloneOf(sweep)
	eachUnidentified(identified, func(start string, version *string) { *version += offers[fitting(start)][len(start):] })
	for _, ref := range identified.Cells {
		ref.Key = withFingerprints(ref.Key, identified.Variants[ref.Variant], identified.Instances[ref.Instance])
	}
	return identified
}
