package runfile

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

func read(text string) (*File, error) {
	return Options{}.Read(textfile.File{Name: "a.csv", Text: text})
}

func TestRunsMayBeInterleavedAndSavedByASpreadsheet(t *testing.T) {
	file, err := read("Algorithm;Problem;Run;Spent;IGD;Note\na;p;1;10;Inf;x\na;p;2;10;3;y\na;p;1;20;0,5;z\n")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := file.Rows(file.Runs[0])
	if err != nil || len(file.Runs) != 2 || !slices.Equal(slices.Concat(rows...), []float64{10, math.Inf(1), 20, 0.5}) {
		t.Errorf("got %v, %v", rows, err)
	}
}

func TestMistakesAreNamedWithTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"variant,problem,run,spent,igd\na,p,1,20,1\na,p,1,10,1\n": "a.csv:3: column \"spent\": 10 comes after 20",
		"variant,problem,run,f1,f2,f3\na,p,1,1,2\na,p,1,1,2,3\n":  "a.csv:3: a point of 3 objectives",
		"variant,problem,run,f1,f2\na,p,1,,2\n":                   "a.csv:2: column \"f1\": expected a finite number",
		"variant,problem,run,f1,f2\na,p,one,1,2\n":                "a.csv:2: column \"run\"",
		"variant,problem,run,f1,f2\n":                             "no runs",
	} {
		if _, err := read(text); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
	if file, err := read("variant,problem,run,igd\na,p,1,1\n"); file != nil || err != nil {
		t.Errorf("final values were taken as %+v, %v", file, err)
	}
}

func TestALargeExportIsNotHeldInMemory(t *testing.T) {
	const runs, generations = 30, 10_000
	text := []byte("variant,problem,objectives,dimension,population,evaluations,run,spent,igd\n")
	for row := range runs * generations {
		text = fmt.Appendf(text, "moead,dtlz2,3,12,91,10000,%d,%d,%d\n", row/generations+1, row%generations+1, row)
	}
	path := filepath.Join(t.TempDir(), TracesFile)
	if err := os.WriteFile(path, text, 0o666); err != nil {
		t.Fatal(err)
	}
	file, err := Options{}.Stream(path)
	if file == nil || err != nil {
		t.Fatalf("got %v, %v", file, err)
	}
	defer file.Close()
	rows, err := file.Rows(file.Runs[runs-1])
	if err != nil || len(rows) != generations || rows[generations-1][1] != runs*generations-1 || cap(file.spool.pending) > 0 {
		t.Errorf("%d rows, %d bytes held, %v", len(rows), cap(file.spool.pending), err)
	}
}
