// Package checkout builds paretogrid from its own source, for tests and for the
// repository's checks and benchmarks.
package checkout

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
)

// Root returns the top folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Build writes the paretogrid command to path. Each of env is NAME=VALUE.
func Build(path, tags string, env ...string) error {
	build := exec.Command("go", "build", "-ldflags=-s -w", "-tags="+tags, "-o", path, "./cmd/paretogrid")
	build.Dir, build.Env = Root(), append(os.Environ(), env...)
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building paretogrid: %w\n%s", err, output)
	}
	return nil
}
