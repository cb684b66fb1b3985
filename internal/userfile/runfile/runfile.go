// Package runfile reads the two CSV layouts that `export` writes, in which a run
// has many rows: traces, with a row for each scored generation, and fronts, with a
// row for each point. The numbers wait in a temporary file, so that memory depends
// on the number of runs and not on their length.
package runfile

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// ErrLogs is the error for export's logs.csv. It follows the file's name.
var ErrLogs = errors.New("holds what algorithms logged, not indicators or points")

// File is a file of traces or of fronts. Its methods are safe for concurrent use.
type File struct {
	Name   string
	Fronts bool
	// Columns are the titles of a trace's values, or of the objectives. Chosen says that --columns gave them.
	Columns []string
	Chosen  bool
	// Runs are in the order of their first rows.
	Runs []*Run
	// Notes say how the file was read, where that was in doubt.
	Notes []string

	spool spool
}

// Identity tells runs apart. A size that the file does not give is zero.
type Identity struct {
	Variant, Problem                               string
	Objectives, Dimension, Population, Evaluations int
	Number                                         int
}

// Run is a trace or a front. A trace's rows are the evaluations spent, which rise,
// and then the values: NaN where missing, and infinite where nothing was feasible.
// A front's rows are finite points, and there are none if nothing was feasible.
type Run struct {
	Identity
	Rows int
	// First is the first number of the first row, and Last is the last row.
	First float64
	Last  []float64

	extents []extent
	progress
}

// Rows returns a run's rows.
func (f *File) Rows(run *Run) ([][]float64, error) {
	values, err := f.spool.read(run.extents)
	if err != nil {
		return nil, err
	}
	rows, width := make([][]float64, run.Rows), len(run.Last)
	for i := range rows {
		rows[i] = values[i*width:][:width:width]
	}
	return rows, nil
}

// Close removes the temporary file.
func (f *File) Close() error { return f.spool.close() }

// Options say which columns to take.
type Options struct {
	column.Request
	// OnlyPoints says that chosen columns are objectives, even if they look like a table of final values.
	OnlyPoints bool
}

// Read returns nil, and no error, if the text has neither layout.
func (o Options) Read(text textfile.File) (*File, error) {
	table, found := text.Table(func(cells []string) bool { return readHeader(cells, nil, o.Request).valid() })
	if !found {
		return nil, nil
	}
	h := readHeader(table.Header.Cells, table.Contents(), o.Request)
	if !o.OnlyPoints && h.holdsFinalValues(table) {
		return nil, nil
	}
	r, err := newReader(text, h, table.Header.Line)
	if err != nil {
		return nil, err
	}
	r.file.Notes, r.numbers = table.Notes(), table.Numbers(slices.Concat(h.values, r.judge.Columns))
	for row, err := range table.Rows() {
		if err == nil {
			err = r.add(row)
		}
		if err != nil {
			return r.finish(err)
		}
	}
	return r.finish(nil)
}

// streamedFrom is the size from which a file is not held in memory.
const streamedFrom = 8 << 20

// Stream reads a large file that is just as `export` writes it, whatever its
// size. For any other it returns nil and no error, which leaves the file to Read.
func (o Options) Stream(path string) (*File, error) {
	const start = "variant,problem,objectives,dimension,population,evaluations,run,"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() < streamedFrom {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, badinput.Wrap(err)
	}
	defer file.Close()
	buffered := bufio.NewReaderSize(file, 64<<10)
	if first, _ := buffered.Peek(len(start)); string(first) != start {
		return nil, nil
	}
	rows := csv.NewReader(buffered)
	rows.ReuseRecord, rows.FieldsPerRecord = true, -1
	titles, err := rows.Read()
	h := readHeader(titles, nil, o.Request)
	if err != nil || !h.valid() || h.chosen && h.fronts && len(h.names.All(column.Objective)) == 0 || !utf8.ValidString(strings.Join(titles, "")) {
		return nil, nil
	}
	r, err := newReader(textfile.File{Name: textfile.Name(path)}, h, 1)
	if err != nil {
		return nil, err
	}
	r.plain = true
	return r.finish(r.addAll(rows))
}

func (r *reader) addAll(rows *csv.Reader) error {
	for {
		cells, err := rows.Read()
		if broken, ok := errors.AsType[*csv.ParseError](err); ok {
			return r.text.Errorf(broken.StartLine, "%w", broken.Err)
		} else if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		line, _ := rows.FieldPos(0)
		switch {
		case len(cells) > len(r.names):
			return r.text.Errorf(line, "%d cells, but the header has %d", len(cells), len(r.names))
		case len(cells) > 1 && cells[0] == r.names[0].Title && cells[1] == r.names[1].Title:
			// Files that were joined repeat the header.
		default:
			if err := r.add(textfile.Row{Line: line, Cells: cells}); err != nil {
				return err
			}
		}
	}
}
