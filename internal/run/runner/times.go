package runner

import (
	"math"
	"time"

	"github.com/paretogrid/paretogrid/engine"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// stopwatch adds up where a run's time goes.
type stopwatch struct {
	// steps has the search with its calls of the problem, and its waits for its record to be stored.
	steps, calls, waits time.Duration
	// recalled is what the evaluations that came from a record took when they were made.
	recalled time.Duration
	scoring  time.Duration
}

// count adds the time since started to a total. It is for defer.
func count(total *time.Duration, started time.Time) { *total += time.Since(started) }

func (s *stopwatch) times() *v1.Times {
	// A coarse clock may see no time pass, and zero means that none was measured.
	search := max(s.steps-s.calls-s.waits, time.Microsecond)
	return &v1.Times{SearchSeconds: search.Seconds(), EvaluationSeconds: (s.calls + s.recalled).Seconds(), ScoringSeconds: s.scoring.Seconds()}
}

// estimateCalls times a built-in problem on a few final members, since reading the
// clock at each of its evaluations could take as long as they do.
func (s *stopwatch) estimateCalls(problem engine.Problem, search engine.Search) {
	const rounds, mostMembers, evaluationsPerMember = 3, 8, 500
	members := search.Members()
	members = members[:min(len(members), mostMembers, 1+search.Evaluations()/evaluationsPerMember)]
	if len(members) == 0 {
		return
	}
	f, g := make([]float64, len(members[0].F())), make([]float64, len(members[0].G()))
	least := time.Duration(math.MaxInt64)
	for range rounds {
		started := time.Now()
		for _, member := range members {
			_ = evaluate(problem, member.X(), f, g) // The run has its result already.
		}
		least = min(least, time.Since(started))
	}
	s.calls = min(s.steps, time.Duration(float64(least)/float64(len(members))*float64(search.Evaluations())))
}

func evaluate(problem engine.Problem, x, f, g []float64) error {
	if constrained, ok := problem.(engine.ConstrainedProblem); ok && len(g) > 0 {
		return constrained.EvaluateConstrained(x, f, g)
	}
	return problem.Evaluate(x, f)
}
