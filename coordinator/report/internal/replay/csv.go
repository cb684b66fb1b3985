package replay

import (
	"context"
	"fmt"
	"io"
	"strconv"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// WriteCSV replays a whole run, writes a row for each member of the chosen
// generations, and returns how many generations the run has. A single generation
// is written only once the replay has proved right. Several are written as they
// come, with their numbers, so that memory does not grow with them.
func (r Replayer) WriteCSV(ctx context.Context, w io.Writer, cell *study.CellRuns, run study.Run, chosen Generations) (generations int, err error) {
	several := chosen.First != chosen.Last
	var pending []byte
	started := false
	err = r.Whole(ctx, cell, run, func(search engine.Search) error {
		generations = search.Generation()
		if !chosen.hold(search) {
			return nil
		}
		if !started {
			pending, started = appendHeader(pending, search, several), true
		}
		pending = appendRows(pending, search, several)
		if !several {
			return nil
		}
		_, err := w.Write(pending)
		pending = pending[:0]
		return err
	})
	switch {
	case err != nil && several && started:
		return 0, fmt.Errorf("%w; do not use the rows that were printed", err)
	case err != nil:
		return 0, err
	case !started:
		return 0, badinput.Errorf("run %d has %d generations, so there is no generation %d", run.Number, generations, chosen.First)
	}
	_, err = w.Write(pending)
	return generations, err
}

func (g Generations) hold(search engine.Search) bool {
	if g == (Generations{}) {
		return search.Done()
	}
	return g.First <= search.Generation() && search.Generation() <= g.Last
}

func appendHeader(out []byte, search engine.Search, numbered bool) []byte {
	if numbered {
		out = append(out, "generation,evaluations,"...)
	}
	for i := range search.Variables()[0] {
		out = fmt.Appendf(out, "x%d,", i+1)
	}
	for i := range search.Objectives()[0] {
		out = fmt.Appendf(out, "f%d,", i+1)
	}
	return endLine(out)
}

func appendRows(out []byte, search engine.Search, numbered bool) []byte {
	objectives := search.Objectives()
	for member, variables := range search.Variables() {
		if numbered {
			out = fmt.Appendf(out, "%d,%d,", search.Generation(), search.Evaluations())
		}
		out = endLine(appendNumbers(appendNumbers(out, variables), objectives[member]))
	}
	return out
}

func appendNumbers(out []byte, numbers []float64) []byte {
	for _, number := range numbers {
		out = append(strconv.AppendFloat(out, number, 'g', -1, 64), ',')
	}
	return out
}

// endLine replaces the last comma.
func endLine(out []byte) []byte { return append(out[:len(out)-1], '\n') }
