package runner

import (
	"math"

	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/packed"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// A search's start is its first three generations, or three populations' evaluations if that is more.
	startGenerations = 3
	// After its start, a path has about so many rows.
	laterRows = 32
	// pathColumns are the evaluations, a signed sum of the population's variables, and their
	// norm. They are numbers and no digest, so that rounding can be told from a change.
	pathColumns = 3
)

// path is a run's cell.Path. It is nil for an algorithm that is built in.
type path struct {
	population, budget int
	// next is the evaluations at which the next row is due.
	next int
	rows []float64
}

func newPath(work *v1.Cell) *path {
	if cell.MaxAttachmentBytes(work, cell.Path) == 0 {
		return nil
	}
	return &path{population: int(work.GetInstance().GetPopulation()), budget: int(work.GetInstance().GetEvaluations())}
}

func pastStart(search engine.Search, population int) bool {
	return search.Generation() >= startGenerations && search.Evaluations() >= startGenerations*population
}

// add is called after each generation.
func (p *path) add(search engine.Search) {
	if p == nil || search.Evaluations() < p.next && !search.Done() {
		return
	}
	p.next = search.Evaluations() + max(1, p.population/4)
	if pastStart(search, p.population) {
		p.next = search.Evaluations() + max(1, p.budget/laterRows)
	}
	var sum, squares float64
	var mixed uint32
	for _, member := range search.Members() {
		for _, x := range member.X() {
			mixed = mixed*1664525 + 1013904223
			sum += float64(x * (float64(int32(mixed)) / math.MaxInt32))
			squares += float64(x * x)
		}
	}
	p.rows = append(p.rows, float64(search.Evaluations()), sum, math.Sqrt(squares))
}

func (p *path) attachTo(attachments map[string][]byte) {
	if p != nil {
		attachments[cell.Path] = packed.AppendValues(nil, p.rows...)
	}
}
