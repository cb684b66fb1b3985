package table

import (
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// document has five runs of every variant on every problem. Those of variant v
// on problem p have the mean 1000·p + 10·v + 3.125.
func document(t *testing.T, variants, problems []string) Document {
	t.Helper()
	var text strings.Builder
	rows := csv.NewWriter(&text)
	check(t, rows.Write([]string{"variant", "problem", "run", "igd"}))
	for p, problem := range problems {
		for v, variant := range variants {
			for run := 1; run <= 5; run++ {
				check(t, rows.Write([]string{variant, problem, fmt.Sprint(run), fmt.Sprint(float64(1000*p+10*v+run) + 0.125)}))
			}
		}
	}
	rows.Flush()
	s, err := study.Open(t.Context(), []string{studytest.File(t, "a_b #1.csv", text.String())}, study.Options{})
	check(t, err)
	return Build(prose.Of(s), Options{})
}

func numbered(format string, n int) []string {
	var names []string
	for i := range n {
		names = append(names, fmt.Sprintf(format, i))
	}
	return names
}

func run(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Need(t, program), args...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return string(output)
}

func TestRounding(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.69620: "0.6962", 9.99996: "10.00", 74475.2: "74475", 1234567: "1.235e6",
		0.0012344: "0.001234", 0.00099994: "9.999e-4", -2.5: "-2.500", math.NaN(): "",
	} {
		if got := rounded(x, 4).Text; got != want {
			t.Errorf("%v is shown as %q, want %q", x, got, want)
		}
	}
}

func TestLaTeXCompilesAndFitsThePage(t *testing.T) {
	awkward := append(slices.Clone(studytest.AwkwardNames), "*star", "a very long name, [broken] over *several lines of its heading")
	for _, c := range []struct {
		name, class        string
		variants, problems []string
		wanted             []string
	}{
		{"awkward", "", awkward, awkward, []string{"& 50% #1", "<script>", "=SUM(A1)", "a|b", "../x", "[U+53D8][U+4F53]", `\input{x}$`}},
		{"awkward in two columns", "twocolumn", awkward, awkward, []string{"<script>"}},
		{"long", "twocolumn", numbered("v%d", 8), numbered("p%d", 200), []string{"(continued)", "p199", "199073", "Table 4:"}},
		{"wide", "twocolumn", numbered("variant(eta=%d,alpha=0.5)", 100), numbered("p%d", 3), []string{"(continued)", "eta=98,", "2983", "Table 4:"}},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			var tables strings.Builder
			check(t, LaTeX(&tables, document(t, c.variants, c.problems)))
			check(t, os.WriteFile(filepath.Join(dir, "tables.tex"), []byte(tables.String()), 0o666))
			paper := `\documentclass[` + c.class + `]{article}\usepackage{booktabs,graphicx}\begin{document}Text.\input{tables}\end{document}`
			check(t, os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper), 0o666))

			log := run(t, dir, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
			for _, fault := range []string{"Overfull", "Float too large", "multiply defined"} {
				if strings.Contains(log, fault) {
					t.Errorf("pdflatex says %q:\n%s", fault, log)
				}
			}
			text := run(t, dir, "pdftotext", "-layout", "paper.pdf", "-")
			for _, want := range c.wanted {
				if !strings.Contains(text, want) {
					t.Errorf("the PDF lacks %q", want)
				}
			}
		})
	}
}

func writeWorkbook(t *testing.T) (dir string) {
	t.Helper()
	dir = t.TempDir()
	var data strings.Builder
	check(t, XLSX(&data, document(t, studytest.AwkwardNames, []string{"=1+1", "=1+2"})))
	check(t, os.WriteFile(filepath.Join(dir, "tables.xlsx"), []byte(data.String()), 0o666))
	return dir
}

func TestLibreOfficeReadsNumbersAsNumbersAndNamesAsText(t *testing.T) {
	t.Parallel()
	dir := writeWorkbook(t)
	// This filter quotes every text cell, and no number.
	run(t, dir, "soffice", "-env:UserInstallation=file://"+filepath.ToSlash(t.TempDir()), "--headless",
		"--convert-to", "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true", "tables.xlsx")
	data, err := os.ReadFile(filepath.Join(dir, "tables.csv"))
	check(t, err)
	for _, want := range []string{`"=SUM(A1)"`, `"变体"`, `"<script>"`, `"=1+2","IGD",1003.125,1.58113883`, `"2/0/0"`} {
		if !strings.Contains(string(data), want) {
			t.Errorf("%s is not in:\n%s", want, data)
		}
	}
}

func TestWorkbookHasASheetPerTableAndMarksTheBest(t *testing.T) {
	book, err := excelize.OpenFile(filepath.Join(writeWorkbook(t), "tables.xlsx"))
	check(t, err)
	defer book.Close()
	if got := book.GetSheetList(); !slices.Equal(got, []string{"results-1", "p-values", "a12", "ranks", "notes"}) {
		t.Fatalf("the sheets are %q", got)
	}
	for cell, best := range map[string]bool{"C4": true, "F4": false} {
		id, err := book.GetCellStyle("results-1", cell)
		check(t, err)
		style, err := book.GetStyle(id)
		check(t, err)
		if bold := style.Font != nil && style.Font.Bold; bold != best {
			t.Errorf("%s: bold is %v", cell, bold)
		}
	}
}

func TestHTMLKeepsNamesText(t *testing.T) {
	var out strings.Builder
	check(t, HTML(&out, document(t, studytest.AwkwardNames, studytest.AwkwardNames).Tables...))
	for _, want := range []string{"&lt;script&gt;", "a_b &amp; 50% #1", `<td class="best"><strong>3.125</strong>`, `<td class="worst"><em>73.12</em>`} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("the fragment lacks %s", want)
		}
	}
	if strings.Contains(out.String(), "<script") {
		t.Error("a name became a tag")
	}
}

func TestTextShowsNoControlCharactersAndFitsLongNames(t *testing.T) {
	long := strings.Repeat("变体", 80)
	var out strings.Builder
	doc := document(t, []string{"a", long, "b"}, []string{"p", long})
	doc.Tables[0].Columns[0].Name, doc.Tables[0].Rows[0].Labels[0] = "red\x1b[31m", "back\rwards\u202e"
	check(t, Text(&out, doc, 100))
	for line := range strings.SplitSeq(out.String(), "\n") {
		if screen.StringWidth(line) > 100 || line != printable(line) {
			t.Errorf("bad line %q", line)
		}
	}
}
