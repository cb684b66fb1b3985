package pointfile

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/paretogrid/paretogrid/internal/dev/texttest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

const sample = "0.25,1.5,5.57E-4\n1.125,-2.5,3\n"

var points = [][]float64{{0.25, 1.5, 5.57e-4}, {1.125, -2.5, 3}}

func read(data []byte) (File, error) {
	text, err := textfile.Options{Limit: 1 << 20}.Read("f", data)
	if err != nil {
		return File{}, err
	}
	return Read(text, Objectives)
}

func wantPoints(t *testing.T, name string, data []byte) {
	t.Helper()
	file, err := read(data)
	if err != nil {
		t.Errorf("%s: %v", name, err)
	} else if diff := cmp.Diff(points, file.Points()); diff != "" {
		t.Errorf("%s: %s", name, diff)
	}
}

func TestEveryDialectGivesTheSamePoints(t *testing.T) {
	for _, header := range []string{"", "f1,f2,f3\n", "Cost,Mass,Drag\n"} {
		for dialect, text := range texttest.Dialects(header + sample) {
			for encoding, data := range texttest.Encodings(text) {
				wantPoints(t, header+dialect+", "+encoding, data)
			}
		}
	}
}

func TestHeadersChooseColumns(t *testing.T) {
	for name, text := range map[string]string{
		"another order":         "F3,f_1,f 2\n5.57E-4,0.25,1.5\n3,1.125,-2.5\n",
		"a row of units":        "f1,f2,f3\n,kg,m\n" + sample,
		"a nameless objective":  ",mass,drag\n" + sample,
		"a title with a number": "Run 7 final\n" + strings.ReplaceAll(sample, ",", " "),
		"NumPy's, with commas":  "# f1,f2,f3\n" + strings.ReplaceAll(sample, ",", " "),
		"a comment":             "# function F1 final\n" + strings.ReplaceAll(sample, ",", " "),
		"long names":            "obj_3 (kg),obj_1,obj_2,cv\n5.57E-4,0.25,1.5,0\n3,1.125,-2.5,0\n",
		"MATLAB's default":      "Var1,Var2,Var3\n" + sample,
		"MATLAB's, of a matrix": "Var1_1,Var1_2,Var1_3\n" + sample,
		"a late note":           "a,b,c,note\n0.25,1.5,5.57E-4\n1.125,-2.5,3,knee\n",
		"a label first":         "name,cost,mass,drag\np,0.25,1.5,5.57E-4\nq,1.125,-2.5,3\n",
		"an empty first column": ",0.25,1.5,5.57E-4\n,1.125,-2.5,3\n",
		"pandas, saved twice":   ",Unnamed: 0,a,b,c\n0,0,0.25,1.5,5.57E-4\n1,1,1.125,-2.5,3\n",
		"R, with no quotes":     "cost mass drag\n1 0.25 1.5 5.57E-4\n2 1.125 -2.5 3\n",
		"pandas, reset":         "index,0,1,2\n0,0.25,1.5,5.57E-4\n1,1.125,-2.5,3\n",
		"from zero":             "f0,f1,f2\n" + sample,
		"with variables":        "x1,f1,f2,f3\n9,0.25,1.5,5.57E-4\n9,1.125,-2.5,3\n",
		"pandas, with index":    ",0,1,2\n0,0.25,1.5,5.57E-4\n1,1.125,-2.5,3\n",
		"R, with row numbers":   `"","V1","V2","V3"` + "\n\"1\",0.25,1.5,5.57E-4\n\"2\",1.125,-2.5,3\n",
	} {
		wantPoints(t, name, []byte(text))
	}
}

func TestHeadersThatWouldBeMisread(t *testing.T) {
	for text, want := range map[string]string{
		"run,f1,f2\n" + sample:        `f:1: column "run" is not part of a point`,
		"x1,x2,x3\n" + sample:         "f:1: the header has no columns f1, f2",
		"var1,var2,var3\n" + sample:   "f:1: the header has no columns f1, f2",
		"f1,f2\n1,2\n3,oops\n":        `f:3: column 2: "oops" is not a number`,
		"f1,f2\nabout 0.1,0.8\n3,4\n": `f:2: column 1: "about 0.1" is not a number`,
		"1,2,knee\n3,4\n":             `f:1: column 3: "knee" is not a number`,
		"[[0.1 0.8]\n [0.5 0.4]]":     "printed array",
		"f1,f2,f4\n" + sample:         "f:1: the header has no column f3",
		"f1,f2,F2\n" + sample:         `f:1: column "f2" is there twice`,
	} {
		if _, err := read([]byte(text)); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestVariablesOfAReplay(t *testing.T) {
	file, err := Read(textfile.File{Text: "generation,x1,x2,f1,f2\n3,0.5,0.25,7,8\n"}, Variables)
	if diff := cmp.Diff([][]float64{{0.5, 0.25}}, file.Points()); diff != "" {
		t.Error(err, diff)
	}
}

func TestMoocoreSets(t *testing.T) {
	file, err := read([]byte("# run 1\n1 2\n2 1\n\n\n3 4\n# run 3\n5 6\n\n"))
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff([][][]float64{{{1, 2}, {2, 1}}, {{3, 4}}, {{5, 6}}}, file.Sets()); diff != "" || !file.Spaced {
		t.Errorf("spaced %t: %s", file.Spaced, diff)
	}
}

func TestSkippedTitleIsNoted(t *testing.T) {
	file, err := read([]byte("Run 7 of NSGA-II\nf1,f2,f3\n" + sample))
	if want := []string{"f:1: skipped as a title"}; err != nil || !slices.Equal(file.Notes, want) {
		t.Errorf("got %q, %v; want %q", file.Notes, err, want)
	}
}

func TestFirstPointThatMayBeAHeaderIsNoted(t *testing.T) {
	for text, notes := range map[string]int{"0,1\n0.5,0.25\n": 1, "0.0,1.0\n0.5,0.25\n": 0, "f1,f2\n0,1\n0.5,0.25\n": 0} {
		file, err := read([]byte(text))
		if err != nil || len(file.Notes) != notes || len(file.Points()) != 2 {
			t.Errorf("%q: got %v with the notes %q, %v", text, file.Points(), file.Notes, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, text := range texttest.Dialects("f1,f2,f3\n" + sample) {
		f.Add([]byte(text))
	}
	for _, text := range []string{
		"# f2 f1\n1 2\n", "f1,f2,note\n1,2\n3,4,a\n", "\t0\t1\n0\t1\t2\n", `"a" "b"` + "\n" + `"1" 2 3`,
		"# NumberOfVariables=1\n# NumberOfObjectives=2\n//NFE=1\n1 2 3\n#\n", "evaluations raw_y F2\n1 2 3\nevaluations raw_y F2\n1 2 3\n",
	} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := read(data)
		if err != nil {
			if !badinput.Is(err) {
				t.Fatalf("%v is not marked as bad input", err)
			}
			return
		}
		for _, point := range file.Points() {
			notFinite := slices.ContainsFunc(point, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
			if len(point) == 0 || len(point) != file.Width() || notFinite {
				t.Fatalf("read the point %v in a file of width %d", point, file.Width())
			}
		}
	})
}

// BenchmarkRead shows that the time per point does not grow with their number.
func BenchmarkRead(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		data := []byte(strings.Repeat("0.43177062311338921,0.84739756089084251,0.30901699437494742\n", count))
		b.Run(strconv.Itoa(count), func(b *testing.B) {
			for b.Loop() {
				if _, err := read(data); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/point")
		})
	}
}
