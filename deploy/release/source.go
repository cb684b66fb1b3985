package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// source is a commit's files, in a folder of their own.
type source struct {
	folder, commit string
	// time is the commit's, and that of every packed file.
	time time.Time
	// project has the plain keys of the helper's pyproject.toml, the release's version among them.
	project map[string]string
	// study has the requirements of its extra of that name.
	study []string
}

// checkOut takes the commit and not the working tree, which no one else could build again.
func checkOut(scratch string) (*source, error) {
	head, err := rig.Git("log", "-1", "--format=%H %ct")
	if err != nil {
		return nil, fmt.Errorf("a release is built from a git clone: %w", err)
	}
	if changes, _ := rig.Git("status", "--porcelain"); changes != "" {
		log.Print("warning: changes that are not committed are left out")
	}
	commit, when, _ := strings.Cut(head, " ")
	seconds, err := strconv.ParseInt(when, 10, 64)
	s := &source{folder: filepath.Join(scratch, "source"), commit: commit, time: time.Unix(seconds, 0).UTC()}
	if err := errors.Join(err, rig.Extract(commit, s.folder)); err != nil {
		return nil, err
	}
	return s, s.readProject()
}

var (
	plainKey   = regexp.MustCompile(`(?m)^([a-z-]+) = "(.*)"\r?$`)
	studyExtra = regexp.MustCompile(`(?m)^study = (\[.*\])\r?$`)
)

func (s *source) readProject() error {
	text, err := fs.ReadFile(os.DirFS(s.folder), "worker/python/pyproject.toml")
	if err != nil {
		return err
	}
	s.project = map[string]string{}
	for _, match := range plainKey.FindAllStringSubmatch(string(text), -1) {
		s.project[match[1]] = match[2]
	}
	if extra := studyExtra.FindSubmatch(text); extra == nil || json.Unmarshal(extra[1], &s.study) != nil {
		return errors.New(`pyproject.toml must have its extra on one line, as study = ["numpy", "pandas"]`)
	}
	return nil
}

// goTool runs Go with every setting fixed that a user's environment could change a byte by.
func (s *source) goTool(t target, args ...string) (string, error) {
	env := []string{
		"GOOS=" + t.system, "GOARCH=" + t.arch, "CGO_ENABLED=0", "GOAMD64=v1", "GOARM64=v8.0",
		"GOFLAGS=-mod=readonly", "GOEXPERIMENT=", "GOFIPS140=off", "GOWORK=off",
	}
	output, _, err := rig.Command{Args: append([]string{"go"}, args...), Env: env, Dir: s.folder}.Run()
	return string(output), err
}

func (s *source) compile(t target) ([]byte, error) {
	path := filepath.Join(filepath.Dir(s.folder), t.binaryName())
	linker := "-ldflags=-s -w -X github.com/paretogrid/paretogrid/internal/version.stamped=" + s.commit[:12]
	if _, err := s.goTool(t, "build", "-trimpath", "-buildvcs=false", linker, "-o", path, "./cmd/paretogrid"); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

var licenceName = regexp.MustCompile(`(?i)^(licen[sc]e|copying|notice)([-_].*|\.txt|\.md)?$`)

// notices gathers the licences of Go and of every module in the binary, which ask to go with it.
func (s *source) notices(t target) (text []byte, err error) {
	modules, listErr := s.goTool(t, "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}", "./cmd/paretogrid")
	root, rootErr := s.goTool(t, "env", "GOROOT")
	if err := errors.Join(listErr, rootErr); err != nil {
		return nil, err
	}
	for _, line := range slices.Compact(slices.Sorted(strings.Lines("Go " + root + modules))) {
		name, folder, _ := strings.Cut(strings.TrimSpace(line), " ")
		entries, _ := os.ReadDir(folder) // Some packagers move Go's licence.
		for _, entry := range entries {
			if entry.Type().IsRegular() && licenceName.MatchString(entry.Name()) {
				licence, err := os.ReadFile(filepath.Join(folder, entry.Name()))
				if err != nil {
					return nil, err
				}
				text = fmt.Appendf(text, "==== %s: %s\n\n%s\n", name, entry.Name(), licence)
			}
		}
	}
	return text, nil
}

// pythonPackage returns every file of the Python package, but for Python's caches.
func (s *source) pythonPackage() (files []file, err error) {
	folder := os.DirFS(filepath.Join(s.folder, "worker", "python"))
	err = fs.WalkDir(folder, "paretogrid", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "__pycache__":
			return fs.SkipDir
		case entry.IsDir():
			return nil
		}
		data, err := fs.ReadFile(folder, name)
		files = append(files, file{name: name, data: data})
		return err
	})
	return files, err
}

// read returns the source's files that match the patterns, named from below a folder.
func (s *source) read(below string, patterns ...string) (files []file, err error) {
	folder := os.DirFS(filepath.Join(s.folder, below))
	var names []string
	for _, pattern := range patterns {
		matches, globErr := fs.Glob(folder, pattern)
		names, err = append(names, matches...), errors.Join(err, globErr)
	}
	for _, name := range names {
		data, readErr := fs.ReadFile(folder, name)
		files, err = append(files, file{name: name, data: data}), errors.Join(err, readErr)
	}
	return files, err
}
