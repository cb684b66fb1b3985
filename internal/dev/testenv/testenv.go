// Package testenv gives tests the real programs that they work with.
package testenv

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/checkout"
)

// Need returns the path of an outside program. Without it the test is skipped,
// except in CI, which must have installed everything.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err == nil {
		return path
	}
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must install %s: %v", program, err)
	}
	t.Skipf("%s is not installed", program)
	return ""
}

// Root returns the top folder of the checkout.
func Root() string { return checkout.Root() }

// Binary builds the paretogrid command and returns its path. Linking takes
// seconds, so share the result between subtests.
func Binary(t testing.TB) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "paretogrid")
	if err := checkout.Build(path, ""); err != nil {
		t.Fatal(err)
	}
	return path
}
