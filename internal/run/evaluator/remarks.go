package evaluator

import (
	"encoding/base64"
	"io/fs"
	"strings"

	"github.com/paretogrid/paretogrid/internal/cell"
)

// remarkMarker starts a line that a worker may ignore, so it must never bear on a value.
const remarkMarker = "@paretogrid+ "

// Past these limits, remarks are ignored.
const (
	maxPackages = 500
	maxSources  = 5000
	maxLabel    = 200
	maxWarnings = 100
)

// remarks is what a program has said between two answers.
type remarks struct {
	// abilities is nil unless the program named its own.
	abilities []string
	description
	sourceBytes int
	warnings    []string
	// trace says where the error in the next answer arose.
	trace []byte
}

func newRemarks() *remarks {
	return &remarks{description: description{packages: map[string]string{}, sources: map[string][]byte{}}}
}

func (r *remarks) add(remark string) {
	switch verb, rest := cutWord(strings.TrimSpace(remark)); verb {
	case "can":
		r.abilities = append([]string{}, strings.Fields(rest)...)
	case "fingerprint":
		r.fingerprint = rest
	case "language":
		if isLabel(rest) {
			r.language = rest
		}
	case "package":
		if name, version := cutWord(rest); isLabel(name) && isLabel(version) && len(r.packages) < maxPackages {
			r.packages[name] = version
		}
	case "warning":
		if len(r.warnings) < maxWarnings {
			r.warnings = append(r.warnings, printable(rest))
		}
	case "trace":
		_, line, _ := strings.Cut(remark, "trace ")
		r.trace = keepEnd(append(append(r.trace, line...), '\n'))
	case "source":
		r.addSource(cutWord(rest))
	}
}

// addSource continues a file. One with a part that is unreadable, or too much, is nil from then on.
func (r *remarks) addSource(encoded, path string) {
	earlier, known := r.sources[path]
	isRelative := fs.ValidPath(path) && path != "." && !strings.ContainsAny(path, `\:`)
	if known && earlier == nil || !known && len(r.sources) == maxSources || !isRelative || !isLabel(path) {
		return
	}
	part, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil || r.sourceBytes+len(part) > cell.MaxProgramsBytes {
		r.sources[path], r.sourceBytes = nil, r.sourceBytes-len(earlier)
		return
	}
	r.sources[path], r.sourceBytes = append(earlier, part...), r.sourceBytes+len(part)
}

func isLabel(text string) bool { return text != "" && len(text) <= maxLabel && printable(text) == text }
