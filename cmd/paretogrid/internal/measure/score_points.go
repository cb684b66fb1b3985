package measure

import (
	"cmp"
	"slices"

	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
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
	return file, s.takeSigns(text, file)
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
