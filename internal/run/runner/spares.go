package runner

import "sync"

// spares passes the memory of searches on to later runs. It never holds more than
// were once in use together.
type spares[T any] struct {
	mutex sync.Mutex
	free  []*T
}

func (s *spares[T]) take() *T {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	last := len(s.free) - 1
	if last < 0 {
		return new(T)
	}
	search := s.free[last]
	s.free[last], s.free = nil, s.free[:last]
	return search
}

func (s *spares[T]) putIf(reusable bool, search *T) {
	if reusable {
		s.mutex.Lock()
		defer s.mutex.Unlock()
		s.free = append(s.free, search)
	}
}
