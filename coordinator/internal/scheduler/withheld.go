package scheduler

import "slices"

// Withhold keeps a worker from new runs that need any of these offers, and from no others. It keeps its leases.
func (s *Scheduler) Withhold(workerID string, offers []string) {
	if w := s.workers[workerID]; w != nil && !slices.Equal(w.withheld, offers) {
		w.withheld = offers
		s.markDue(w)
	}
}

func (w *worker) withholds(g *group) bool {
	return slices.ContainsFunc(w.withheld, func(offer string) bool { return slices.Contains(g.needs, offer) })
}
