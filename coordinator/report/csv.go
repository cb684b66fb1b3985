package report

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/sources"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

const (
	instanceHeader = "problem,objectives,dimension,population,evaluations"
	cellHeader     = "variant," + instanceHeader
)

// csvFile builds rows field by field. A failed write shows in finish.
type csvFile struct {
	writer *csv.Writer
	fields []string
}

func newCSVFile(w io.Writer, header string, more ...string) *csvFile {
	f := &csvFile{writer: csv.NewWriter(w), fields: strings.Split(header, ",")}
	f.names(more...)
	f.endRow()
	return f
}

func (f *csvFile) names(names ...string) {
	for _, name := range names {
		f.fields = append(f.fields, textfile.GuardName(name))
	}
}

func (f *csvFile) whole(n int) { f.fields = append(f.fields, strconv.Itoa(n)) }

// numbers writes every digit, and nothing for NaN.
func (f *csvFile) numbers(values ...float64) {
	for _, value := range values {
		if math.IsNaN(value) {
			f.blanks(1)
		} else {
			f.fields = append(f.fields, everyDigit(value))
		}
	}
}

// everyDigit writes Inf without the plus that would start a spreadsheet's formula.
func everyDigit(value float64) string {
	return strings.TrimPrefix(strconv.FormatFloat(value, 'g', -1, 64), "+")
}

func (f *csvFile) blanks(n int) {
	for range n {
		f.fields = append(f.fields, "")
	}
}

// instance fills the columns of instanceHeader.
func (f *csvFile) instance(instance study.Instance) {
	f.names(instance.Problem)
	for _, size := range instance.Sizes() {
		if size == 0 {
			f.blanks(1)
		} else {
			f.whole(size)
		}
	}
}

// cell fills the columns of cellHeader.
func (f *csvFile) cell(s *study.Study, cell *study.CellRuns) {
	f.names(s.Variants[cell.Variant].Name)
	f.instance(s.Instances[cell.Instance])
}

func (f *csvFile) endRow() {
	_ = f.writer.Write(f.fields)
	f.fields = f.fields[:0]
}

func (f *csvFile) finish() error {
	f.writer.Flush()
	return f.writer.Error()
}

// sortedCells orders the cells by the columns of cellHeader, so that files do
// not depend on the order of a sweep file's lists.
func sortedCells(s *study.Study) []*study.CellRuns {
	cells := s.Cells()
	slices.SortFunc(cells, func(a, b *study.CellRuns) int {
		x, y := s.Instances[a.Instance], s.Instances[b.Instance]
		xSizes, ySizes := x.Sizes(), y.Sizes()
		return cmp.Or(
			cmp.Compare(s.Variants[a.Variant].Name, s.Variants[b.Variant].Name),
			cmp.Compare(x.Problem, y.Problem),
			slices.Compare(xSizes[:], ySizes[:]),
		)
	})
	return cells
}

func indicatorNames(s *study.Study) []string {
	var names []string
	for _, indicator := range s.Indicators {
		names = append(names, indicator.Name)
	}
	return names
}

func (r *Report) writeRuns(w io.Writer) error {
	columns, rejects := indicatorNames(r.study), r.study.CountsRejections()
	if rejects {
		columns = append(columns, sources.RejectedColumn)
	}
	f := newCSVFile(w, cellHeader+",run,seed", columns...)
	for _, cell := range sortedCells(r.study) {
		for _, run := range cell.Runs {
			f.cell(r.study, cell)
			f.whole(run.Number)
			if run.Seeded {
				f.names(strconv.FormatUint(run.Seed, 10))
			} else {
				f.blanks(1)
			}
			f.numbers(run.Values...)
			if rejects {
				f.whole(run.Rejected)
			}
			f.endRow()
		}
	}
	return f.finish()
}

// feasibleColumn is the last column of a summary, where some run may be infeasible.
func feasibleColumn(s *study.Study) []string {
	if s.MayBeInfeasible() {
		return []string{"feasible"}
	}
	return nil
}

func (r *Report) writeComparisons(w io.Writer) error {
	s, feasible := r.study, feasibleColumn(r.study)
	f := newCSVFile(w, instanceHeader+",indicator,variant,runs,mean,std,median,iqr,p_value,p_adjusted,a12,verdict", feasible...)
	for i, instance := range s.Instances {
		for k, indicator := range s.Indicators {
			for v, variant := range s.Variants {
				f.instance(instance)
				f.names(indicator.Name, variant.Name)
				f.result(&s.Cell(i, v).Results[k])
				if feasible != nil {
					f.whole(s.Cell(i, v).Results[k].Feasible)
				}
				f.endRow()
			}
		}
	}
	return f.finish()
}

func (f *csvFile) result(r *study.Result) {
	f.whole(r.N)
	if r.N == 0 {
		f.blanks(4)
	} else {
		f.numbers(r.Mean, r.Std, r.Median, r.IQR())
	}
	if r.Verdict == study.Untested {
		f.blanks(3)
	} else {
		f.numbers(r.P, r.AdjustedP, r.A12)
	}
	f.names(string(r.Verdict))
}

func (r *Report) writeConvergence(w io.Writer) error {
	feasible := feasibleColumn(r.study)
	f := newCSVFile(w, cellHeader+",indicator,spent,runs,mean,median,q1,q3", feasible...)
	for _, cell := range sortedCells(r.study) {
		for k, indicator := range r.study.Indicators {
			for _, point := range cell.Results[k].Curve {
				f.cell(r.study, cell)
				f.names(indicator.Name)
				f.whole(point.Evaluations)
				f.whole(point.N)
				f.numbers(point.Mean, point.Median, point.Q1, point.Q3)
				if feasible != nil {
					f.whole(point.Feasible)
				}
				f.endRow()
			}
		}
	}
	return f.finish()
}
