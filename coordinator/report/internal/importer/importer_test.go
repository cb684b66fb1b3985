package importer

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/paretogrid/paretogrid/internal/dev/texttest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

func read(data []byte) (*Runs, error) {
	file, err := textfile.Options{Limit: 1 << 20}.Read("f", data)
	if err != nil {
		return nil, err
	}
	return Options{}.Read(file)
}

var twoRuns = []Record{
	{Variant: "NSGAII", Problem: "ZDT1", Run: 0, Values: []float64{5.57e-4, 0.66}},
	{Variant: "NSGAII", Problem: "ZDT1", Run: 1, Values: []float64{1.125, -0.5}},
}

var samples = map[Layout]string{
	Plain: "Variant,PROBLEM,run,IGD+,Hypervolume\nNSGAII,ZDT1,0,5.57E-4,0.66\nnsgaII,zdt1,1,1.125,-0.5\n",
	JMetal: "Algorithm,Problem,IndicatorName,ExecutionId,IndicatorValue\n" +
		"NSGAII,ZDT1,IGD+,0,5.57E-4\nNSGAII,ZDT1,IGD+,1,1.125\nNSGAII,ZDT1,HV,0,0.66\nNSGAII,ZDT1,HV,1,-0.5\n",
	JMetalPy: "Algorithm,Problem,ExecutionId,IndicatorName,IndicatorValue\n" +
		"NSGAII,ZDT1,0,Time,12.5\nNSGAII,ZDT1,0,IGD+,5.57E-4\nNSGAII,ZDT1,0,HV,0.66\nNSGAII,ZDT1,1,IGD+,1.125\nNSGAII,ZDT1,1,HV,-0.5\n",
	SAES: "Algorithm,Instance,MetricName,ExecutionId,MetricValue\n" +
		"NSGAII,ZDT1,IGD+,0,5.57E-4\nNSGAII,ZDT1,HV,0,0.66\nNSGAII,ZDT1,HV,1,-0.5\nNSGAII,ZDT1,IGD+,1,1.125\n",
}

func compare(want, got *Runs) string {
	return cmp.Diff(want, got, cmpopts.EquateNaNs(), cmpopts.IgnoreUnexported(Record{}), cmpopts.IgnoreFields(Record{}, "Line"), cmpopts.IgnoreFields(Runs{}, "Name", "Notes"))
}

func TestEveryLayoutInEveryDialect(t *testing.T) {
	for layout, sample := range samples {
		want := &Runs{Layout: layout, Indicators: []string{"igd_plus", "hv"}, Records: twoRuns}
		for dialect, text := range texttest.Dialects(sample) {
			for encoding, data := range texttest.Encodings(text) {
				got, err := read(data)
				if diff := compare(want, got); diff != "" {
					t.Fatalf("%s, %s, %s: %v\n%s", layout, dialect, encoding, err, diff)
				}
			}
		}
	}
}

func TestOurOwnRuns(t *testing.T) {
	const header = "variant,problem,objectives,dimension,population,evaluations,run,seed,igd\n"
	got, err := read([]byte(header + `"a,""b"" 变体",dtlz2,3,500,91,10000,1,281474976710655,0.1` + "\n" + header + "#1,mine,,,,,2,,\n"))
	want := &Runs{Layout: Paretogrid, Indicators: []string{"igd"}, Records: []Record{
		{Variant: `a,"b" 变体`, Problem: "dtlz2", Objectives: 3, Dimension: 500, Population: 91, Evaluations: 10000,
			Run: 1, Seed: 1<<48 - 1, HasSeed: true, Values: []float64{0.1}},
		{Variant: "#1", Problem: "mine", Run: 2, Values: []float64{math.NaN()}},
	}}
	if diff := compare(want, got); diff != "" {
		t.Error(err, diff)
	}
}

func TestWhatIsLeftOutIsNoted(t *testing.T) {
	for text, want := range map[string]string{
		samples[JMetalPy]: "f:2: the Time rows are not an indicator, and are left out",
		"variant,problem,run,igd\nGA,p,1,1\nga,p,2,1\n":           `f:3: the variant "ga" is taken for "GA"`,
		"variant,problem,run,,igd\na,p,1,0.5,1\n":                 "f:1: column 4 has no name, and is left out",
		"Results\nvariant,problem,run,igd\na,p,1,1\n":             "f:1: skipped as a title (such lines: 1)",
		"variant,problem,run,igd,remark\na,p,1,0.5,fine\n":        `f:1: column "remark" is not an indicator, and is left out`,
		"variant,problem,run,igd\na,p,1,0.5\na,p,2,NaN\na,p,3,\n": "f:3: a value is missing, and is left out (runs with such gaps: 2)",
		"variant;problem;run;seed;igd\na;p;1;2,81475E+14;0,5\n":   "f:2: seeds that are not plain digits are left out, since a spreadsheet may have rounded them",
	} {
		if got, err := read([]byte(text)); err != nil || !slices.Equal(got.Notes, []string{want}) {
			t.Errorf("%q: got %+v, %v; want the note %q", text, got, err, want)
		}
	}
}

// cells lists each value with its run.
func cells(runs *Runs) string {
	var all []string
	for _, r := range runs.Records {
		for k, value := range r.Values {
			all = append(all, fmt.Sprint(r.Variant, " ", r.Problem, " ", r.Run, " ", runs.Indicators[k], " ", value))
		}
	}
	return strings.Join(all, "; ")
}

func TestOtherHeaders(t *testing.T) {
	for text, want := range map[string]string{
		"method,function,trial,igd\na,p,1,0.5\n":                        "a p 1 igd 0.5",
		"variant,method,problem,rep,seed,igd\na,x,p,1,7,Inf\n":          "a p 1 igd +Inf",
		"# variant,problem,run,igd\na p 1 0.5\n":                        "a p 1 igd 0.5",
		"# variant problem run igd\nrun,variant,problem,hv\n1,a,p,2\n":  "a p 1 hv 2",
		"#,variant,problem,run,igd\n1,a,p,1,0.5\n":                      "a p 1 igd 0.5",
		"variant,problem,seed,igd\na,p,9e9,1\na,p,8e9,2\nb,p,8e9,3\n":   "a p 1 igd 1; a p 2 igd 2; b p 2 igd 3",
		"problem,run,metric,a,b\np,1,HV,1,2\np,1,IGD,3,4\n":             "a p 1 hv 1; a p 1 igd 3; b p 1 hv 2; b p 1 igd 4",
		"variant,problem,run,igd\n#1,p,1,1\n\"#a\",p,1,2\n#b,p,1,3\n":   "#1 p 1 igd 1; #a p 1 igd 2",
		"variant,problem,run,igd\n1,p,1,1\n#1,p,2,2\n# it's 5\" wide\n": "1 p 1 igd 1",
	} {
		if got, err := read([]byte(text)); err != nil || cells(got) != want {
			t.Errorf("%q: got %+v, %v; want %s", text, got, err, want)
		}
	}
	got, err := Options{}.Read(textfile.File{Name: "final/IGD+.csv", Text: "problem,run,a,b\np,1,1,2\n"})
	if want := "a p 1 igd_plus 1; b p 1 igd_plus 2"; err != nil || cells(got) != want {
		t.Errorf("got %+v, %v; want %s", got, err, want)
	}
}

func TestRefusalsNameCauseAndPlace(t *testing.T) {
	const header = "variant,problem,run,igd\n"
	for text, want := range map[string]string{
		"":                                      "f is empty",
		"problem,run,igd,hv\np,1,1,2\n":         `the header has no column "variant"`,
		"approach,problem,run,a,b\nx,p,1,1,2\n": `the header has no column "variant"`,
		`[{"variant":"a"}]`:                     "f seems to be JSON",
		"0.1,0.2\n":                             "does not start with a header",
		header:                                  "has a header, but no runs",
		"Title\nvariant,problem,igd\na,p,1\n":   `f:2: the header has no column "run"`,
		"variant,problem,run\na,p,1\n":          "f:1: the header has no column of indicator values",
		"variant,algorithm,problem,run,igd\n":   `f:1: columns "variant" and "algorithm" both hold the variant`,
		"variant,problem,run,IGD+,igd_plus\n":   `f:1: two columns hold "igd_plus"`,
		"variant,problem,run,value\n":           `"indicator" and "value" go together`,
		header + "a,p,1,0,5\n":                  "f:2: 5 cells, but the header has 4",
		header + "a,p,1,0.5\n\na,p,1,0.6\n":     `f:4: run 1 of "a" on "p" is already on line 2`,
		header + "a,p,1,0.5\n,p,2,0.5\n":        `f:3: column "variant": name is missing`,
		header + "a,p,1,0.5\nMean,,,0.5\n":      `f:3: column "problem": name is missing`,
		header + "a,p,1.5,0.5\n":                `f:2: column "run": expected a whole number`,
		header + "a,p,1,1e999\n":                `f:2: column "igd": "1e999" is not a finite number`,
		header + "a,p,1,0.5%\n":                 `f:2: column "igd": "0.5%" is not a number`,
		header + "\"a,p,1,0.5\na,p,2,0.5\n":     "f:2: a quote is not closed",
		header + "\"a\nb\",p,1,0.5\n":           "must be one line",
		header + "a,p,1,\"1,234\"\n":            "may be a fraction or thousands",
		samples[JMetal] + "NSGAII,ZDT1,HV,1,2":  `f:6: run 1 of "NSGAII" on "ZDT1" has a second value of hv`,
	} {
		if _, err := read([]byte(text)); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, sample := range samples {
		f.Add([]byte(sample))
		f.Add([]byte(texttest.Dialects(sample)["quoted, decimal commas"]))
	}
	f.Add([]byte("problem,seed,a,b\np,1,1,2\n#p,2,1,2\n"))
	f.Add([]byte(`"method" "problem" "rep" "igd"` + "\n" + `"1" "a" "p" 1 0.5`))
	f.Fuzz(func(t *testing.T, data []byte) {
		summary, err := read(data)
		if err != nil {
			if !badinput.Is(err) {
				t.Fatalf("%v is not marked as bad input", err)
			}
			return
		}
		for _, record := range summary.Records {
			if record.Variant == "" || record.Problem == "" || record.Run < 0 || len(record.Values) != len(summary.Indicators) {
				t.Fatalf("read %+v with indicators %q", record, summary.Indicators)
			}
		}
	})
}
