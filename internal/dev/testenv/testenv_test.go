package testenv

import (
	"testing"

	"github.com/paretogrid/paretogrid/internal/version"
)

// CI runs this first, so that packages which start together do not each link the command.
func TestBinaryIsTheCheckoutsCommand(t *testing.T) {
	Program{Path: Binary(t)}.Start(t, "--version")().Want(t, 0, version.Release)
}
