package sweep

import (
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine/hypervolume"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/cell/sign"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// frontSummary is all that a sweep needs to know of a reference front, with every
// objective minimised. The zero value stands for none.
type frontSummary struct {
	points int
	volume hypervolume.Config
	// ranges has the front's extent in each objective.
	ranges []float64
	// numbers holds the points of a front file.
	numbers []float64
}

// frontName tells fronts apart. A part that a front does not depend on is zero.
type frontName struct {
	problem, file, maximise string
	size                    benchmarks.Size
}

func (row row) frontName() frontName {
	name := frontName{maximise: fmt.Sprint(row.Maximise), size: benchmarks.Size{Objectives: int(row.Objectives)}}
	switch {
	case row.problem.front != nil:
		name.file = row.problem.front.path
	case cell.Problem(row.Instance).Origin != cell.Outside:
		name.problem = row.Problem
	}
	if row.problem.SizedFront != nil {
		name.size.Dimension = int(row.Dimension)
	}
	return name
}

func (r *resolver) summariseFront(row row) frontSummary {
	file := row.problem.front
	if file == nil {
		size := benchmarks.Size{Objectives: int(row.Objectives), Dimension: int(row.Dimension)}
		return summarise(sign.Flipped(row.problem.ReferenceFront(size), row.Maximise))
	}
	points := indicator.WithoutDominated(sign.Flipped(file.points, row.Maximise))
	if dropped := len(file.points) - len(points); dropped > 0 {
		r.warnf(row.entry.place("front"), "front: %d of the %d points of %s are dominated by others, and are dropped",
			dropped, len(file.points), textfile.Quote(file.path))
	}
	summary := summarise(points)
	summary.numbers = slices.Concat(points...)
	return summary
}

func summarise(points [][]float64) frontSummary {
	return frontSummary{points: len(points), volume: hypervolume.ForFront(points), ranges: indicator.Ranges(points)}
}

// frontFile is a front as its file has it, in the user's signs.
type frontFile struct {
	path   string
	points [][]float64
	titles []string
}

func (r *resolver) readFront(f field) *frontFile {
	path, ok := r.text(f)
	if !ok {
		return nil
	}
	front, seen := r.fronts[path]
	if !seen {
		var err error
		if front, err = r.parseFront(f.value, path); err != nil {
			r.errorf(f.value, "front: %v", err)
		}
		r.fronts[path] = front
	} else if front == nil {
		r.failures++
	}
	return front
}

func (r *resolver) parseFront(at *yaml.Node, path string) (*frontFile, error) {
	data, ok := r.source.Files[path]
	if !ok {
		return nil, fmt.Errorf("no file %s came with the sweep; a path starts from the sweep file's folder", textfile.Quote(path))
	}
	text, err := textfile.Decode(Source{Name: path}.title(), data)
	if err != nil {
		return nil, err
	}
	// A number in memory is many times its text, so count before reading. Each
	// has up to three runs of digits.
	tooMany := fmt.Errorf("%s holds more numbers than the limit of %s", text.Name, count(maxFrontNumbers))
	if digitRuns(text.Text) > 4*maxFrontNumbers {
		return nil, tooMany
	}
	file, err := pointfile.Read(text, pointfile.Objectives)
	if err != nil {
		return nil, err
	}
	if len(file.Rows)*file.Width() > maxFrontNumbers {
		return nil, tooMany
	}
	for _, note := range file.Notes {
		r.warnf(at, "front: %s", note)
	}
	return &frontFile{path, file.Points(), file.Titles}, nil
}

func digitRuns(text string) (runs int) {
	for range strings.FieldsFuncSeq(text, func(r rune) bool { return r < '0' || r > '9' }) {
		runs++
	}
	return runs
}
