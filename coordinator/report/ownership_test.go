package report

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func openStore(t *testing.T, input string, options Options) *Report {
	t.Helper()
	r, err := Open(t.Context(), []string{input}, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	return r
}

// refusesEach puts a user's file in the place of each file that write makes.
func refusesEach(t *testing.T, write func(dir string) error) {
	t.Helper()
	const mine = "# Mine\n\n## Tables\n\nvariant,problem,run,igd\n"
	whole := t.TempDir()
	for range 2 {
		if err := write(whole); err != nil {
			t.Fatal(err)
		}
	}
	for name := range strings.FieldsSeq(filesIn(t, whole)) {
		if filepath.Ext(name) == "" || filepath.Base(name) == figureListName {
			continue
		}
		dir := t.TempDir()
		path := filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(mine), 0o666)); err != nil {
			t.Fatal(err)
		}
		before := filesIn(t, dir)
		if err := write(dir); !badinput.Is(err) || !strings.Contains(err.Error(), path) || fileText(t, path) != mine || filesIn(t, dir) != before {
			t.Errorf("%s: the error is %v, and the folder has %s", name, err, filesIn(t, dir))
		}
	}
}

func TestNoReportReplacesAUsersFile(t *testing.T) {
	r := openStore(t, smallStore(t, "zdt1"), Options{Style: "ieee", Curves: []string{"generations"}})
	refusesEach(t, func(dir string) error { return r.WriteFolder(t.Context(), dir) })
}

func TestNoExportReplacesAUsersFile(t *testing.T) {
	sweep := studytest.Sweep(t, "runs: 2\nvariants: [moead]\nproblems: [{name: zdt1, population: 10, evaluations: 30}]")
	r := openStore(t, realFolder(t, sweep), Options{})
	refusesEach(t, func(dir string) error {
		_, err := r.Export(t.Context(), dir, ExportOptions{Only: []string{"traces", "fronts", "solutions"}})
		return err
	})
}

func TestFiguresThatAKilledReportDidNotListAreReplaced(t *testing.T) {
	input := smallStore(t, "zdt1")
	out := drawReport(t, input, t.TempDir(), Options{})
	want := filesIn(t, out)
	if err := os.Remove(filepath.Join(out, figuresFolder, figureListName)); err != nil {
		t.Fatal(err)
	}
	if got := filesIn(t, drawReport(t, input, out, Options{})); got != want {
		t.Errorf("the folder has %s, want %s", got, want)
	}
}

// block makes a file one that cannot be replaced, for any user and on any system.
func block(t *testing.T, path string) {
	t.Helper()
	if err := errors.Join(os.RemoveAll(path), os.MkdirAll(path, 0o777)); err != nil {
		t.Fatal(err)
	}
}

func TestAFileThatCannotBeReplacedCostsNoOther(t *testing.T) {
	first, second := smallStore(t, "zdt1"), smallStore(t, "zdt2")
	want := drawReport(t, second, t.TempDir(), Options{})
	for _, name := range []string{"runs.csv", "report.html", figurePath(figureNames(t, want)[0], "svg")} {
		out := drawReport(t, first, t.TempDir(), Options{})
		block(t, filepath.Join(out, name))
		err := openStore(t, second, Options{}).WriteFolder(t.Context(), out)
		if err == nil || !strings.Contains(err.Error(), name) || !strings.Contains(err.Error(), "close any program") {
			t.Errorf("%s: the error is %v", name, err)
		}
		if filesIn(t, out) != filesIn(t, want) || fileText(t, out, "tables.tex") != fileText(t, want, "tables.tex") {
			t.Errorf("%s: the folder has %s, or old tables", name, filesIn(t, out))
		}
	}
}

func TestAnExportGoesOnPastAFileThatCannotBeReplaced(t *testing.T) {
	out := t.TempDir()
	block(t, filepath.Join(out, "traces.csv"))
	paths, err := openStore(t, smallStore(t, "zdt1"), Options{}).Export(t.Context(), out, ExportOptions{Formats: []string{"csv"}})
	if err == nil || !strings.Contains(err.Error(), "traces.csv") || len(paths) != 2 || filesIn(t, out) != "fronts.csv sweep.json traces.csv" {
		t.Errorf("the error is %v, the paths are %q, and the folder has %s", err, paths, filesIn(t, out))
	}
}
