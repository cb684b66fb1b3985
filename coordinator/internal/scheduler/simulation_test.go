package scheduler

import (
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"
)

var schedules = flag.Int("schedules", 2000, "how many seeded schedules TestSimulation runs")

const (
	simStep      = 250 * time.Millisecond
	simLeaseTime = 3 * time.Second
	// Faults happen in the first stormSteps, and all must be over within maxSteps.
	stormSteps = 80
	maxSteps   = 5000
)

// TestSimulation has workers and the coordinator die, and messages be lost,
// delayed and doubled. No result may be acknowledged before it is stored, no
// stored run leased again or counted twice, and every sweep must end. Some workers
// fail every run, at once or by rejecting all its designs, from the start or from some time on, and some runs or whole cells
// fail everywhere. No good run may fail while there is a healthy worker.
func TestSimulation(t *testing.T) {
	seen := map[string]int{}
	for seed := range *schedules {
		w := newWorld(t, uint64(seed), seen)
		w.run()
		w.checkEnd()
	}
	for _, event := range []string{"lost", "doubled", "restart", "death", "preemption", "cut", "freeze", "cancel", "growth", "second copy", "delivery limit",
		"bad worker's failure", "all rejected", "not tried", "bar", "verdict", "bad cell", "no healthy worker"} {
		if seen[event] == 0 {
			t.Errorf("no schedule had the event %q", event)
		}
	}
	t.Log(seen)
}

type simCell struct {
	CellSpec
	steps int
	// poison is a run that kills its worker. Runs from firstBroken to lastBroken fail on every worker.
	poison, firstBroken, lastBroken int
}

func (c *simCell) broken(run int) bool { return run >= c.firstBroken && run <= c.lastBroken }

// world is a coordinator around a scheduler, with a store, a network and workers.
type world struct {
	t      *testing.T
	seed   uint64
	random *rand.Rand
	seen   map[string]int
	step   int

	cells  map[string]*simCell
	sweeps []*SweepSpec
	// stored and failed are the store, which outlives the scheduler.
	stored, failed map[RunID]bool
	scheduler      *Scheduler
	commits        []func()

	workers  []*simWorker
	hired    int
	inFlight map[int][]func()
	// holders has the workers that a run was ever leased to.
	holders map[RunID]map[string]bool
	// badOdds is one in how many workers is bad, or zero. The first is bad only with allBad.
	badOdds int
	allBad  bool
	// healthy has when this scheduler last heard each worker that is never bad.
	healthy map[*simWorker]time.Time
}

func newWorld(t *testing.T, seed uint64, seen map[string]int) *world {
	w := &world{
		t: t, seed: seed, random: rand.New(rand.NewPCG(seed, 0)), seen: seen, cells: map[string]*simCell{},
		stored: map[RunID]bool{}, failed: map[RunID]bool{}, inFlight: map[int][]func(){}, holders: map[RunID]map[string]bool{},
	}
	keys := []string{"a", "b", "c", "d"}
	for _, key := range keys {
		c := &simCell{steps: []int{0, 0, 1, 10}[w.random.IntN(4)], poison: 1 + w.random.IntN(60), firstBroken: 1 + w.random.IntN(30)}
		c.lastBroken = c.firstBroken + w.random.IntN(cellTries-1)
		if w.chance("bad cell", 10) {
			c.firstBroken, c.lastBroken = 1, maxSteps
		}
		c.CellSpec = CellSpec{Key: key, Variant: map[string]string{"a": "x", "b": "y", "c": "y", "d": "z"}[key], Cost: 1 + w.random.Float64()}
		if key >= "c" {
			c.Needs, c.Fallible = []string{"own@1"}, true
		}
		w.cells[key] = c
	}
	for i := range 1 + w.random.IntN(3) {
		spec := &SweepSpec{Name: fmt.Sprint("sweep", i), Runs: 1 + w.random.IntN(12)}
		for _, index := range w.random.Perm(len(keys))[:1+w.random.IntN(len(keys))] {
			spec.Cells = append(spec.Cells, w.cells[keys[index]].CellSpec)
		}
		w.sweeps = append(w.sweeps, spec)
	}
	w.badOdds, w.allBad = w.random.IntN(3), w.chance("no healthy worker", 20)
	w.restart()
	for i := range 1 + w.random.IntN(6) {
		w.workers = append(w.workers, w.hire(i == 0))
	}
	return w
}

func (w *world) fatalf(format string, args ...any) {
	w.t.Helper()
	w.t.Fatalf("seed %d, step %d: %s", w.seed, w.step, fmt.Sprintf(format, args...))
}

func (w *world) now() time.Time { return time.Unix(0, 0).Add(time.Duration(w.step) * simStep) }

// chance is true about once in n times during the storm.
func (w *world) chance(event string, n int) bool {
	if w.step >= stormSteps || w.random.IntN(n) > 0 {
		return false
	}
	w.seen[event]++
	return true
}

// send delivers a message later, twice or never.
func (w *world) send(deliver func()) {
	if w.chance("lost", 8) {
		return
	}
	for again := true; again; again = w.chance("doubled", 8) {
		arrival := w.step + 1
		if w.chance("late", 6) {
			arrival += w.random.IntN(25)
		}
		w.inFlight[arrival] = append(w.inFlight[arrival], deliver)
	}
}

func (w *world) restart() {
	w.scheduler, w.commits = New(simLeaseTime, w.random.Uint64()), nil
	w.healthy = map[*simWorker]time.Time{}
	for _, spec := range w.sweeps {
		w.submit(spec)
	}
	for _, worker := range w.workers {
		worker.connection = nil
	}
}

func (w *world) submit(spec *SweepSpec) {
	for i, cell := range spec.Cells {
		spec.Cells[i] = w.cells[cell.Key].CellSpec
		for id := range w.stored {
			if id.Cell == cell.Key {
				spec.Cells[i].Stored.Add(id.Run)
			}
		}
		for id := range w.failed {
			if id.Cell == cell.Key {
				spec.Cells[i].Failed.Add(id.Run)
			}
		}
	}
	w.scheduler.Submit(*spec)
}

func (w *world) wanted(id RunID) bool {
	return slices.ContainsFunc(w.sweeps, func(spec *SweepSpec) bool { return !spec.Cancelled && has(spec, id) })
}

func has(spec *SweepSpec, id RunID) bool {
	return id.Run <= spec.Runs && slices.ContainsFunc(spec.Cells, func(c CellSpec) bool { return c.Key == id.Cell })
}

func (w *world) run() {
	for ; w.step < stormSteps || !w.scheduler.Over() || len(w.inFlight)+len(w.commits) > 0; w.step++ {
		if w.step > maxSteps {
			w.fatalf("the sweeps have not ended")
		}
		w.operate()
		for _, deliver := range w.inFlight[w.step] {
			deliver()
			w.dispatch()
		}
		delete(w.inFlight, w.step)
		if !w.chance("slow disk", 3) {
			for _, commit := range w.commits {
				commit()
			}
			w.commits = nil
		}
		for _, lost := range w.scheduler.Tick(w.now()) {
			w.giveUp("", Lease{RunID: lost.RunID}, lost)
		}
		w.dispatch()
		for i, worker := range w.workers {
			if !worker.live() {
				w.workers[i] = w.hire(i == 0)
			}
		}
	}
}

// operate is what happens to the coordinator.
func (w *world) operate() {
	spec := w.sweeps[w.random.IntN(len(w.sweeps))]
	switch {
	case w.chance("restart", 40):
		w.restart()
	case w.chance("cancel", 100):
		spec.Cancelled = true
		w.scheduler.Cancel(spec.Name)
	case w.chance("growth", 30):
		spec.Cancelled = false
		spec.Runs += w.random.IntN(6)
		w.submit(spec)
	case w.chance("retry", 60):
		maps.DeleteFunc(w.failed, func(id RunID, _ bool) bool { return has(spec, id) })
		w.scheduler.RetryFailed(spec.Name)
	}
}

func (w *world) commit(worker string, l Lease, failure bool) {
	w.commits = append(w.commits, func() {
		if failure {
			if !w.stored[l.RunID] {
				w.failed[l.RunID] = true
			}
			w.scheduler.Failed(worker, l)
			return
		}
		if w.stored[l.RunID] {
			w.seen["second copy"]++
		}
		w.stored[l.RunID] = true
		delete(w.failed, l.RunID)
		w.scheduler.Stored(worker, l)
	})
}

func (w *world) dispatch() {
	for _, orders := range w.scheduler.Dispatch(w.now()) {
		for _, l := range orders.Grants {
			if w.holders[l.RunID] == nil {
				w.holders[l.RunID] = map[string]bool{}
			}
			w.holders[l.RunID][orders.Worker] = true
		}
		i := slices.IndexFunc(w.workers, func(worker *simWorker) bool { return worker.ID == orders.Worker })
		if i < 0 {
			continue
		}
		worker := w.workers[i]
		for _, l := range orders.Grants {
			if w.stored[l.RunID] || w.failed[l.RunID] || !w.wanted(l.RunID) || len(w.cells[l.Cell].Needs) > len(worker.Offers) {
				w.fatalf("%v must not go to %s", l, worker.ID)
			}
		}
		for _, j := range worker.jobs {
			if slices.Contains(orders.Closed, j.Token) && !worker.failed[j.Token] && w.wanted(j.RunID) && !w.stored[j.RunID] && !w.failed[j.RunID] {
				w.fatalf("%v was closed before it was stored", j.Lease)
			}
		}
		worker.tell(orders)
	}
}

func (w *world) checkEnd() {
	for _, spec := range w.sweeps {
		want := SweepStatus{Name: spec.Name, Cancelled: spec.Cancelled, Total: spec.Runs * len(spec.Cells), SecondsLeft: -1}
		for _, cell := range spec.Cells {
			for run := 1; run <= spec.Runs; run++ {
				switch id := (RunID{cell.Key, run}); {
				case w.stored[id]:
					want.Stored++
				case w.failed[id]:
					want.Failed++
				case !spec.Cancelled:
					w.fatalf("%v is neither stored nor failed", id)
				}
			}
		}
		got := w.scheduler.Sweep(spec.Name)
		if want.Bars = got.Bars; fmt.Sprint(got) != fmt.Sprint(want) {
			w.fatalf("status %+v, but the store has %+v", got, want)
		}
	}
	w.scheduler.Tick(w.now().Add(2 * simLeaseTime))
	disputes := 0
	for _, g := range w.scheduler.groups {
		disputes += len(g.disputes)
	}
	if s := w.scheduler; len(s.attempts)+len(s.blamed)+len(s.isolated)+disputes > 0 {
		w.fatalf("%d attempts are left over", len(s.attempts))
	}
}
