//go:build linux

package main

import (
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func TestASlowRunPaysForFewEvaluationsTwice(t *testing.T) {
	r := &rig.Rig{Binary: testenv.Binary(t), Dir: t.TempDir()}
	defer r.Close()
	if err := slowRun(t.Context(), r, t.Output(), false); err != nil {
		t.Fatal(err)
	}
}
