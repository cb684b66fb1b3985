package coordinator

import "time"

// wakingClock tells the scheduler the time, less that for which the process was
// suspended. No worker could be heard then, so none should count as silent.
type wakingClock struct {
	// longestStep is the most that one reading advances it. It must be read more often than that.
	longestStep time.Duration
	read, now   time.Time
	// stopped is set while the coordinator does not listen to its workers.
	stopped bool
}

func newWakingClock(longestStep time.Duration) wakingClock {
	now := time.Now()
	return wakingClock{longestStep: longestStep, read: now, now: now}
}

func (c *wakingClock) Now() time.Time {
	read := time.Now()
	if !c.stopped {
		c.now = c.now.Add(min(read.Sub(c.read), c.longestStep))
	}
	c.read = read
	return c.now
}
