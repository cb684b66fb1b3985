package report

import (
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study/studytest"
	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

var papers = flag.String("papers", "", "write the journals' papers to this folder, to be looked at")

const journalSweep = `
runs: 5
baseline: moead
curves: [evaluations, generations]
variants:
  - {name: α-move, base: type1-1, latex: '$\alpha$-\textsf{move}'}
  - {base: type1-2, eta: [0.5, 1], alpha: [0, 1]}
  - type3-2
  - type1-2*
  - moead-de
  - moead
problems:
  - {name: dtlz2, objectives: 2, dimensions: 11, population: 20, evaluations: 1000}
  - {name: dtlz2, objectives: 3, dimensions: 12, population: 28, evaluations: 1400}
  - {name: dtlz1, objectives: 5, dimensions: 30, population: 15, evaluations: 150}
  - {name: wfg4, objectives: 10, dimensions: 19, population: 20, evaluations: 200}
`

func output(t *testing.T, dir, program string, args ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Need(t, program), args...)
	command.Dir = dir
	text, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, text)
	}
	return string(text)
}

// typeset puts the files into a paper of the style's class, and returns the log and the text.
func typeset(t *testing.T, dir string, style layout.Style, files ...string) (log, text string) {
	t.Helper()
	class := style.Class()[strings.Index(style.Class(), "{")+1 : len(style.Class())-1]
	if exec.Command(testenv.Need(t, "kpsewhich"), class+".cls").Run() != nil {
		testenv.Missing(t, "the LaTeX class "+class)
	}
	// IEEEtran sets captions in small capitals of 8 points, which a PDF file
	// records as capitals of 6.4. Without them, sizes in the file are true ones.
	paper := `\documentclass` + style.Class() + `\usepackage{booktabs,graphicx}\graphicspath{{figures/}}
\begin{document}\let\scshape\relax\title{Title}\author{Author}\maketitle\pagestyle{empty}Text.`
	for _, file := range files {
		paper += `\input{` + file + `}\clearpage`
	}
	if err := os.WriteFile(filepath.Join(dir, "paper.tex"), []byte(paper+`\end{document}`), 0o666); err != nil {
		t.Fatal(err)
	}
	log = output(t, dir, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex")
	return log, output(t, dir, "pdftotext", "-layout", "paper.pdf", "-")
}

// smallText returns the text of paper.pdf that is under 7 points.
func smallText(t *testing.T, dir string) []string {
	t.Helper()
	// Sizes are rounded, and the zoom goes no higher.
	const zoom, least = 3, 21
	xml := output(t, dir, "pdftohtml", "-xml", "-i", "-stdout", "-noroundcoord", "-zoom", fmt.Sprint(zoom), "paper.pdf")
	sizes := map[string]int{}
	for _, font := range regexp.MustCompile(`<fontspec id="(\d+)" size="(\d+)"`).FindAllStringSubmatch(xml, -1) {
		sizes[font[1]], _ = strconv.Atoi(font[2])
	}
	texts := regexp.MustCompile(`<text [^>]*font="(\d+)">(.*)</text>`).FindAllStringSubmatch(xml, -1)
	if len(texts) == 0 {
		t.Fatal("the paper has no text")
	}
	var small []string
	for _, text := range texts {
		if sizes[text[1]] < least {
			small = append(small, fmt.Sprintf("%s (%g)", text[2], float64(sizes[text[1]])/zoom))
		}
	}
	return small
}

func TestTablesAndFiguresFitTheJournalsUnscaled(t *testing.T) {
	testenv.Sequential(t)
	input := realFolder(t, studytest.Sweep(t, journalSweep))
	for name, font := range map[string]string{"ieee": "LiberationSerif", "acm": "LinLibertineO", "lncs": "LMRoman8"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if *papers != "" {
				dir = filepath.Join(*papers, name)
			}
			drawReport(t, input, dir, Options{Style: name, SummedTotals: true})
			log, text := typeset(t, dir, layout.Named(name), "tables", "figures")
			for _, fault := range []string{"Overfull", "Float too large", "multiply defined"} {
				if strings.Contains(log, fault) {
					t.Errorf("pdflatex says %q:\n%s", fault, log)
				}
			}
			if small := smallText(t, dir); len(small) > 0 {
				t.Errorf("under 7 points: %q", small)
			}
			for _, want := range []string{"α-move", "MOEA/D-DE", "Type1-2*", "WFG4 M=10 D=19", "Attainment surfaces", "Mean (std) of IGD+ on DTLZ", "Mean (std) of IGD on WFG"} {
				if !strings.Contains(text, want) {
					t.Errorf("the paper lacks %q", want)
				}
			}
			tables := fileText(t, dir, "tables.tex")
			// Nine variants need the page's width and their ranks one column, where there are two.
			if strings.Contains(tables, `\paretogridfit{\begin`) || !strings.Contains(tables, `\begin{table}`) || strings.Contains(tables, `\begin{table*}`) == (name == "lncs") {
				t.Errorf("a table is scaled, or in the wrong float:\n%s", tables)
			}
			if name != "lncs" && strings.Contains(tables, "(continued)") {
				t.Error("a table that fits the page is split")
			}
			if fonts := output(t, dir, "pdffonts", "figures/fronts-dtlz2-m3-d12.pdf"); !strings.Contains(fonts, font) {
				t.Errorf("a figure is not in %s:\n%s", font, fonts)
			}
			if words := output(t, dir, "pdftotext", "figures/fronts-dtlz2-m3-d12.pdf", "-"); strings.Contains(words, "DTLZ2") {
				t.Errorf("a figure has a title:\n%s", words)
			}
		})
	}
}

func TestOnlyALaTeXLabelIsMarkupInAJournal(t *testing.T) {
	testenv.Sequential(t)
	text := "runs: 3\nindicators: igd\nbaseline: mine\nstyle: lncs\nproblems: [{name: zdt1, population: 10, evaluations: 40}]\n" +
		"variants:\n  - {name: mine, base: moead, latex: '$\\beta$-mine'}\n  - {name: grid, base: type1-1, eta: [2], latex: '\\emph{Grid}'}\n"
	for i, name := range append(studytest.AwkwardNames, strings.Repeat("W", 50), `$\gamma$`) {
		text += fmt.Sprintf("  - {name: %s, base: type1-2, eta: %d}\n", strconv.Quote(name), i+1)
	}
	dir := drawReport(t, studytest.Folder(t, studytest.Sweep(t, text), studytest.Converging), t.TempDir(), Options{})
	log, paper := typeset(t, dir, layout.LNCS, "tables", "figures")
	if strings.Contains(log, "Overfull") {
		t.Error(log)
	}
	for _, want := range []string{"baseline β-mine", "Grid", "eta=2", `$\gamma$`, `\input{x}$`, "<script>"} {
		if !strings.Contains(paper, want) {
			t.Errorf("the paper lacks %q:\n%s", want, paper)
		}
	}
	// The labels of a plain report still lead to a table.
	for _, label := range []string{"results-zdt", "results-zdt-igd", "p-values", "a12", "ranks"} {
		if !strings.Contains(fileText(t, dir, "tables.tex"), `\label{tab:`+label+"}") {
			t.Errorf("there is no label tab:%s", label)
		}
	}
	if markdown := fileText(t, dir, "tables.md"); strings.Contains(markdown, "beta") || !strings.Contains(markdown, "| Problem | M | D | mine (baseline) | grid eta=2 |") {
		t.Errorf("markup reached tables.md, or its columns are wrong:\n%s", markdown)
	}
}
