package report

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/dev/browsertest"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// drawReport writes every file of a report, and returns the folder.
func drawReport(t *testing.T, input, out string, options Options) string {
	t.Helper()
	r, err := Open(t.Context(), []string{input}, options)
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if err := r.WriteFolder(t.Context(), out); err != nil {
		t.Fatal(err)
	}
	return out
}

func fileText(t *testing.T, path ...string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// figureNames returns the figures that a folder has in all three formats.
func figureNames(t *testing.T, out string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(out, figuresFolder, "*.png"))
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, path := range paths {
		base := strings.TrimSuffix(path, ".png")
		if !strings.HasPrefix(fileText(t, base+".svg"), "<svg") || !strings.HasPrefix(fileText(t, base+".pdf"), "%PDF") {
			t.Errorf("%s lacks a format", base)
		}
		names = append(names, filepath.Base(base))
	}
	slices.Sort(names)
	return names
}

const gridSweep = `
runs: 3
indicators: [igd_plus]
variants: [moead, {base: type1-2, eta: [0.5, 1], alpha: [0, 1]}]
problems:
  - {name: mdmp-2d, population: 20, evaluations: 200}
  - {name: zdt1, dimensions: [4, 8], population: 10, evaluations: 100}
`

func TestEveryKindOfFigureIsWrittenTheSameEachTime(t *testing.T) {
	input := realFolder(t, studytest.Sweep(t, gridSweep))
	out, again := drawReport(t, input, t.TempDir(), Options{}), drawReport(t, input, t.TempDir(), Options{})
	kinds := map[string]int{}
	for _, name := range figureNames(t, out) {
		kind, _, _ := strings.Cut(name, "-")
		kinds[kind]++
		for _, format := range figureFormats() {
			if fileText(t, out, figuresFolder, name+"."+format) != fileText(t, again, figuresFolder, name+"."+format) {
				t.Errorf("%s.%s differs between two reports", name, format)
			}
		}
	}
	if got, want := fmt.Sprint(kinds), "map[attainment:2 boxes:3 convergence:3 fronts:3 heatmap:4 populations:2 ranks:1 targets:1]"; got != want {
		t.Errorf("figures %s, want %s", got, want)
	}
	if page := fileText(t, out, "report.html"); page != fileText(t, again, "report.html") || strings.Count(page, "<svg") != 19 {
		t.Error("report.html differs between two reports, or lacks a figure")
	}
}

func TestALaterReportRemovesOnlyItsOwnStaleFigures(t *testing.T) {
	input := realFolder(t, studytest.Sweep(t, gridSweep))
	out := drawReport(t, input, t.TempDir(), Options{Variants: []string{"moead"}})
	list := fileText(t, out, figuresFolder, figureListName)
	users := []string{filepath.Join(out, figuresFolder, "fronts-mine.svg"), filepath.Join(out, "outside.svg")}
	for path, content := range map[string]string{users[0]: "mine", users[1]: "mine", filepath.Join(out, figuresFolder, figureListName): list + "../outside\n"} {
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	drawReport(t, input, out, Options{Variants: []string{"moead"}, Problems: []string{"mdmp-2d"}, Budget: "50"})
	names := strings.Join(figureNames(t, out), " ")
	if !regexp.MustCompile(`^boxes-mdmp\S+ convergence-mdmp\S+ populations-mdmp\S+ targets-igd_plus$`).MatchString(names) {
		t.Errorf("the folder has %s", names)
	}
	if fileText(t, users[0]) != "mine" || fileText(t, users[1]) != "mine" {
		t.Error("a user's file was changed")
	}
	population := fileText(t, out, figuresFolder, "populations-mdmp-2d-d2.svg")
	if !strings.Contains(population, "Generation 2") || strings.Contains(population, "Generation 3") {
		t.Error("50 evaluations hold two generations of 20")
	}
	if !strings.Contains(fileText(t, out, "report.html"), "Fronts are not drawn at a smaller budget") {
		t.Error("the page does not say why it has no fronts")
	}
}

func TestThePageSaysWhatItCannotDraw(t *testing.T) {
	const small = "runs: 2\nvariants: [moead]\nproblems: [{name: zdt1, population: 10, evaluations: 100}]\n"
	older := studytest.Sweep(t, small)
	older.EngineRevision += 7
	for want, input := range map[string]string{
		"There are no runs to draw yet": studytest.Folder(t, studytest.Sweep(t, small), func(*v1.Sweep, *v1.CellRef, int) *v1.Trace { return nil }),
		"differ from the stored ones":   studytest.Folder(t, studytest.Sweep(t, small), studytest.Converging),
		"made by engine revision":       studytest.Folder(t, older, studytest.Converging),
		"not for imported final values": studytest.File(t, "runs.csv", "variant,problem,run,igd\n"+studytest.Rows("a,p", 0)),
	} {
		out := drawReport(t, input, t.TempDir(), Options{})
		if page := fileText(t, out, "report.html"); !strings.Contains(page, want) || strings.Contains(page, "figure-populations") {
			t.Errorf("the page does not say %q, or has populations", want)
		}
	}
}

func TestOfManyVariantsTheBestAreDrawn(t *testing.T) {
	var csv strings.Builder
	csv.WriteString("variant,problem,run,hv\n")
	for v := range 300 {
		for _, problem := range []string{"变体", "../"} {
			csv.WriteString(studytest.Rows(fmt.Sprintf("v%d,%s", v, problem), float64(v), float64(v+1)))
		}
	}
	out := drawReport(t, studytest.File(t, "runs.csv", csv.String()), t.TempDir(), Options{Baseline: "v0"})
	if names, want := figureNames(t, out), []string{"boxes-hv", "boxes-hv-2", "ranks-hv"}; !slices.Equal(names, want) {
		t.Fatalf("figures %v, want %v", names, want)
	}
	boxes := fileText(t, out, figuresFolder, "boxes-hv.svg")
	for text, want := range map[string]bool{">v0<": true, ">v299<": true, ">v261<": true, ">v260<": false, "best 39 of 299": true} {
		if strings.Contains(boxes, text) != want {
			t.Errorf("has %q: %v", text, !want)
		}
	}
}

func TestFiguresPastThePagesLimitAreLinked(t *testing.T) {
	r, err := Open(t.Context(), []string{studytest.File(t, "runs.csv", "variant,problem,run,igd\na,p,1,1\na,q,1,2\n")}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	p, err := r.drawPage(t.Context(), &outputFolder{dir: t.TempDir(), fresh: map[string]bool{}}, r.document(nil))
	if err != nil {
		t.Fatal(err)
	}
	p.drawn["boxes-p-igd"].svgBytes = mostEmbeddedBytes
	var html bytes.Buffer
	if err := p.write(&html); err != nil {
		t.Fatal(err)
	}
	if text := html.String(); strings.Count(text, "<svg") != 1 || !strings.Contains(text, `href="figures/boxes-q-igd.pdf"`) || !strings.Contains(text, "only linked") {
		t.Errorf("the second figure is not just linked:\n%s", text)
	}
}

func TestPageInABrowser(t *testing.T) {
	testenv.Sequential(t)
	browser := browsertest.Start(t)
	names := append(slices.Clone(studytest.AwkwardNames), `</svg><img src=x onerror=alert(1)>`, strings.Repeat("W", 60))
	text := "runs: 3\nproblems: [{name: mdmp-2d, population: 20, evaluations: 200}, {name: dtlz2, population: 15, evaluations: 150}]\nvariants:\n"
	for i, name := range names {
		text += fmt.Sprintf("  - {name: %s, base: type1-2, eta: %d}\n", strconv.Quote(name), i+1)
	}
	out := drawReport(t, realFolder(t, studytest.Sweep(t, text)), t.TempDir(), Options{})
	// The page must not need the folder that it was written in.
	browser.Open("file://" + studytest.File(t, "alone.html", fileText(t, out, "report.html")))
	for _, name := range names {
		for _, selector := range []string{"thead th", "svg text"} {
			if browser.Eval(fmt.Sprintf("[...document.querySelectorAll(%q)].some(e => e.textContent.startsWith(%q))", selector, name[:min(len(name), 12)])) != "true" {
				t.Errorf("no %s shows %q", selector, name)
			}
		}
	}
	for expression, want := range map[string]string{
		`document.querySelectorAll("script, img, iframe").length`:                                                       "0",
		`document.querySelectorAll(".plot svg").length`:                                                                 strconv.Itoa(len(figureNames(t, out))),
		`[...document.querySelectorAll("nav a")].every(a => document.querySelectorAll(a.hash).length === 1)`:            "true",
		`document.querySelector("#methods + p").textContent.length > 100 && document.querySelector("td.best") !== null`: "true",
	} {
		if got := browser.Eval(expression); got != want {
			t.Errorf("%s is %s, want %s", expression, got, want)
		}
	}
	const cutOff = `[...document.querySelectorAll("svg text")].filter(text => {
		const a = text.getBoundingClientRect(), b = text.ownerSVGElement.getBoundingClientRect();
		return a.left < b.left || a.right > b.right || a.top < b.top || a.bottom > b.bottom;
	}).map(text => text.textContent)`
	if texts := browser.Eval(cutOff); texts != "" {
		t.Errorf("cut off in the browser's font: %s", texts)
	}
	browser.CheckScreens()
}
