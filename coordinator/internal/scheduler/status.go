package scheduler

import "time"

// SweepStatus is a sweep's progress.
type SweepStatus struct {
	Name                          string
	Cancelled                     bool
	Total, Stored, Failed, Leased int
	// Partial is how many runs' worth of the open ones is done.
	Partial float64
	// SecondsLeft is an estimate, or negative if there is none.
	SecondsLeft float64
	// Unoffered has the open runs whose needs no connected worker meets.
	Unoffered []Waiting
	// Disputed is the number of open runs that have failed on some worker.
	Disputed int
	// Bars has the workers that are kept from some of its work.
	Bars []Bar
}

// Waiting is a number of runs with the same needs.
type Waiting struct {
	Runs  int
	Needs []string
}

// Sweep returns the progress of a sweep. One that has been deleted is cancelled, with no runs.
func (s *Scheduler) Sweep(name string) SweepStatus {
	w := s.sweep(name)
	if w == nil {
		return SweepStatus{Name: name, Cancelled: true, SecondsLeft: -1}
	}
	status := SweepStatus{Name: name, Cancelled: w.cancelled, Total: w.total, Stored: w.stored, Failed: w.failed, SecondsLeft: -1}
	for _, q := range w.queues {
		for _, st := range q.group.barred {
			status.Bars = append(status.Bars, st.describe(q.group))
		}
	}
	if w.over() {
		return status
	}
	started := map[*group]underWay{}
	for id, a := range s.attempts {
		if id.Run > w.runs || !a.cell.isIn(w) {
			continue
		}
		if len(a.leases) > 0 {
			status.Leased++
			started[a.cell.group] = started[a.cell.group].with(a)
		}
		if a.disputed() && !a.storing {
			status.Disputed++
		}
	}
	total, estimable := 0.0, true
	for _, q := range w.queues {
		status.Partial += started[q.group].shares
		open, seconds, longest, known := q.remaining(w.runs, started[q.group])
		if open == 0 {
			continue
		}
		slots := s.slotsFor(q.group)
		if slots == 0 && len(q.group.needs) > 0 {
			status.Unoffered = append(status.Unoffered, Waiting{open, q.group.needs})
		}
		if slots == 0 || !known {
			estimable = false
			continue
		}
		share := max(1, float64(slots)/float64(len(s.active)))
		total += max(longest, seconds/min(share, float64(open)))
	}
	if estimable {
		status.SecondsLeft = total
	}
	return status
}

func (c *cellState) isIn(w *sweep) bool {
	for _, p := range c.places {
		if p.sweep == w {
			return true
		}
	}
	return false
}

func (s *Scheduler) slotsFor(g *group) int {
	slots := 0
	for _, w := range s.joined {
		if w.connected && w.offers(g) && !w.standings[g].barred() {
			slots += w.Slots
		}
	}
	return slots
}

// CellStatus is a cell's progress.
type CellStatus struct{ Stored, Failed, Leased int }

// Cells returns the progress of the cells of a sweep that has been submitted, by key.
func (s *Scheduler) Cells(name string) map[string]CellStatus {
	w := s.sweep(name)
	if w == nil {
		return nil
	}
	cells := map[string]CellStatus{}
	for c := range w.eachCell {
		cells[c.key] = CellStatus{Stored: c.stored.CountTo(w.runs), Failed: c.failed.CountTo(w.runs)}
	}
	for id, a := range s.attempts {
		if status, ok := cells[id.Cell]; ok && len(a.leases) > 0 && id.Run <= w.runs {
			status.Leased++
			cells[id.Cell] = status
		}
	}
	return cells
}

// WorkerStatus is what a connected worker is doing.
type WorkerStatus struct {
	WorkerSpec
	Leased, Finished int
	Silent           time.Duration
}

// Workers returns the connected workers, in order of arrival.
func (s *Scheduler) Workers(now time.Time) []WorkerStatus {
	var all []WorkerStatus
	for _, w := range s.joined {
		if w.connected {
			all = append(all, WorkerStatus{w.WorkerSpec, len(w.leases), w.finished, now.Sub(w.heard)})
		}
	}
	return all
}
