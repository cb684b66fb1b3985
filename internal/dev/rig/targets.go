package rig

import (
	"fmt"
	"strings"
)

// Targets prints measured figures beside their targets, and remembers misses.
type Targets struct{ missed []string }

// AtLeast checks a figure that should be high.
func (t *Targets) AtLeast(name string, got, target float64) {
	t.check(name, got, "at least", target, got >= target)
}

// AtMost checks a figure that should be low.
func (t *Targets) AtMost(name string, got, target float64) {
	t.check(name, got, "at most", target, got <= target)
}

func (t *Targets) check(name string, got float64, relation string, target float64, met bool) {
	verdict := "met"
	if !met {
		verdict = "MISSED"
		t.missed = append(t.missed, name)
	}
	fmt.Printf("%-6s %s: %.3g (target: %s %g)\n", verdict, name, got, relation, target)
}

// Err names the targets that were missed, if any.
func (t *Targets) Err() error {
	if len(t.missed) == 0 {
		return nil
	}
	return fmt.Errorf("missed: %s", strings.Join(t.missed, "; "))
}
