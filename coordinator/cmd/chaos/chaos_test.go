//go:build linux

package main

import (
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

// TestShortChaos strikes once with each fault that needs no namespace.
func TestShortChaos(t *testing.T) {
	r := &rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}
	defer r.Close()
	if err := (settings{faults: 10, seed: 1, out: t.Output()}).run(t.Context(), r); err != nil {
		t.Fatal(err)
	}
}
