package scheduler

import (
	"time"

	"github.com/paretogrid/paretogrid/coordinator/internal/runset"
)

const (
	// sharedDeliveries is how often a run may be lost with its worker before it
	// is given a worker to itself, so that it cannot take other runs down with it.
	sharedDeliveries = 3
	// DeliveryLimit is how often a run may be lost with its worker before it fails.
	DeliveryLimit = 5
	// HeartbeatsPerLease is how many heartbeats a worker sends in a lease's time.
	HeartbeatsPerLease = 6
)

// Scheduler is a state machine: it does no I/O, is told the time, and gives the
// same orders for the same calls. It is not safe for concurrent use.
//
// Every run of a live sweep is leased until it is stored or has failed, whatever
// messages are lost, late or doubled. A result counts whoever brings it, with a
// live lease or without. Nothing here need be saved: after a restart the store
// knows what is done, and heartbeats tell what is under way. Memory follows the
// number of cells and leases, not of runs.
type Scheduler struct {
	leaseTime time.Duration
	nextToken uint64
	// granted counts the leases granted.
	granted uint64
	// trustFailures is set if no failure is disputed.
	trustFailures bool

	cells  map[string]*cellState
	groups map[string]*group
	// searches has the cells by their CellSpec.Search.
	searches map[string][]*cellState
	// sweeps is in order of submission; active is those with runs to do.
	sweeps, active []*sweep
	// submitted stays set when every sweep is deleted.
	submitted bool

	workers map[string]*worker
	// joined has the workers in order of arrival.
	joined []*worker
	// slots is the total of the connected workers.
	slots int

	attempts map[RunID]*attempt
	// blamed has the attempts whose worker fell silent. isolated has those of
	// them that wait for a worker to themselves.
	blamed     map[*attempt]struct{}
	isolated   []*attempt
	stragglers []*lease

	// due has the workers that the next Dispatch looks at. With allDue set, it looks at all.
	due    []*worker
	allDue bool
}

// New returns an empty scheduler. Tokens count up from firstToken, which must be
// far from those of earlier schedulers.
func New(leaseTime time.Duration, firstToken uint64) *Scheduler {
	return &Scheduler{
		leaseTime: leaseTime, nextToken: firstToken,
		cells: map[string]*cellState{}, searches: map[string][]*cellState{}, groups: map[string]*group{}, workers: map[string]*worker{},
		attempts: map[RunID]*attempt{}, blamed: map[*attempt]struct{}{},
	}
}

// RunID names a run in any sweep.
type RunID struct {
	Cell string
	Run  int
}

// Lease is one delivery of a run.
type Lease struct {
	Token uint64
	RunID
}

// Orders is what one worker must be told, grants first.
type Orders struct {
	Worker string
	Grants []Lease
	// Closed has the tokens of leases to stop and forget.
	Closed []uint64
}

// cellState is shared by all the sweeps that have its key.
type cellState struct {
	key      string
	search   string
	group    *group
	cost     float64
	fallible bool
	places   []place
	timing   timing

	stored, failed runset.Set
	// taken has the runs that are leased, isolated, disputed, stored or failed. All others are waiting.
	taken runset.Set
}

// place is where a cell stands in a sweep's queue.
type place struct {
	sweep *sweep
	queue *queue
	index int
	// column may be nil.
	column *column
}

// group is the cells that need the same of a worker.
type group struct {
	needs []string
	// timing is per unit of cost. It gives an estimate for cells with no finished run yet.
	timing timing

	// disputes has the runs that failed on some worker, oldest first.
	disputes []*attempt
	// troubledSince is the first failure after the last success or submission, or zero.
	troubledSince time.Time
	barred        []*standing
}

// timing is a mean number of seconds.
type timing struct{ seconds, amount float64 }

func (t *timing) add(seconds, amount float64) {
	t.seconds += seconds
	t.amount += amount
}

// estimate returns the seconds that a run of the cell takes, if anything is known.
func (c *cellState) estimate() (seconds float64, known bool) {
	if c.timing.amount > 0 {
		return c.timing.seconds / c.timing.amount, true
	}
	if rate := c.group.timing; rate.amount > 0 {
		return c.cost * rate.seconds / rate.amount, true
	}
	return 0, false
}

func (c *cellState) measure(seconds float64) {
	c.timing.add(seconds, 1)
	c.group.timing.add(seconds, c.cost)
}

// wantedBy returns a sweep, not cancelled, that has this run, or nil.
func (c *cellState) wantedBy(run int) *sweep {
	for _, p := range c.places {
		if !p.sweep.cancelled && run >= 1 && run <= p.sweep.runs {
			return p.sweep
		}
	}
	return nil
}

func (c *cellState) settled(run int) bool { return c.stored.Has(run) || c.failed.Has(run) }

// requeue makes a run wait for an ordinary lease.
func (c *cellState) requeue(run int) {
	c.taken.Remove(run)
	for _, p := range c.places {
		p.queue.cursor = min(p.queue.cursor, p.index)
	}
}

// count tells the sweeps that have this run of a change in its state.
func (c *cellState) count(run, stored, failed int) {
	for _, p := range c.places {
		if run <= p.sweep.runs {
			p.column.count(c, stored, failed)
			p.sweep.stored += stored
			p.sweep.failed += failed
			p.queue.openCost -= float64(stored+failed) * c.cost
		}
	}
}
