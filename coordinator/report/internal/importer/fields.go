package importer

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// readRun reads the cells that say which run a row is about.
func (r *reader) readRun(row textfile.Row) (Record, error) {
	cells := rowReader{reader: r, row: row}
	record := Record{
		Line:        row.Line,
		Variant:     cells.name(column.Variant),
		Problem:     cells.name(column.Problem),
		Run:         cells.run(),
		Objectives:  int(cells.size(column.Objectives, math.MaxInt32)),
		Dimension:   int(cells.size(column.Dimension, math.MaxInt32)),
		Population:  int(cells.size(column.Population, math.MaxInt32)),
		Evaluations: cells.size(column.Evaluations, math.MaxInt64),
	}
	if text := cells.text(column.Seed); text != "" {
		if seed, err := strconv.ParseUint(text, 10, 64); err == nil {
			record.Seed, record.HasSeed = seed, true
		} else {
			r.roundedSeedLine = cmp.Or(r.roundedSeedLine, row.Line)
		}
	}
	if r.rowsSoFar != nil {
		record.Run = r.nextRun(record, row)
	}
	return record, cells.err
}

func (r *reader) readValue(row textfile.Row, at int) (float64, error) {
	if textfile.IsMissing(row.Cell(at)) {
		return math.NaN(), nil
	}
	value, err := r.numbers.ParseInfinite(row.Cell(at))
	return value, r.cellError(row, at, err)
}

// cellError gives an error, which may be nil, its place.
func (r *reader) cellError(row textfile.Row, at int, err error) error {
	if err == nil {
		return nil
	}
	return r.table.Errorf(row.Line, "column %s: %w", textfile.Quote(r.table.Header.Cells[at]), err)
}

// rowReader reads cells by their role, and keeps the first error.
type rowReader struct {
	*reader
	row textfile.Row
	err error
}

func (c *rowReader) text(of column.Role) string {
	if at, ok := c.header.columns[of]; ok {
		return c.row.Cell(at)
	}
	return ""
}

func (c *rowReader) fail(of column.Role, err error) {
	if c.err == nil {
		c.err = c.cellError(c.row, c.header.columns[of], err)
	}
}

// roleName is a name of a variant, problem or indicator.
type roleName struct {
	of   column.Role
	name string
}

// name is empty where the table has no column for it.
func (c *rowReader) name(of column.Role) string {
	if !c.header.has(of) {
		return ""
	}
	name, err := c.spell(of, c.text(of), c.row.Line)
	c.fail(of, err)
	return name
}

// spell returns the file's first spelling of a name, whatever its case here.
func (r *reader) spell(of column.Role, text string, line int) (string, error) {
	const mostNotes = 10
	if name, seen := r.spellings[roleName{of, text}]; seen {
		return name, nil
	}
	// macOS writes an accent as a character of its own.
	name := strings.Clone(norm.NFC.String(text))
	if err := checkName(name); err != nil {
		return "", err
	}
	key := roleName{of, strings.ToLower(joiners.Replace(norm.NFKC.String(name)))}
	first := cmp.Or(r.firstSpellings[key], name)
	if first != name {
		if r.respelled++; r.respelled <= mostNotes {
			r.notef(line, "the %s %s is taken for %s", of, textfile.Quote(name), textfile.Quote(first))
		} else if r.respelled == mostNotes+1 {
			r.notef(line, "more names from here on are taken for others that differ only in case")
		}
	}
	r.firstSpellings[key], r.spellings[roleName{of, strings.Clone(text)}] = first, first
	return first, nil
}

// joiners are invisible in most scripts, but shape some, so names keep them.
var joiners = strings.NewReplacer("\u200c", "", "\u200d", "")

func (r *reader) indicatorOf(row textfile.Row) string {
	key := roleName{column.Indicator, row.Cell(r.header.columns[column.Indicator])}
	if _, seen := r.spellings[key]; !seen {
		r.spellings[key], _ = indicatorName(key.name)
	}
	return r.spellings[key]
}

func (c *rowReader) run() int {
	if !c.header.has(column.Run) {
		return 0
	}
	if seed := c.text(column.Run); c.runsBySeed != nil && !textfile.IsMissing(seed) {
		return c.runsBySeed[seed]
	}
	return int(c.whole(column.Run, math.MaxInt32))
}

func checkName(name string) error {
	switch {
	case name == "":
		return errors.New("name is missing; every row needs one")
	case utf8.RuneCountInString(name) > maxNameLength || !textfile.Printable(name):
		return fmt.Errorf("name must be one line of up to %d printable characters, got %s", maxNameLength, textfile.Quote(name))
	}
	return nil
}

func (c *rowReader) whole(of column.Role, most uint64) uint64 {
	value, ok := c.numbers.Whole(c.text(of))
	if !ok || value > most {
		c.fail(of, fmt.Errorf("expected a whole number in plain digits, up to %d, got %s", most, textfile.Quote(c.text(of))))
	}
	return value
}

// size is zero where the file does not give it.
func (c *rowReader) size(of column.Role, most uint64) uint64 {
	if textfile.IsMissing(c.text(of)) {
		return 0
	}
	return c.whole(of, most)
}
