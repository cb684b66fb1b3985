package sweep

import (
	"cmp"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// SearchKey is a cell's key without its scoring and its failure policy. Cells with the
// same one make the same evaluations, for as long as none fails. Stores keep it, so
// like the key it may never change.
func SearchKey(sweep *v1.Sweep, ref *v1.CellRef) string {
	text := "search " + cmp.Or(ref.GetSeedKey(), ref.GetKey()) + "\n"
	variant, instance := sweep.Variants[ref.Variant], sweep.Instances[ref.Instance]
	// Otherwise the seeds' key has the variant already.
	if sweep.GetPaired() {
		text += variantText(variant, nil, instance, ref.Population)
	}
	return withFingerprints(digest(text), variant, instance)
}
