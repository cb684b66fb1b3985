package rig

import (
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
	return buildFrom(Root(), path, tags, env...)
}

func buildFrom(source, path, tags string, env ...string) error {
	args := []string{"go", "build", "-buildvcs=false", "-ldflags=-s -w", "-tags=" + tags, "-o", path, "./cmd/paretogrid"}
	_, _, err := Command{Args: args, Env: env, Dir: source}.Run()
	return err
}
