package scheduler

// Delete forgets a sweep, and closes the leases that no other sweep waits for. For
// each cell that others share, kept has the last run that the store still holds.
func (s *Scheduler) Delete(name string, kept map[string]int) {
	w := s.sweep(name)
	if w == nil {
		return
	}
	s.remove(w)
	s.dropUnwanted()
	for key, last := range kept {
		if c := s.cells[key]; c != nil {
			c.stored.CutAfter(last)
			c.failed.CutAfter(last)
			c.taken.CutAfter(last)
		}
	}
	s.refreshActive()
}
