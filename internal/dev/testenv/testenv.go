// Package testenv gives tests the real programs that they work with.
package testenv

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// Need returns the path of an outside program. Without it the test is skipped,
// except in CI, which must have installed everything.
func Need(t testing.TB, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		Missing(t, program)
	}
	return path
}

// Root returns the top folder of the checkout.
func Root() string { return rig.Root() }

// Binary returns the path of the checkout's paretogrid command. It is linked only
// if its source has changed, but finding that out takes a moment, so share the result between subtests.
func Binary(t testing.TB) string {
	t.Helper()
	DependOnSource()
	path := filepath.Join(t.TempDir(), "paretogrid")
	if err := rig.Build(path, ""); err != nil {
		t.Fatal(err)
	}
	return path
}

// DependOnSource keeps go test from serving a cached result once a file of the checkout has changed.
// It cannot see what a build reads, but it does note each folder that a test lists.
func DependOnSource() {
	_ = filepath.WalkDir(Root(), func(_ string, entry fs.DirEntry, _ error) error {
		if entry != nil && entry.Name() == ".git" && entry.IsDir() {
			return filepath.SkipDir
		}
		return nil
	})
}

// Python returns an interpreter that can import the modules, on the terms of Need.
// Debian's packages belong to /usr/bin/python3, which may not be first on the PATH.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	imports := strings.Join(append([]string{"import sys"}, modules...), ", ")
	// The system's comes first, since a version manager's shim takes longer to start than most tests do.
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if _, _, err := (rig.Command{Args: []string{python, "-c", imports}}).Run(); err == nil {
			return python
		}
	}
	Missing(t, "Python with "+strings.Join(modules, " and "))
	return ""
}

// Sequential marks a long test in which the race detector has nothing to watch. Its run has -short, and leaves it out.
func Sequential(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("it is long, and has no goroutines of its own to watch")
	}
}

// Missing skips a test for want of something, except in CI, where it fails it.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatalf("CI must have %s", what)
	}
	t.Skipf("needs %s", what)
}
