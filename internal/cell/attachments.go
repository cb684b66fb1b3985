package cell

import (
	"slices"

	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The kinds of attachment that are kept beside a search. A run in which no user's code
// took part has none, since it can be repeated anywhere.
const (
	// Record has what its evaluations returned. It alone is also stored while the run is under way, and travels in fields of its own.
	Record = "record"
	// FinalMembers has a row for each member of the final population, feasible or not:
	// its variables, objectives and constraints, packed. Past its limit it is left out.
	FinalMembers = "members"
	// EvaluatedVariables has the packed variables of the record's first rows, as many as its limit allows.
	EvaluatedVariables = "variables"
	// Path has a summary of some generations' variables, by which a later check knows the same search.
	Path = "path"
	// Log has the series that an algorithm logged, as PackLog writes them.
	Log = "log"
	// Warnings has those of Warn, a line each.
	Warnings = "warnings"
	// Crashes has the number of designs that onCrash: reject passed over, packed, if there were any.
	Crashes = "crashes"
)

// MaxProgramsBytes bounds a worker's descriptions of its programs, all together.
const MaxProgramsBytes = 2 << 20

// MaxAttachmentBytes is the most of a kind that a run of the cell keeps. It is zero for a kind that this release lacks.
func MaxAttachmentBytes(work *v1.Cell, kind string) int {
	problem, algorithm := Problem(work.GetInstance()).Own(), Algorithm(work).Own()
	switch {
	case kind == FinalMembers && (problem || algorithm || Operator(work).Own()):
		return 32 << 20
	case kind == EvaluatedVariables && problem:
		return 8 << 20
	case kind == Path && algorithm:
		return 64 << 10
	case kind == Warnings && (problem || algorithm || Operator(work).Own()):
		return maxWarnings * (maxWarningBytes + 1)
	case kind == Crashes && work.GetInstance().GetRejectCrashes():
		return packed.ValueSize
	case kind == Log && algorithm:
		return 4 << 20
	}
	return 0
}

// Member is a row of FinalMembers. Its objectives are all minimised, and infinite if it was rejected.
type Member struct{ X, F, G []float64 }

// AppendTo packs the member onto data.
func (m Member) AppendTo(data []byte) []byte {
	return packed.AppendValues(packed.AppendValues(packed.AppendValues(data, m.X...), m.F...), m.G...)
}

// Feasible reports whether it was evaluated and keeps every constraint.
func (m Member) Feasible() bool {
	return m.F[0]-m.F[0] == 0 && !slices.ContainsFunc(m.G, func(g float64) bool { return g > 0 })
}

// MemberBytes is the size of a row of FinalMembers.
func MemberBytes(instance *v1.Instance) int {
	return packed.ValueSize * int(instance.GetDimension()+instance.GetObjectives()+instance.GetConstraints())
}

// Members unpacks the whole rows of FinalMembers.
func Members(instance *v1.Instance, data []byte) (members []Member) {
	f, g := instance.GetDimension(), instance.GetDimension()+instance.GetObjectives()
	for size := MemberBytes(instance); len(data) >= size; data = data[size:] {
		row := packed.Values(data[:size])
		members = append(members, Member{row[:f], row[f:g], row[g:]})
	}
	return members
}
