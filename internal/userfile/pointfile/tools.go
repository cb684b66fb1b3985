package pointfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// layout is a header, or what a tool's comments say in its place. Its line is zero if there is neither.
type layout struct {
	textfile.Row
	// met and maximise are by column, and nil unless the file defines its constraints and objectives.
	met      map[int]func(float64) bool
	maximise map[int]bool
	// hasEntries is set if a lone # ends each set, which may be empty.
	hasEntries bool
}

// findLayout fails if comments show that there are other columns than objectives, but not which.
func (r *reader) findLayout() (layout, error) {
	header := findHeader(r.matrix)
	if header.Line > 0 {
		return layout{Row: header}, nil
	}
	var comments []textfile.TextLine
	for comment := range r.text.Comments() {
		if comment.Line > r.file.Line {
			break
		}
		comments = append(comments, comment)
	}
	width := len(r.matrix.Columns)
	if found, err := frameworkLayout(comments, width); found.Line > 0 {
		return found, err
	}
	if header = commentHeader(r.matrix, r.Columns); header.Line > 0 {
		return layout{Row: header}, nil
	}
	return countedLayout(comments, len(r.columnsFromMargin()), r.Kind)
}

var (
	debSizes = regexp.MustCompile(`^of objectives = (\d{1,6}), # of constraints = (\d{1,6}), # of real_var = (\d{1,6}), # of bits of bin_var = (\d{1,6}), constr_violation`)
	cocoSize = regexp.MustCompile(`^function eval\w* *\| *(\d{1,6}) objectives`)
	cocoLog  = regexp.MustCompile(`^f(unction)? eval\w* *\|`)
	anySize  = regexp.MustCompile(`(?i)(?:^|[\s|,;(])(\d{1,2}) objectives\b|\bobjectives *= *(\d{1,2})\s*(?:$|[,;] )`)
)

// countedLayout names the columns of Deb's NSGA-II and of COCO's archives, whose comments count them.
func countedLayout(comments []textfile.TextLine, width int, kind Kind) (layout, error) {
	for _, comment := range comments {
		found := layout{Row: textfile.Row{Line: comment.Line}}
		if n := sizesIn(debSizes, comment.Text); n != nil {
			found.Cells = slices.Concat(column.Titles(Objectives, n[0]), column.Titles(column.Constraint, n[1]), column.Titles(Variables, n[2]+n[3]),
				[]string{"constr_violation", "rank", "crowding_distance"})
		} else if n := sizesIn(cocoSize, comment.Text); n != nil {
			found.Cells = slices.Concat([]string{"number"}, column.Titles(Objectives, n[0]), column.Titles(Variables, max(0, width-1-n[0])))
		} else if cocoLog.MatchString(comment.Text) {
			return found, errors.New("these columns count evaluations and are not a point's; choose some with --columns")
		}
		if len(found.Cells) == width {
			return found, nil
		}
		if n := sizesIn(anySize, comment.Text); n != nil && kind == Objectives && n[0]+n[1] >= 2 && n[0]+n[1] < width {
			return layout{Row: textfile.Row{Line: comment.Line}}, unknownColumns(n[0]+n[1], width)
		}
	}
	return layout{}, nil
}

func unknownColumns(objectives, width int) error {
	return fmt.Errorf("there are %d objectives, but the rows have %d numbers; say which they are with --columns", objectives, width)
}

// sizesIn returns the numbers that a pattern captures, or nil.
func sizesIn(pattern *regexp.Regexp, text string) (sizes []int) {
	if match := pattern.FindStringSubmatch(text); match != nil {
		for _, digits := range match[1:] {
			size, _ := strconv.Atoi(digits)
			sizes = append(sizes, size)
		}
	}
	return sizes
}

var (
	frameworkSize       = regexp.MustCompile(`^(?:NumberOf)?(Variables|Objectives) *= *(\d{1,7})\s*$`)
	frameworkDefinition = regexp.MustCompile(`^(Objective|Constraint)\.(\d{1,7})\.Definition *= *(?:[\w.]+\.)?(\w+)(?:\((?:".*",?)?(.*)\))?\s*$`)
)

// frameworkLayout names the columns of the MOEA Framework's result files, whose comments
// count the variables and the objectives. Any constraints follow those.
func frameworkLayout(comments []textfile.TextLine, width int) (found layout, err error) {
	sizes := map[string]int{}
	for _, comment := range comments {
		if match := frameworkSize.FindStringSubmatch(comment.Text); match != nil {
			sizes[match[1]], _ = strconv.Atoi(match[2])
			found.Line = comment.Line
		}
	}
	variables, objectives := sizes["Variables"], sizes["Objectives"]
	switch found.hasEntries = true; {
	case len(sizes) < 2:
		return layout{}, nil
	case width == objectives && variables != objectives, width == variables && variables != objectives:
		// One half of each row has been left out.
		return found, nil
	case width == objectives:
		variables = 0
	case width < variables+objectives:
		return found, unknownColumns(objectives, width)
	}
	found.Cells = slices.Concat(column.Titles(Variables, variables), column.Titles(Objectives, objectives), column.Titles(column.Constraint, width-variables-objectives))
	found.met = map[int]func(float64) bool{}
	for _, comment := range comments {
		match := frameworkDefinition.FindStringSubmatch(comment.Text)
		if match == nil {
			continue
		}
		number, _ := strconv.Atoi(match[2])
		if match[1] == "Objective" {
			if found.maximise == nil {
				found.maximise = map[int]bool{}
			}
			found.maximise[variables+number-1] = match[3] == "Maximize"
		} else if met := frameworkConstraint(match[3], match[4]); met != nil {
			found.met[variables+objectives+number-1] = met
		} else {
			found.Line, err = comment.Line, fmt.Errorf("the constraint %s is not known; with --columns, it is taken to hold up to 0", textfile.Quote(match[3]))
		}
	}
	return found, err
}

// frameworkConstraint returns nil for one that it does not know. The arguments are one or two bounds, and a tolerance.
func frameworkConstraint(name, arguments string) func(float64) bool {
	var numbers []float64
	for text := range strings.SplitSeq(arguments, ",") {
		number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
		if err != nil {
			return nil
		}
		numbers = append(numbers, number)
	}
	numbers = append(numbers, 0, 0)
	low, high, tolerance := numbers[0], numbers[0], numbers[1]
	if name == "Between" || name == "Outside" {
		high, tolerance = numbers[1], numbers[2]
	}
	switch name {
	case "LessThanOrEqual", "GreaterThan":
		low = math.Inf(-1)
	case "GreaterThanOrEqual", "LessThan":
		high = math.Inf(1)
	case "Equal", "NotEqual", "Between", "Outside":
	default:
		return nil
	}
	inside := name == "Between" || name != "NotEqual" && strings.HasSuffix(name, "Equal")
	return func(value float64) bool { return (value >= low-tolerance && value <= high+tolerance) == inside }
}
