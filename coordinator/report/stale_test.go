package report

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
)

func filesIn(t *testing.T, dir string) string {
	t.Helper()
	var names []string
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, _ fs.DirEntry, err error) error {
		names = append(names, path)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return strings.Join(names[1:], " ")
}

func smallStore(t *testing.T, problem string) string {
	t.Helper()
	text := "runs: 3\nindicators: igd\nvariants: [moead, type1-1]\nproblems: [{name: " + problem + ", population: 10, evaluations: 50}]\n"
	return studytest.Folder(t, studytest.Sweep(t, text), studytest.Converging)
}

func TestAFolderHoldsOnlyWhatItsLastReportWrote(t *testing.T) {
	first, second := smallStore(t, "zdt1"), smallStore(t, "zdt2")
	for name, c := range map[string]struct {
		input   string
		options Options
		notice  string
	}{
		"tables only":   {first, Options{TablesOnly: true, Median: true}, "figures.tex, generations.csv, report.html, tables.tex, tables.xlsx, 5 figures."},
		"other options": {first, Options{}, "figures.tex, generations.csv, 1 figure."},
		"another sweep": {second, Options{}, "figures.tex, generations.csv, 4 figures."},
	} {
		want := filesIn(t, drawReport(t, c.input, t.TempDir(), c.options))
		out := drawReport(t, first, t.TempDir(), Options{Style: "ieee", Curves: []string{"generations"}})
		var notice string
		c.options.Notify = func(text string) { notice += text }
		if got := filesIn(t, drawReport(t, c.input, out, c.options)); got != want || !strings.HasSuffix(notice, c.notice) {
			t.Errorf("%s: the folder has %s, want %s; the notice is %q", name, got, want, notice)
		}
	}
}

func TestAUsersFilesOfTheSameNamesStay(t *testing.T) {
	out := t.TempDir()
	names := []string{"figures.tex", "generations.csv", "report.html", "tables.tex", "tables.xlsx"}
	for _, name := range names {
		if err := os.WriteFile(filepath.Join(out, name), []byte("mine"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	drawReport(t, smallStore(t, "zdt1"), out, Options{TablesOnly: true})
	for _, name := range names {
		if fileText(t, out, name) != "mine" {
			t.Errorf("%s was changed", name)
		}
	}
}

func TestAnInterruptedReportLeavesNothingStale(t *testing.T) {
	out := drawReport(t, smallStore(t, "zdt1"), t.TempDir(), Options{})
	r, err := Open(t.Context(), []string{smallStore(t, "zdt2")}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := r.WriteFolder(ctx, out); err == nil || filesIn(t, out) != "comparisons.csv runs.csv" {
		t.Errorf("the error is %v, and the folder has %s", err, filesIn(t, out))
	}
}
