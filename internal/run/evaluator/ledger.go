package evaluator

import (
	"fmt"
	"hash/maphash"
	"math"
	"unsafe"

	"github.com/paretogrid/paretogrid/engine"
)

// ledgerBytes is about the most memory that one run's ledger takes.
const ledgerBytes = 256 << 20

// ledger remembers the values of evaluated solutions, so that a program can name
// a solution by its variables and has no say in its values. It keeps a digest in
// place of the variables. When it is full, it forgets the half that was evaluated
// or named longest ago.
type ledger struct {
	seeds [2]maphash.Seed
	// width is the number of values of a solution, and pageSize the solutions on a page.
	width, pageSize int
	recent, older   page
	forgot          bool

	// Only a run can give a solution values. This one has the lookup as its
	// problem, so recalling spends nothing of the real run's budget.
	recalls *engine.Run
	lookup  lookup
}

type digest [2]uint64

type page struct {
	offsets map[digest]int
	values  []float64
}

// lookup is a problem whose values are given to it.
type lookup struct {
	shape       engine.Shape
	constraints int
	values      []float64
}

func (l *lookup) Shape() engine.Shape           { return l.shape }
func (l *lookup) Constraints() int              { return l.constraints }
func (l *lookup) Evaluate(x, f []float64) error { return l.EvaluateConstrained(x, f, nil) }

func (l *lookup) EvaluateConstrained(_, f, g []float64) error {
	copy(g, l.values[copy(f, l.values):])
	return nil
}

func newLedger(run *engine.Run) (*ledger, error) {
	const bytesPerEntry = 48
	width := run.Shape.Objectives + run.Constraints
	l := &ledger{
		seeds:    [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()},
		width:    width,
		pageSize: ledgerBytes / 2 / (bytesPerEntry + width*numberSize),
		recent:   page{offsets: map[digest]int{}},
		lookup:   lookup{shape: run.Shape, constraints: run.Constraints},
	}
	keepRun := func(recalls *engine.Run) (engine.Strategy, error) {
		l.recalls = recalls
		return nil, nil
	}
	// The values of a rejected evaluation are infinite, and so are rejected again.
	_, err := engine.NewHost(engine.Algorithm{Name: "recall", New: keepRun}, &l.lookup,
		engine.HostConfig{Population: run.Population, Evaluations: math.MaxInt, RejectFailures: true})
	return l, err
}

func (l *ledger) digest(variables []byte) digest {
	// A string is hashed in one go, where maphash.Bytes takes 128 bytes at a time.
	text := unsafe.String(unsafe.SliceData(variables), len(variables))
	return digest{maphash.Comparable(l.seeds[0], text), maphash.Comparable(l.seeds[1], text)}
}

func (l *ledger) add(evaluated []*engine.Solution) {
	for _, solution := range evaluated {
		l.put(l.digest(bytesOf(solution.X())), solution.F(), solution.G())
	}
}

func (l *ledger) put(key digest, values, more []float64) []float64 {
	if len(l.recent.values) == l.pageSize*l.width {
		l.forgot = l.older.offsets != nil
		l.older, l.recent = l.recent, page{offsets: map[digest]int{}}
	}
	offset := len(l.recent.values)
	l.recent.offsets[key] = offset
	l.recent.values = append(append(l.recent.values, values...), more...)
	return l.recent.values[offset:]
}

// recall gives a solution from blank the values of its variables, if they are known.
func (l *ledger) recall(solution *engine.Solution) (known bool) {
	key := l.digest(bytesOf(solution.X()))
	if offset, found := l.recent.offsets[key]; found {
		l.lookup.values = l.recent.values[offset:]
	} else if offset, found := l.older.offsets[key]; found {
		l.lookup.values = l.put(key, l.older.values[offset:][:l.width], nil)
	} else {
		return false
	}
	_, err := l.recalls.Evaluate(solution)
	return err == nil
}

func (l *ledger) blank() *engine.Solution              { return l.recalls.Blank() }
func (l *ledger) recycle(solutions []*engine.Solution) { l.recalls.Recycle(solutions...) }

func (l *ledger) whyUnknown() string {
	if l.forgot {
		return fmt.Sprintf("was neither evaluated nor reported among the last %d solutions, which are all that the worker remembers", l.pageSize)
	}
	return "was never evaluated; report the rows exactly as they were sent, with no rounding or repair in between"
}
