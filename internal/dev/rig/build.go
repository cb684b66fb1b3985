package rig

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
)

const command = "./cmd/paretogrid"

// Root returns the top folder of the checkout.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..")
}

// Build writes the paretogrid command to path. Each of env is NAME=VALUE.
func Build(path, tags string, env ...string) error {
	return build{source: Root(), main: command, tags: tags, env: env}.to(path)
}

// build is one way to build one main package. The commit is empty for the checkout.
type build struct {
	source, commit, main, tags string
	env                        []string
}

// to writes the program to path, and links it only if something has changed.
//
// Go caches no linked program, but it leaves alone an output whose build ID matches
// all of its inputs. So path starts as a copy of the last build, and Go decides whether that is stale.
func (b build) to(path string) error {
	last := b.lastBuild()
	// Without the cache, builds only take longer, so its errors are ignored.
	kept, err := os.ReadFile(last)
	if err == nil {
		_ = writeProgram(path, kept)
	}
	args := []string{"go", "build", "-buildvcs=false", "-ldflags=-s -w", "-tags=" + b.tags, "-o", path, b.main}
	if _, _, err := (Command{Args: args, Env: b.env, Dir: b.source}).Run(); err != nil {
		return err
	}
	if built, err := os.ReadFile(path); err == nil && last != "" && !bytes.Equal(built, kept) {
		_ = writeProgram(last, built)
	}
	return nil
}

// lastBuild is where the latest program of this kind is kept, or empty if there is no such place.
// All checkouts share it, so that the cache stays small.
func (b build) lastBuild() string {
	cache, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	kind := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %q", b.commit, b.main, b.tags, b.env))
	return filepath.Join(cache, "paretogrid-builds", fmt.Sprintf("%x", kind[:8]))
}

// writeProgram replaces a file in one step, since other processes may be reading it.
func writeProgram(to string, program []byte) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	folder, err := os.MkdirTemp(filepath.Dir(to), "partial-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	partial := filepath.Join(folder, "program")
	if err := os.WriteFile(partial, program, 0o777); err != nil {
		return err
	}
	return os.Rename(partial, to)
}
