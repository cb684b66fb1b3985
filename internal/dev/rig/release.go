package rig

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// Release is a released commit.
type Release struct{ Name, Commit string }

// Releases lists the releases, the first one first.
func Releases() (all []Release, err error) {
	text, err := os.ReadFile(filepath.Join(Root(), "internal", "dev", "promises", "releases.txt"))
	for line := range strings.Lines(string(text)) {
		name, commit, _ := strings.Cut(strings.TrimSpace(line), " ")
		all = append(all, Release{name, commit})
	}
	return all, err
}

// InHistory reports whether git is there, and has the release.
func (r Release) InHistory() bool {
	_, err := Git("cat-file", "-e", r.Commit)
	return err == nil
}

// Build writes the release's command to path, and returns the folder of its source.
func (r Release) Build(path string) (source string, err error) { return r.BuildMain(command, path) }

// BuildMain is Build for any of the release's main packages, such as ./docs/examples/go.
func (r Release) BuildMain(main, path string) (source string, err error) {
	// A lasting folder lets Go's build cache serve the next time.
	cache, err := os.UserCacheDir()
	if err != nil {
		cache = filepath.Dir(path)
	}
	source = filepath.Join(cache, "paretogrid-releases", r.Commit)
	if _, err := os.Stat(source); err != nil {
		if err := Extract(r.Commit, source); err != nil {
			return "", err
		}
	}
	return source, build{source: source, commit: r.Commit, main: main}.to(path)
}

// Git runs git in the checkout, and returns what it prints.
func Git(args ...string) (string, error) {
	output, _, err := Command{Args: append([]string{"git"}, args...), Dir: Root()}.Run()
	return strings.TrimSpace(string(output)), err
}

// Extract gives a new folder all of a commit's files or none, also if another process is doing the same.
func Extract(commit, folder string) error {
	if err := os.MkdirAll(filepath.Dir(folder), 0o777); err != nil {
		return err
	}
	partial, err := os.MkdirTemp(filepath.Dir(folder), "partial-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(partial)
	archive, _, err := Command{Args: []string{"git", "-c", "core.autocrlf=false", "archive", commit}, Dir: Root()}.Run()
	if err != nil {
		return err
	}
	if _, _, err := (Command{Args: []string{"tar", "-xf", "-"}, Dir: partial, Stdin: string(archive)}).Run(); err != nil {
		return err
	}
	if err := os.Rename(partial, folder); !errors.Is(err, os.ErrExist) {
		return err
	}
	return nil
}
