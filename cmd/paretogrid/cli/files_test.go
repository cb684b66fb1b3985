package cli

import (
	"encoding/csv"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const filesFolder = "testdata/files"

// fileCase is a command on one file, with what it must print and warn of.
type fileCase struct {
	file, command, want, warning string
}

const (
	threePoints = "0.13795826534224692"
	firstOfFour = "0.4317706231133892"
	twoVariants = "zdt1 igd A 5 0.13; zdt1 igd B 5 0.23"
	fourRuns    = "zdt1 igd A 4 0.25; zdt1 igd B 4 0.26"
)

var fileCases = []fileCase{
	{"problem-names-merged/silent.csv", "report", "DTLZ2 igd A 5 0.13; -DTLZ2 igd B 5 9.13", "kept apart"},
	{"problem-names-merged/refused.csv", "report", "MaF1_15 igd A 5 0.13; MaF11_5 igd A 5 9.13", "kept apart"},
	{"savetxt-header/pop.csv", "evaluate dtlz2", firstOfFour, `left out "f1", "f2", "f3"`},
	{"savetxt-header/swapped.txt", "score zdt1", threePoints, ""},
	{"objective-columns-as-variables/pop.csv", "evaluate dtlz2", firstOfFour, `left out "obj1", "obj2", "obj3"`},
	{"r-write-table/front.txt", "score zdt1", threePoints, "row names"},
	{"r-write-table/vars.txt", "evaluate dtlz2", firstOfFour, "row names"},
	{"r-write-table/runs.txt", "report", fourRuns, "column 1 holds row numbers"},
	{"row-number-column/pandas.csv", "report", fourRuns, "column 2 holds row numbers"},
	{"row-number-column/r.csv", "report", fourRuns, "column 2 holds row numbers"},
	{"comment-rows/note.csv", "report", twoVariants, ""},
	{"comment-rows/out.csv", "report", twoVariants, ":12: this row is a comment"},
	{"text-column/all.csv", "score zdt1", threePoints, `left out "note"`},
	{"text-column/first.csv", "score zdt1", threePoints, `left out "note"`},
	{"invisible-character/runs.csv", "report", "zdt1 igd A 10 0.22999999999999998; zdt1 igd B 5 0.23", "U+200B"},
	{"long-layout-extra-column/runs.csv", "report", "p igd A 5 0.3; p igd B 5 0.3", `column "budget" is left out`},
	{"decimal-comma-in-list/sweep.yaml", "plan", "186 runs", "eta: 0,5 is read as two values"},
	{"decimal-comma-in-list/sweep.yaml", "plan", "186 runs", "dimensions: 2,500 is read as two values"},
	{"code-pages/comment.yaml", "plan", "31 runs", `windows-1252, which gives "Größe"`},
	{"code-pages/comment.yaml", "plan --encoding latin1", "31 runs", ""},
	{"code-pages/cp1252.csv", "report", "zdt1 igd Pérez 5 0.13; zdt1 igd B 5 0.23", "read as windows-1252"},
	{"code-pages/cp1252.csv", "report --encoding cp1251", "zdt1 igd Pйrez 5 0.13; zdt1 igd B 5 0.23", ""},
	{"code-pages/gbk.csv", "report", "zdt1 igd 模型 5 0.13; zdt1 igd B 5 0.23", "read as gbk"},
	{"code-pages/garbled.csv", "report", "zdt1 igd 系统 5 0.13; zdt1 igd B 5 0.23", "read as gbk"},
	{"code-pages/garbled.csv", "report --encoding utf-8", "zdt1 igd ϵͳ 5 0.13; zdt1 igd B 5 0.23", ""},
	{"xlsx/runs.xlsx", "report --indicators igd --problems zdt1 --sheet sheet", "zdt1 igd Simple GA 5 1.4863; zdt1 igd NSGA-II 5 0.6498", ""},
	{"compressed/front.gz", "score zdt1", threePoints, ""},
	{"compressed/front.xz", "score zdt1", threePoints, ""},
	{"jmetal-sp/summary.csv", "report", "ZDT1 sp A 1 0.1; ZDT1 sp B 1 0.2", "so few runs"},
	{"wide-table/seed.csv", "report", twoVariants, `told apart by "seed"`},
	{"wide-table/wide.csv", "report", "zdt1 value A 2 0.1; zdt1 value B 2 0.25", "is minimised, unless --maximise"},
	{"other-tools-points/ioh.dat", "score zdt1", "0.47336596170738404; 0.3929006352342997", `left out "evaluations"`},
	{"other-tools-points/moea.set", "score zdt1", "0.47336596170738404; 0.3806449129189046", `left out "x1"`},
	{"other-tools-points/pandas.tsv", "score zdt1", threePoints, "row names"},
	{"other-tools-points/rdf.csv", "score zdt1", threePoints, "R's default names"},
}

// gist returns the first number of each row, or each cell's runs and median.
func gist(t *testing.T, command, output string) string {
	rows, err := csv.NewReader(strings.NewReader(output)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Fatalf("got %q, %v", output, err)
	}
	columns := []int{0}
	if command == "report" {
		for _, name := range []string{"indicator", "variant", "runs", "median"} {
			columns = append(columns, slices.Index(rows[0], name))
		}
	}
	if command != "evaluate" {
		rows = rows[1:]
	}
	var lines []string
	for _, row := range rows {
		var cells []string
		for _, column := range columns {
			cells = append(cells, strings.TrimPrefix(row[column], "'"))
		}
		if line := strings.Join(cells, " "); !strings.HasSuffix(line, " 0 ") {
			lines = append(lines, line)
		}
	}
	return strings.Join(lines, "; ")
}

func (c fileCase) check(t *testing.T, stdin, path string) {
	args := append(strings.Fields(c.command), path)
	if args[0] == "report" {
		args = append(args, "--format", "csv")
	}
	got := pipeThrough(t, stdin, args...)
	if got.code != 0 || !strings.Contains(got.stderr, c.warning) || c.warning == "" && got.stderr != "" {
		t.Fatalf("got %+v, want the warning %q", got, c.warning)
	}
	if args[0] == "plan" {
		got.wantOutput(t, c.want)
	} else if result := gist(t, args[0], got.stdout); result != c.want {
		t.Errorf("got %s, want %s", result, c.want)
	}
}

func TestFilesAsUsersSaveThem(t *testing.T) {
	for _, c := range fileCases {
		t.Run(c.file, func(t *testing.T) {
			path := filepath.Join(filesFolder, c.file)
			data, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			c.check(t, "", path)
			c.check(t, string(data), "-")
		})
	}
	files, err := fs.Glob(os.DirFS(filesFolder), "*/*")
	for _, file := range files {
		if !slices.ContainsFunc(fileCases, func(c fileCase) bool { return c.file == file }) {
			t.Errorf("%s has no case", file)
		}
	}
	if err != nil {
		t.Error(err)
	}
}

func TestSpellingIsForgivenOnlyForKnownProblems(t *testing.T) {
	const header = "variant,problem,run,igd\n"
	fileCase{"", "report", "ZDT-1 igd A 1 1; ZDT-1 igd B 1 2", `"zdt1" for "ZDT-1"`}.check(t, header+"A,ZDT-1,1,1\nB,zdt1,1,2\n", "-")
	fileCase{"", "report", "a-b igd A 1 1; ab igd A 1 2", `"a-b" and "ab"`}.check(t, header+"A,a-b,1,1\nA,ab,1,2\n", "-")
}

func TestEscapeCodeInFileNameIsQuoted(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no such names")
	}
	folder := t.TempDir()
	first, second, out := filepath.Join(folder, "a.csv"), filepath.Join(folder, "b\x1b[31m.csv"), filepath.Join(folder, "out")
	for path, value := range map[string]string{first: "1", second: "2"} {
		if err := os.WriteFile(path, []byte("variant,problem,run,igd,remark\nA,p,1,"+value+",x\n"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	merged := pipeThrough(t, "", "report", first, second, "--out", out, "--tables-only")
	runs, _ := os.ReadFile(filepath.Join(out, "runs.csv"))
	for _, text := range []string{
		merged.stdout, merged.stderr, string(runs),
		pipeThrough(t, "", "score", "zdt1", second).stderr, pipeThrough(t, "", "plan", second+"-gone").stderr, pipeThrough(t, "", "report", second+".db").stderr,
	} {
		if strings.Contains(text, "\x1b") || !strings.Contains(text, `b\x1b[31m.csv`) {
			t.Errorf("got %q", text)
		}
	}
}

func TestOneHugeLineIsRefused(t *testing.T) {
	testenv.Sequential(t)
	line := strings.Repeat("1,", 10<<20)
	for _, c := range []struct{ command, text, want string }{
		{"score zdt1", line, "more cells in one line than the limit"},
		{"report", line, "longer than the limit of 1 MiB"},
		{"report", "variant,problem,run,igd\n" + line, "longer than the limit of 1 MiB"},
	} {
		if got := pipeThrough(t, c.text, append(strings.Fields(c.command), "-")...); got.code != exitBadInput || !strings.Contains(got.stderr, c.want) {
			t.Errorf("%s: got %+v, want %q", c.command, got, c.want)
		}
	}
}
