package cell

import (
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// MaxMembers is the largest population that a run of the cell may have.
func MaxMembers(work *v1.Cell) int {
	// A user's algorithm may give an archive as its population.
	const largestArchive = 100_000
	if Algorithm(work).Own() {
		return largestArchive
	}
	return int(work.GetInstance().GetPopulation())
}

// MaxTraceRows is the most generations that a run of the cell scores.
func MaxTraceRows(work *v1.Cell) int {
	every, instance := uint64(work.GetScoring().GetEvery()), work.GetInstance()
	if every == 0 {
		return 1
	}
	strides := int(instance.GetEvaluations() / uint64(instance.GetPopulation()) / every)
	if !MethodOf(nil, work).Traits().EvenGenerations {
		// One row for each stride, and two for the generations of over half a stride.
		strides = 3 * (strides + 1)
	}
	// The first generation, and a last one that is cut short.
	return strides + 3
}

// A search is repeatable, so what its evaluations have returned is all the checkpoint
// that it needs. A record has a row for each, in order, all little-endian: the CRC-32
// of the variables, the seconds taken as a float32, and then the objectives and
// constraints as the search sees them. A rejected evaluation has a value that is not finite.
// A rejected crash also has its CRC inverted, so that it is no row to a run that does not reject crashes.
const (
	// RecordRowHeader is the bytes of a row before its values.
	RecordRowHeader = 8
	// maxRecordBytes bounds a run's record. Later evaluations are not recorded.
	maxRecordBytes = 32 << 20
)

// RecordRowSize is the bytes that one evaluation takes in a record.
func RecordRowSize(instance *v1.Instance) int {
	return RecordRowHeader + packed.ValueSize*int(instance.GetObjectives()+instance.GetConstraints())
}

// MaxRecordBytes is the most that a run of the instance records: nothing for a built-in problem.
func MaxRecordBytes(instance *v1.Instance) int {
	if !Problem(instance).Own() {
		return 0
	}
	size := RecordRowSize(instance)
	return size * int(min(instance.GetEvaluations(), uint64(maxRecordBytes/size)))
}
