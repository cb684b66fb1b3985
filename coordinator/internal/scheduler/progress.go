package scheduler

import "time"

// advance is what a lease has reported of its run. Shares are of the run's evaluations.
type advance struct {
	first, latest     float64
	firstAt, latestAt time.Time
}

// pace is the seconds that the whole run would take, if it has been seen to move.
func (a advance) pace() (seconds float64, known bool) {
	if a.latest <= a.first {
		return 0, false
	}
	return a.latestAt.Sub(a.firstAt).Seconds() / (a.latest - a.first), true
}

// Progress notes that a leased run has spent this share of its evaluations.
func (s *Scheduler) Progress(now time.Time, workerID string, named Lease, share float64) {
	w := s.workers[workerID]
	if w == nil {
		return
	}
	l := w.leaseOf(named)
	if l == nil || share <= l.advance.latest {
		return
	}
	if l.advance.latest == 0 {
		l.advance.first, l.advance.firstAt = share, now
	}
	l.advance.latest, l.advance.latestAt = share, now
	if a := l.attempt; share > a.furthest {
		// A run that gets further each time will end, however many workers it outlives.
		if a.furthest = share; a.cell.fallible {
			a.lostWith = nil
			delete(s.blamed, a)
		}
	}
}

// waitedSince is when the lease's run started to be waited for. That of a user's part
// is waited for anew whenever it moves, since a second copy would pay for its evaluations twice.
func (l *lease) waitedSince() time.Time {
	if l.attempt.cell.fallible && l.advance.latest > 0 {
		return l.advance.latestAt
	}
	return l.granted
}

// underWay sums up the runs of one group that have started.
type underWay struct {
	// shares is how many runs' worth is done.
	shares float64
	// pace is per unit of cost.
	pace timing
	runs []*attempt
}

func (u underWay) with(a *attempt) underWay {
	share := a.share()
	if share == 0 {
		return u
	}
	u.shares, u.runs = u.shares+share, append(u.runs, a)
	for _, l := range a.leases {
		if seconds, known := l.advance.pace(); known {
			u.pace.add(seconds, a.cell.cost)
		}
	}
	return u
}

// share is how much of the run need not be done again.
func (a *attempt) share() (share float64) {
	if a.storing || a.cell.settled(a.id.Run) {
		return 0
	}
	for _, l := range a.leases {
		share = max(share, l.advance.latest)
	}
	return share
}

// remaining returns the number of a queue's open runs, the slot time that they need, and
// the most that one which has started needs. Until a run has finished, it goes by their pace.
func (q *queue) remaining(runs int, started underWay) (open int, seconds, longest float64, known bool) {
	estimate := func(c *cellState) float64 {
		seconds, known := c.estimate()
		if !known && started.pace.amount > 0 {
			return c.cost * started.pace.seconds / started.pace.amount
		}
		return seconds
	}
	for _, c := range q.cells {
		left := runs - c.stored.CountTo(runs) - c.failed.CountTo(runs)
		open += left
		seconds += float64(left) * estimate(c)
	}
	for _, a := range started.runs {
		seconds -= a.share() * estimate(a.cell)
		longest = max(longest, (1-a.share())*estimate(a.cell))
	}
	return open, seconds, longest, q.group.timing.amount > 0 || started.pace.amount > 0
}
