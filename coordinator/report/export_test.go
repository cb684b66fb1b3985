package report_test

import (
	"io/fs"
	"os"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/pointfile"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

func TestExport(t *testing.T) {
	dir := t.TempDir()
	// The folder comes twice, and its runs must not.
	folder := studytest.Folder(t, studytest.Sweep(t, tinySweep), tinyTrace)
	_, err := openInputs(t, report.Options{}, folder, folder).Export(t.Context(), dir, report.ExportOptions{})
	must(t, err)
	same(t, "traces.csv", textOf(t, dir, "traces.csv"), `variant,problem,objectives,dimension,population,evaluations,run,spent,igd
moead,dtlz2,2,5,10,11,2,10,8
moead,dtlz2,2,5,10,11,2,11,2.3333333333333335
type1-1,dtlz2,2,5,10,11,1,10,8
type1-1,dtlz2,2,5,10,11,1,11,1
type1-1,dtlz2,2,5,10,11,2,10,8
type1-1,dtlz2,2,5,10,11,2,11,2
`)
	same(t, "fronts.csv", rowsOf(t, dir, "fronts.csv")[:3], [][]string{
		{"variant", "problem", "objectives", "dimension", "population", "evaluations", "run", "f1", "f2"},
		{"moead", "dtlz2", "2", "5", "10", "11", "2", "2", "0"},
		{"moead", "dtlz2", "2", "5", "10", "11", "2", "0", "2"},
	})
	for path, want := range map[string][][][]float64{
		"fronts/dtlz2-d5/type1-1.dat":     {{{1, 0}, {0, 1}}, {{2, 0}, {0, 2}}},
		"traces/dtlz2-d5/type1-1.igd.dat": {{{10, 8}, {11, 1}}, {{10, 8}, {11, 2}}},
	} {
		text, err := textfile.Options{}.Open(dir + "/" + path)
		must(t, err)
		points, err := pointfile.Read(text, pointfile.Objectives)
		must(t, err)
		same(t, path, points.Sets(), want)
	}
}

func TestExportedNamesStayInsideTheFolder(t *testing.T) {
	dir := t.TempDir()
	s := awkwardSweep(t, "")
	s.Variants[0].Name = "A-B"
	_, err := openInputs(t, report.Options{}, studytest.Folder(t, s, studytest.Converging)).
		Export(t.Context(), dir, report.ExportOptions{Only: []string{"fronts"}, Formats: []string{"moocore"}})
	must(t, err)
	var files []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			files = append(files, path)
		}
		return err
	}))
	var want []string
	for _, name := range []string{"A-B", "SUM-A1", "a-b~2", "a_b-50-1", "input-x", "script", "x", "é-η", "变体"} {
		want = append(want, "fronts/dtlz2-d5/"+name+".dat")
	}
	same(t, "files", files, want)
}

func TestCSVFileHasNothingToExport(t *testing.T) {
	_, err := openInputs(t, report.Options{}, studytest.File(t, "a.csv", workedCSV)).Export(t.Context(), t.TempDir(), report.ExportOptions{})
	if !badinput.Is(err) {
		t.Errorf("got the error %v", err)
	}
}
