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

// ReadOptions say how a sweep file and its fronts are opened. The zero value works out everything.
type ReadOptions struct {
	// Encoding names the encoding of text that is not marked as Unicode, such as "gbk". Empty is a guess.
	Encoding string
	// Sheet names the sheet of a front that is a workbook. Empty is the first that is not blank.
	Sheet string
}

// Read returns a sweep file, stdin for "-", or else the built-in sweep of that
// name. It leaves it to Resolve to say what is wrong in the sweep.
func Read(pathOrBuiltIn string, stdin io.Reader) (Source, error) {
	// There is no way to warn of a guess, so none is made.
	source, _, err := ReadOptions{Encoding: "utf-8"}.Read(pathOrBuiltIn, stdin)
	return source, err
}

// Read is the function Read, and also takes legacy code pages. The warnings say
// what it guessed or left out. Files are unpacked and turned into UTF-8 here, so
// that a coordinator is only ever sent text.
func (o ReadOptions) Read(pathOrBuiltIn string, stdin io.Reader) (source Source, warnings []string, err error) {
	info, err := os.Stat(pathOrBuiltIn)
	missing := errors.Is(err, fs.ErrNotExist) && pathOrBuiltIn != "-"
	// The results of a built-in sweep are often in a folder of its name.
	if missing || err == nil && info.IsDir() {
		if name, ok := spelling.Find(pathOrBuiltIn, sweeps.Names()); ok && !strings.Contains(pathOrBuiltIn, "/") {
			text, _ := sweeps.Text(name)
			return Source{Name: name, Text: text}, nil, nil
		}
	}
	if missing {
		return Source{}, nil, notFound(pathOrBuiltIn)
	}
	file, err := textfile.Options{Stdin: stdin, Encoding: o.Encoding, Limit: maxTextBytes}.Open(pathOrBuiltIn)
	if err != nil {
		return Source{}, nil, err
	}
	if file.IsSheet() {
		return Source{}, nil, badinput.Errorf(`%s is a workbook, but a sweep is YAML or JSON; "paretogrid init" prints one`, file.Name)
	}
	source = Source{Name: file.Name, Text: []byte(file.Text)}
	if warnings, err = source.readFronts(filepath.Dir(pathOrBuiltIn), o); err != nil {
		return Source{}, nil, err
	}
	return source, append(file.Notes, warnings...), nil
}

func notFound(path string) error {
	path = textfile.Name(path)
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
func (s *Source) readFronts(folder string, options ReadOptions) (warnings []string, err error) {
	total := 0
	for _, written := range s.frontPaths() {
		path := written
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		info, err := os.Stat(path)
		if s.Files[written] != nil || errors.Is(err, fs.ErrNotExist) || err == nil && !info.Mode().IsRegular() {
			continue
		}
		file, err := textfile.Options{Encoding: options.Encoding, Sheet: options.Sheet, Limit: maxFileBytes}.Open(path)
		if err != nil {
			return nil, err
		}
		if total += len(file.Text); total > maxFileBytes {
			return nil, badinput.Errorf("with %s, the front files are larger than the limit of %d MiB", file.Name, maxFileBytes>>20)
		}
		if s.Files == nil {
			s.Files = map[string][]byte{}
		}
		s.Files[written], warnings = []byte(file.Text), append(warnings, file.Notes...)
	}
	return warnings, nil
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
