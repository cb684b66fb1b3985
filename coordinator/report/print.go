package report

import (
	"cmp"
	"context"
	"io"
	"slices"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

// Format is a way to print a report.
type Format string

// The formats. CSV is comparisons.csv, and JSON is for a program that shows the report.
const (
	Text     Format = "text"
	Markdown Format = "markdown"
	LaTeX    Format = "latex"
	CSV      Format = "csv"
	JSON     Format = "json"
)

// ParseFormat returns the format of this name, in any letter case.
func ParseFormat(name string) (Format, error) {
	formats, err := chooseAmong("format", []string{name}, []Format{Text, Markdown, LaTeX, CSV, JSON})
	if err != nil {
		return "", err
	}
	return formats[0], nil
}

// Print writes the report's tables.
func (r *Report) Print(ctx context.Context, w io.Writer, format Format) error {
	format, err := ParseFormat(string(format))
	if err != nil {
		return err
	}
	if format == CSV {
		return r.writeComparisons(w)
	}
	if r.kinds == nil && format != JSON || slices.Contains(r.kinds, table.SpeedUp) {
		if err := r.study.ReadTraces(ctx); err != nil {
			return err
		}
	}
	switch format {
	case Markdown:
		return table.Markdown(w, r.document(r.kinds))
	case LaTeX:
		return table.LaTeX(w, r.document(r.kinds))
	case JSON:
		return r.printJSON(w)
	default:
		return r.printText(w)
	}
}

func (r *Report) printText(w io.Writer) error {
	kinds := r.kinds
	if kinds == nil {
		kinds = []table.Kind{table.Results, table.SpeedUp, table.Ranks}
	}
	return table.Text(w, r.document(kinds), r.textWidth())
}

func (r *Report) textWidth() int {
	const usualWidth, leastWidth = 100, 40
	return max(leastWidth, cmp.Or(r.options.Width, usualWidth))
}

// chooseAmong returns the valid names that the user's spell, each once.
func chooseAmong[T ~string](kind string, names []string, valid []T) ([]T, error) {
	var spellings []string
	for _, name := range valid {
		spellings = append(spellings, string(name))
	}
	var chosen []T
	for _, name := range names {
		found, ok := spelling.Find(name, spellings)
		if !ok {
			return nil, badinput.Errorf("%s", spelling.Unknown(kind, name, spellings))
		}
		if !slices.Contains(chosen, T(found)) {
			chosen = append(chosen, T(found))
		}
	}
	return chosen, nil
}
