package sweep

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks/sweeps"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Source is a sweep file with all that it refers to, as a client submits it.
type Source struct {
	// Name is what messages call the file. It also names a sweep that has no name.
	Name string
	Text []byte
	// Files holds the front files, under their paths as Text writes them.
	Files map[string][]byte
}

// Read returns a sweep file, stdin for "-", or else the built-in sweep of that
// name. It leaves it to Resolve to say what is wrong in the sweep.
func Read(pathOrBuiltIn string, stdin io.Reader) (Source, error) {
	info, err := os.Stat(pathOrBuiltIn)
	missing := errors.Is(err, fs.ErrNotExist) && pathOrBuiltIn != "-"
	// The results of a built-in sweep are often in a folder of its name.
	if missing || err == nil && info.IsDir() {
		if name, ok := spelling.Find(pathOrBuiltIn, sweeps.Names()); ok && !strings.Contains(pathOrBuiltIn, "/") {
			text, _ := sweeps.Text(name)
			return Source{Name: name, Text: text}, nil
		}
	}
	if missing {
		return Source{}, notFound(pathOrBuiltIn)
	}
	text, err := textfile.ReadBytes(pathOrBuiltIn, stdin, maxTextBytes)
	if err != nil {
		return Source{}, err
	}
	source := Source{Name: textfile.Name(pathOrBuiltIn), Text: text}
	if source.Files, err = readFronts(source.frontPaths(), filepath.Dir(pathOrBuiltIn)); err != nil {
		return Source{}, err
	}
	return source, nil
}

func notFound(path string) error {
	if strings.ContainsAny(path, `./\`) {
		return badinput.Errorf("there is no file %s; the built-in sweeps are %s", path, strings.Join(sweeps.Names(), ", "))
	}
	return badinput.Errorf("there is no file %s, and it is an %s", path, spelling.Unknown("built-in sweep", path, sweeps.Names()))
}

// frontPaths lists the front files that the sweep names, as far as it can be read.
func (s Source) frontPaths() []string {
	root, err := s.parse()
	if err != nil {
		return nil
	}
	var paths []string
	var ignored diagnostics
	for _, item := range ignored.list(ignored.mapping(root, topLevel).get("problems")) {
		if item.value.Kind != yaml.MappingNode {
			continue
		}
		if path, ok := ignored.text(ignored.mapping(item.value, problemEntry).get("front")); ok {
			paths = append(paths, path)
		}
	}
	return paths
}

// readFronts leaves out what is not a file, which Resolve then reports along
// with the sweep's other errors.
func readFronts(paths []string, folder string) (map[string][]byte, error) {
	var files map[string][]byte
	total := 0
	for _, written := range paths {
		path := written
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		info, err := os.Stat(path)
		if files[written] != nil || errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
			continue
		}
		data, err := textfile.ReadBytes(path, nil, maxFileBytes)
		if err != nil {
			return nil, err
		}
		if total += len(data); total > maxFileBytes {
			return nil, badinput.Errorf("with %s, the front files are larger than the limit of %d MiB", path, maxFileBytes>>20)
		}
		if files == nil {
			files = map[string][]byte{}
		}
		files[written] = data
	}
	return files, nil
}

// title is the name for messages. A client chooses Name, so it may be anything.
func (s Source) title() string {
	const longest = 1000
	switch {
	case s.Name == "":
		return "sweep"
	case len(s.Name) > longest || !textfile.Printable(s.Name):
		return textfile.Quote(s.Name)
	}
	return s.Name
}

func (s Source) checkSize() error {
	if len(s.Text) > maxTextBytes {
		return badinput.Errorf("%s is larger than the limit of %d MiB", s.title(), maxTextBytes>>20)
	}
	total := 0
	for _, data := range s.Files {
		total += len(data)
	}
	if total > maxFileBytes {
		return badinput.Errorf("%s: the front files are larger than the limit of %d MiB", s.title(), maxFileBytes>>20)
	}
	return nil
}
