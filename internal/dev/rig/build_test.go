package rig

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestAProgramIsLinkedOnlyWhenItsSourceChanges(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("moves the cache by XDG_CACHE_HOME")
	}
	goCache, _, err := Command{Args: []string{"go", "env", "GOCACHE"}}.Run()
	check(t, err)
	t.Setenv("GOCACHE", strings.TrimSpace(string(goCache)))
	t.Setenv("XDG_CACHE_HOME", t.TempDir())

	source := t.TempDir()
	write := func(name, text string) { check(t, os.WriteFile(filepath.Join(source, name), []byte(text), 0o700)) }
	write("go.mod", "module example.com/word\n")
	// Go runs each tool through this, and first asks for its version.
	write("watch", "#!/bin/sh\ncase \"$1 $2\" in *-V=full) ;; */link*) printf . >>"+source+"/links ;; esac\nexec \"$@\"\n")
	b := build{source: source, main: ".", env: []string{"GOFLAGS=-toolexec=" + filepath.Join(source, "watch")}}
	for _, step := range []struct {
		word  string
		links int
	}{{"one", 1}, {"one", 1}, {"two", 2}, {"two", 2}} {
		write("main.go", "package main\nfunc main() { print(\""+step.word+"\") }\n")
		path := filepath.Join(t.TempDir(), "word")
		check(t, b.to(path))
		program := Command{Args: []string{path}}.Start()
		check(t, program.Wait(t.Context()))
		links, err := os.ReadFile(filepath.Join(source, "links"))
		check(t, err)
		if program.Stderr() != step.word || len(links) != step.links {
			t.Fatalf("it printed %q after %d links, want %+v", program.Stderr(), len(links), step)
		}
	}
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
