package measure

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// readPoints reads a plain file of points. One without rows gives an empty set of width zero.
func (s *scorer) readPoints(text textfile.File) (pointfile.File, error) {
	options := pointfile.Options{Kind: pointfile.Objectives, Columns: s.Columns, Objectives: s.Objectives}
	// With a front of the user's, the name may still be that of the problem which evaluate was given.
	problem, unknown := Find(s.Catalog, s.Problem, s.Objectives)
	if unknown == nil {
		if options.Objectives = problem.objectives; problem.definition.Constraints != nil {
			options.Constraints = problem.definition.Constraints(problem.objectives)
		}
	} else if s.Volume != nil && len(s.Volume.Reference) > 1 {
		options.Objectives = cmp.Or(s.Objectives, len(s.Volume.Reference))
	}
	file, err := options.Read(text)
	// An empty pipe is more likely a command that has failed.
	mayBeInfeasible := text.Name != textfile.Name("-") && (options.Constraints > 0 || unknown != nil && s.several && s.Objectives > 0)
	if textfile.HasNoRows(err) && mayBeInfeasible {
		return pointfile.File{SetCount: 1, Notes: []string{text.Notef(0, "has no points, and is scored as a run with no feasible solution")}}, nil
	} else if err != nil {
		return file, err
	}
	if len(file.Rows) == 0 && file.Bare && problem.definition.Scalable && s.Objectives == 0 {
		file.Notes = append(file.Notes, text.Notef(0, "is taken to have %d objectives and then the constraints; --objectives sets another number", options.Objectives))
	}
	if err := s.takeTitles(text.Name, file.Titles); err != nil {
		return file, err
	}
	return file, s.takeSigns(text, file)
}

// takeTitles refuses objectives that the problem, the front or an earlier file has in another order.
// Matching them by name would leave open which order --reference and --maximise have.
func (s *scorer) takeTitles(file string, titles []string) error {
	known := s.titles
	if s.definition != nil {
		known = append([][]string{s.definition.ObjectiveNames}, known...)
	}
	for _, names := range known {
		if order, err := column.Order(titles, names); order != nil || err != nil {
			return badinput.Errorf("%s has the objectives %s, but the problem, the front or an earlier file has %s; give that order with --columns",
				file, textfile.QuoteAll(titles), textfile.QuoteAll(names))
		}
	}
	if !slices.ContainsFunc(s.titles, func(earlier []string) bool { return slices.Equal(earlier, titles) }) {
		s.titles = append(s.titles, titles)
	}
	return nil
}

// objectiveNumber reads an entry of --maximise, which may start with the problem as in report. It counts from 1.
func (s *scorer) objectiveNumber(entry string, spec *v1.Instance) (int, error) {
	entry = strings.TrimPrefix(strings.TrimSpace(entry), s.Problem+":")
	if number, err := strconv.Atoi(entry); err == nil {
		return number, nil
	}
	var all []string
	for _, titles := range append([][]string{spec.GetObjectiveNames()}, s.titles...) {
		for _, names := range [][]string{titles, column.ObjectiveNames(titles)} {
			if name, found := spelling.Find(entry, names); found && name != "" {
				return slices.Index(names, name) + 1, nil
			}
		}
		all = append(all, titles...)
	}
	if all = slices.DeleteFunc(all, func(title string) bool { return title == "" }); len(all) == 0 {
		return 0, badinput.Errorf("no header names the objectives, so --maximise takes their numbers from 1, got %s", textfile.Quote(entry))
	}
	return 0, badinput.Errorf("--maximise names %s, but the objectives are %s", textfile.Quote(entry), textfile.QuoteAll(all))
}

// takeSigns adopts the directions that a file gives its objectives, before the first is scored.
func (s *scorer) takeSigns(text textfile.File, file pointfile.File) error {
	if file.Maximise == nil {
		return nil
	}
	if s.fileSigns == nil && s.definition == nil && s.Maximise == nil && len(s.gauges) == 0 {
		s.fileSigns = file.Maximise
	}
	signs, err := s.signs(file.Width(), nil)
	if err == nil && !slices.Equal(signs, file.Maximise) {
		return text.Errorf(0, "maximises other objectives than the problem, --maximise or an earlier file does")
	}
	return err
}
