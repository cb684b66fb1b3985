//go:build linux

package main

import (
	"os"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	simulateIfAsked()
	os.Exit(m.Run())
}

func TestAFoldersHistoryNeverChangesItsResults(t *testing.T) {
	t.Setenv("GOGC", rareCollections)
	r := &rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}
	s := settings{count: 24, parallel: 4, seed: 1, out: t.Output()}
	st, err := s.newStage(r)
	if err != nil {
		t.Fatal(err)
	}
	if err := s.playAll(t.Context(), st); err != nil {
		t.Error(err)
	}
	t.Run("the faults of release 0.2.0 are found", func(t *testing.T) { findKnownFaults(t, st) })
	t.Run("runs that release 0.2.0 took from reject to fail are dropped", func(t *testing.T) {
		failing := rejecting
		failing.reject = false
		h := history{{action: run, release: "0.2.0", sweeps: []sweep{rejecting}}, {action: run, release: "0.2.0", sweeps: []sweep{failing}}, {action: run, sweeps: []sweep{failing}}}
		if _, err := st.play(t.Context(), h); err != nil {
			t.Error(err)
		}
	})
}

// rejecting has a run that meets a failing design.
var rejecting = sweep{
	name: names[0], variants: "moead, type1-2", objectives: 2, budget: 15, runs: 2,
	scoring: scoring{indicators: "hv", every: "final", reference: 2, reject: true},
}

// findKnownFaults shows that each of the checks can fail.
func findKnownFaults(t *testing.T, st *stage) {
	faulty := &stage{reference: st.reference, binaries: map[string]string{"": st.binaries["0.2.0"]}}
	if faulty.binaries[""] == "" {
		testenv.Missing(t, "release 0.2.0 in git")
	}
	traced, failing, longer := rejecting, rejecting, rejecting
	traced.every, failing.reject, longer.budget = "1", false, 20
	for want, second := range map[string]step{
		"paid twice":           {action: run, sweeps: []sweep{traced}},
		"not a fresh folder's": {action: run, sweeps: []sweep{failing}},
		"was not kept":         {action: submit, sweeps: []sweep{longer}},
		"did not stop":         {action: editAndRun, sweeps: []sweep{rejecting}},
	} {
		h, err := faulty.play(t.Context(), history{{action: run, sweeps: []sweep{rejecting}}, second})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q after\n%sgot %v", want, h, err)
		}
	}
}
