// Package awake times out programs by the time for which they could run. A batch
// system may suspend a whole job for hours, and every ordinary timer then fires at once.
package awake

import (
	"sync"
	"time"
)

// A wait is counted in steps. However long a step really takes, it counts only
// as itself, so a suspension uses up one step at most.
const (
	fewestSteps = 10
	longestStep = time.Second
)

// Timer is a wait that AfterFunc began.
type Timer struct {
	do func()

	mu         sync.Mutex
	timer      *time.Timer
	step, left time.Duration
	stopped    bool
}

// AfterFunc is time.AfterFunc, but leaves out time for which this process is suspended.
func AfterFunc(wait time.Duration, do func()) *Timer {
	t := &Timer{do: do, left: wait, step: min(max(wait/fewestSteps, time.Nanosecond), longestStep)}
	t.mu.Lock()
	defer t.mu.Unlock()
	t.timer = time.AfterFunc(t.step, t.advance)
	return t
}

func (t *Timer) advance() {
	t.mu.Lock()
	t.left -= t.step
	due := !t.stopped && t.left <= 0
	if !t.stopped && !due {
		t.timer.Reset(min(t.step, t.left))
	}
	t.mu.Unlock()
	if due {
		t.do()
	}
}

// Stop ends the wait. The function may have been called already.
func (t *Timer) Stop() {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stopped = true
	t.timer.Stop()
}
