package cell

import (
	"crypto/sha256"

	"google.golang.org/protobuf/proto"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// NoSuccess is in the failure of a run that rejected all it evaluated, on a worker
// that knew no design which succeeds. Once one is known, the run may be a result.
const NoSuccess = "no evaluation succeeded"

// Crash is the error of a problem's program that died or hung before it answered.
type Crash struct{ Err error }

func (c Crash) Error() string { return c.Err.Error() }
func (c Crash) Unwrap() error { return c.Err }

// FunctionKey is the same for instances that give the same values for the same design.
type FunctionKey [sha256.Size]byte

// FunctionOf returns an instance's key. A field that it does not know of tells instances apart.
func FunctionOf(instance *v1.Instance) FunctionKey {
	function := proto.CloneOf(instance)
	function.Population, function.Evaluations, function.RejectFailures, function.RejectCrashes = 0, 0, false, false
	function.FrontSize, function.Hypervolume, function.Pooled, function.ObjectiveNames = 0, nil, false, nil
	if function.Declaration != nil {
		function.Declaration.Front = nil
	}
	data, _ := proto.MarshalOptions{Deterministic: true}.Marshal(function) // It has been through the wire or a sweep file's checks.
	return sha256.Sum256(data)
}
