package report_test

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// tinySweep and tinyTrace give files short enough to spell out.
const tinySweep = "runs: 2\nindicators: [igd]\nvariants: [type1-1, moead]\n" +
	"problems: [{name: dtlz2, objectives: 2, dimensions: [5], population: 10, evaluations: 11}]"

func tinyTrace(_ *v1.Sweep, cell *v1.CellRef, run int) *v1.Trace {
	if cell.GetVariant() == 1 && run == 1 {
		return nil
	}
	final := float64(run) + float64(cell.GetVariant())/3
	return &v1.Trace{Evaluations: []uint64{10, 11}, Values: []float64{8, final}}
}

func TestCSVFiles(t *testing.T) {
	s := studytest.Sweep(t, tinySweep)
	dir := csvFolder(t, studytest.Folder(t, s, tinyTrace))
	seed := func(cell, run int) uint64 { return sweep.Seed(s.GetCells()[cell], run) }
	same(t, "runs.csv", textOf(t, dir, "runs.csv"), fmt.Sprintf(`variant,problem,objectives,dimension,population,evaluations,run,seed,igd
moead,dtlz2,2,5,10,11,2,%d,2.3333333333333335
type1-1,dtlz2,2,5,10,11,1,%d,1
type1-1,dtlz2,2,5,10,11,2,%d,2
`, seed(1, 2), seed(0, 1), seed(0, 2)))
	same(t, "comparisons.csv", textOf(t, dir, "comparisons.csv"), `problem,objectives,dimension,population,evaluations,indicator,variant,runs,mean,std,median,iqr,p_value,p_adjusted,a12,verdict
dtlz2,2,5,10,11,igd,type1-1,2,1.5,0.7071067811865476,1.5,0.5,0.6666666666666666,0.6666666666666666,1,tie
dtlz2,2,5,10,11,igd,moead,1,2.3333333333333335,,2.3333333333333335,0,,,,
`)
	same(t, "convergence.csv", textOf(t, dir, "convergence.csv"), `variant,problem,objectives,dimension,population,evaluations,indicator,spent,runs,mean,median,q1,q3
moead,dtlz2,2,5,10,11,igd,10,1,8,8,8,8
moead,dtlz2,2,5,10,11,igd,11,1,2.3333333333333335,2.3333333333333335,2.3333333333333335,2.3333333333333335
type1-1,dtlz2,2,5,10,11,igd,10,2,8,8,8,8
type1-1,dtlz2,2,5,10,11,igd,11,2,1.5,1.5,1.25,1.75
`)
	files, err := filepath.Glob(filepath.Join(dir, "*"))
	must(t, err)
	same(t, "number of files", len(files), 4)
}

func TestRunsCSVGivesTheSameReportAsItsFolder(t *testing.T) {
	for _, setting := range []string{"paired: false", "paired: true"} {
		first := csvFolder(t, studytest.Folder(t, awkwardSweep(t, setting), studytest.Converging))
		second := csvFolder(t, filepath.Join(first, "runs.csv"))
		same(t, "runs.csv", textOf(t, second, "runs.csv"), textOf(t, first, "runs.csv"))
		sorted := func(dir string) []string { return slices.Sorted(strings.Lines(textOf(t, dir, "comparisons.csv"))) }
		same(t, "comparisons.csv", sorted(second), sorted(first))
		holds(t, textOf(t, first, "runs.csv"), "\n'=SUM(A1),")
		holds(t, textOf(t, second, "tables.md"), "| =SUM(A1) |")
	}
}

func TestFilesDoNotDependOnFolderOrCores(t *testing.T) {
	s := paperSweep(t, 3)
	first := csvFolder(t, studytest.Folder(t, s, studytest.Converging))
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second := csvFolder(t, studytest.Folder(t, s, studytest.Converging))
	for _, name := range []string{"runs.csv", "comparisons.csv", "convergence.csv", "tables.md"} {
		if textOf(t, first, name) != textOf(t, second, name) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestSweepWithNoRunsYet(t *testing.T) {
	dir := studytest.Folder(t, studytest.Sweep(t, tinySweep), func(*v1.Sweep, *v1.CellRef, int) *v1.Trace { return nil })
	must(t, openInputs(t, report.Options{}, dir).WriteFolder(t.Context(), dir))
	holds(t, textOf(t, dir, "comparisons.csv"), "\ndtlz2,2,5,10,11,igd,moead,0,,,,,,,,\n")
	holds(t, printed(t, report.Text, report.Options{}, dir), "No runs yet", "0 of its 4 runs")
}

func TestAnInputIsNeverReplaced(t *testing.T) {
	path := studytest.File(t, "runs.csv", workedCSV)
	for _, input := range []string{path, filepath.Dir(path)} {
		err := openInputs(t, report.Options{Variants: []string{"near"}}, input).WriteFolder(t.Context(), filepath.Dir(path))
		if !badinput.Is(err) || textOf(t, path) != workedCSV {
			t.Errorf("got the error %v, and the file:\n%s", err, textOf(t, path))
		}
	}
}

func TestFailedWriteLeavesNoDraft(t *testing.T) {
	dir := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(dir, "tables.md", "in-the-way"), 0o777))
	err := openInputs(t, report.Options{TablesOnly: true}, studytest.File(t, "a.csv", workedCSV)).WriteFolder(t.Context(), dir)
	holds(t, fmt.Sprint(err), "writing "+filepath.Join(dir, "tables.md"))
	drafts, err := filepath.Glob(filepath.Join(dir, ".*"))
	must(t, err)
	same(t, "drafts", drafts, nil)
}
