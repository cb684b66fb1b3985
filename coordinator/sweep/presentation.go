package sweep

import (
	"slices"

	"github.com/paretogrid/paretogrid/internal/display"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// readPresentation reads the keys that say how reports look. They change no run.
func (r *resolver) readPresentation(top mapping) {
	r.sweep.Style, _ = r.choice(top.get("style"), "style", display.Styles())
	for _, item := range r.list(top.get("curves")) {
		if form, ok := r.choice(item, "form of curves", display.Curves()); ok && !slices.Contains(r.sweep.Curves, form) {
			r.sweep.Curves = append(r.sweep.Curves, form)
		}
	}
}

// readLaTeX reads a variant's label, and refuses the slips that would break a whole table far from their cause.
func (d *diagnostics) readLaTeX(f field) string {
	const longest = 200
	markup, ok := d.text(f)
	if !ok {
		return ""
	}
	if len(markup) > longest || !textfile.Printable(markup) {
		d.errorf(f.value, `latex must be one line of up to %d characters, got %s; write it in single quotes, as in '$\alpha$-DE'`, longest, textfile.Quote(markup))
	} else if fault := latexFault(markup); fault != "" {
		d.errorf(f.value, "latex %s %s", textfile.Quote(markup), fault)
	}
	return markup
}

func latexFault(markup string) string {
	depth, inMath, escaped := 0, false, false
	for _, character := range markup {
		switch {
		case escaped && character == '\\':
			return `has a line break, \\; in single quotes, a command takes one backslash`
		case escaped:
			escaped = false
		case character == '\\':
			escaped = true
		case character == '{':
			depth++
		case character == '}':
			if depth--; depth < 0 {
				return "closes a brace that it did not open"
			}
		case character == '$':
			inMath = !inMath
		case character == '%' || character == '&' || character == '#':
			return `has a bare ` + string(character) + `; write \` + string(character)
		}
	}
	switch {
	case escaped:
		return "ends in a backslash"
	case depth > 0:
		return "leaves a brace open"
	case inMath:
		return "leaves a $ open"
	}
	return ""
}
