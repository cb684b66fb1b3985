package runner

import (
	"sync"

	"github.com/paretogrid/paretogrid/engine"
)

// spareOptimizers passes memory and weights on to later runs. It never holds more
// than were once in use together.
type spareOptimizers struct {
	mutex sync.Mutex
	free  []*engine.Optimizer
}

func (s *spareOptimizers) take() *engine.Optimizer {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	last := len(s.free) - 1
	if last < 0 {
		return new(engine.Optimizer)
	}
	optimizer := s.free[last]
	s.free[last], s.free = nil, s.free[:last]
	return optimizer
}

func (s *spareOptimizers) put(optimizer *engine.Optimizer) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.free = append(s.free, optimizer)
}
