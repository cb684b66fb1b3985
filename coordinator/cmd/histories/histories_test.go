//go:build linux

package main

import (
	"os"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	simulateIfAsked()
	os.Exit(m.Run())
}

func TestAFoldersHistoryNeverChangesItsResults(t *testing.T) {
	r := &rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}
	defer r.Close()
	if err := (settings{count: 24, parallel: 4, seed: 1, out: t.Output()}).run(t.Context(), r); err != nil {
		t.Fatal(err)
	}
}
