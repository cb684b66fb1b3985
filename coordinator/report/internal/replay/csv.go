package replay

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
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
	origin, _ := cell.Origin(run.Number)
	err = r.Whole(ctx, cell, run, func(search engine.Search) error {
		generations = search.Generation()
		if !chosen.hold(search) {
			return nil
		}
		if !started {
			pending, started = appendHeader(pending, search, several), true
		}
		pending = appendRows(pending, search, origin.Sweep.GetInstances()[origin.Ref.GetInstance()].GetMaximise(), several)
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
	first := search.Members()[0]
	for kind, numbers := range [][]float64{first.X(), first.F(), first.G()} {
		for i := range numbers {
			out = fmt.Appendf(out, "%c%d,", "xfg"[kind], i+1)
		}
	}
	return endLine(out)
}

// appendRows writes every member, feasible or not, with its objectives in the user's sign.
func appendRows(out []byte, search engine.Search, maximise []bool, numbered bool) []byte {
	for _, member := range search.Members() {
		if numbered {
			out = fmt.Appendf(out, "%d,%d,", search.Generation(), search.Evaluations())
		}
		values := slices.Concat(member.F(), member.G())
		sign.Flip(values[:len(member.F())], maximise)
		out = endLine(appendNumbers(appendNumbers(out, member.X()), values))
	}
	return out
}

// appendNumbers leaves the cells of a rejected evaluation empty.
func appendNumbers(out []byte, numbers []float64) []byte {
	for _, number := range numbers {
		if !math.IsInf(number, 0) {
			out = strconv.AppendFloat(out, number, 'g', -1, 64)
		}
		out = append(out, ',')
	}
	return out
}

// endLine replaces the last comma.
func endLine(out []byte) []byte { return append(out[:len(out)-1], '\n') }
