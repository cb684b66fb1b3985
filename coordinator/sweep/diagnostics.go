package sweep

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

type message struct {
	line, column int
	text         string
}

// messages holds each message once, and no more than a person would read.
type messages []message

func (m messages) full() bool { return len(m) >= maxMessages }

func (m *messages) add(at *yaml.Node, text string) {
	if next := (message{at.Line, at.Column, text}); !m.full() && !slices.Contains(*m, next) {
		*m = append(*m, next)
	}
}

func (m messages) lines(file string) []string {
	slices.SortStableFunc(m, func(a, b message) int { return cmp.Or(a.line-b.line, a.column-b.column) })
	var lines []string
	for _, each := range m {
		lines = append(lines, fmt.Sprintf("%s:%d:%d: %s", file, each.line, each.column, each.text))
	}
	return lines
}

// diagnostics collects what is wrong with a file.
type diagnostics struct {
	file             string
	errors, warnings messages
	// failures counts errors, repeated ones too. A step compares it before and
	// after to learn whether its own input was sound.
	failures int
}

func (d *diagnostics) errorf(at *yaml.Node, format string, args ...any) {
	d.failures++
	d.errors.add(at, fmt.Sprintf(format, args...))
}

// warnf gives a warning once, at the first place that it holds for.
func (d *diagnostics) warnf(at *yaml.Node, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(d.warnings, func(m message) bool { return m.text == text }) {
		d.warnings.add(at, text)
	}
}

// unknown refuses a word, and names the nearest valid one.
func (d *diagnostics) unknown(at *yaml.Node, kind, word string, valid []string) {
	d.failures++
	if !d.errors.full() {
		d.errors.add(at, spelling.Unknown(kind, word, valid))
	}
}

func (d *diagnostics) err() error {
	lines := d.errors.lines(d.file)
	switch {
	case len(lines) == 0:
		return nil
	case len(lines) == 1:
		return badinput.Errorf("%s", lines[0])
	case d.errors.full():
		lines = append(lines, "and perhaps more")
	}
	return badinput.Errorf("%s has %d errors:\n%s", d.file, len(d.errors), strings.Join(lines, "\n"))
}
