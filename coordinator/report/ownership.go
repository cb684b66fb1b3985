package report

import (
	"archive/zip"
	"cmp"
	"context"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/runfile"
)

// A signature tells the file that any release wrote at a path from a user's own of the same name.
type signature func(path string) bool

// reportFiles are the files that a report may write, besides its figures.
var reportFiles = map[string]signature{
	"runs.csv":        startsWith(cellHeader + ",run,seed"),
	"comparisons.csv": startsWith(instanceHeader + ",indicator,variant,runs,mean,std,median,iqr,p_value,p_adjusted,a12,verdict"),
	"convergence.csv": startsWith(cellHeader + ",indicator,spent,runs,mean"),
	"generations.csv": startsWith(cellHeader + ",indicator,mean_spent,mean"),
	"tables.md":       startsWith(`# .*\s+((> .*\s+)*## (Table 1\. |Notes\s+- |Notes\s+## Methods)|(> .*\s+){30})`),
	"tables.tex":      startsWith(regexp.QuoteMeta(table.LaTeXSignature)),
	"tables.xlsx":     isOurWorkbook,
	"figures.tex":     startsWith(regexp.QuoteMeta(table.LaTeXSignature)),
	"report.html":     startsWith(`(?s)<!doctype html>.*paretogrid report</title>`),
}

var (
	isOurSVG        = startsWith(`<svg xmlns="http://www.w3.org/2000/svg" width="\S+pt" height="\S+pt" viewBox="[^"]*" role="img" font-family=`)
	isOurFigureList = startsWith(figureListHeader)
	isOurSetFile    = startsWith(`# run \d+ of "`)
)

// startsWith allows the byte order mark that a spreadsheet adds when it saves.
func startsWith(pattern string) signature {
	start := regexp.MustCompile(`\A\x{feff}?` + pattern)
	return func(path string) bool {
		return start.MatchString(startOf(os.DirFS(filepath.Dir(path)), filepath.Base(path)))
	}
}

// startOf is empty for a file that cannot be read.
func startOf(folder fs.FS, name string) string {
	const most = 64 << 10
	file, err := folder.Open(name)
	if err != nil {
		return ""
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, most))
	return string(start)
}

// isOurWorkbook looks for the sheet of notes, and for the author that our library puts in.
func isOurWorkbook(path string) bool {
	book, err := zip.OpenReader(path)
	if err != nil {
		return false
	}
	defer book.Close()
	const mostBytes = 16 << 20
	sheets, err := fs.Stat(book, "xl/workbook.xml")
	if err != nil || sheets.Size() > mostBytes || !strings.Contains(startOf(book, "docProps/core.xml"), "<dc:creator>xuri<") {
		return false
	}
	list, _ := fs.ReadFile(book, "xl/workbook.xml")
	return strings.Contains(string(list), `<sheet name="notes"`)
}

func isOurDescription(path string) bool {
	described, err := runfile.ReadDescription(filepath.Join(filepath.Dir(path), runfile.TracesFile))
	return err == nil && len(described.GetCells()) > 0
}

// isUsers reports whether writing to the path would destroy something that is not ours.
// What cannot be opened is left to outputFolder.write, which does not replace it.
func isUsers(path string, ours signature) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular() && info.Size() > 0 && checkReadable(path) == nil && !ours(path)
}

// usersAmong returns those of the named files in dir that are a user's.
func usersAmong(dir string, ours signature, names ...string) []string {
	return slices.DeleteFunc(names, func(name string) bool { return !isUsers(filepath.Join(dir, name), ours) })
}

// refuseToReplace returns nil if there are no names.
func refuseToReplace(dir string, names []string) error {
	if len(names) == 0 {
		return nil
	}
	paths, pronoun := make([]string, len(names)), "it"
	for n, name := range names {
		paths[n] = filepath.Join(dir, name)
	}
	if len(names) > 1 {
		pronoun = "them"
	}
	return badinput.Errorf("this would replace %s, which paretogrid did not write; move or rename %s, or choose another folder", phrase.List(paths), pronoun)
}

// CheckFolder refuses a folder in which a report with these options would replace a
// file that no report wrote. WriteFolder does so too, and for figures as well; this
// lets a caller find out before it computes any run.
func CheckFolder(dir string, options Options) error {
	look, err := chooseLook(options)
	if err != nil {
		return err
	}
	return refuseToReplace(dir, usersReportFiles(dir, look, options.TablesOnly))
}

func usersReportFiles(dir string, look look, tablesOnly bool) (users []string) {
	for _, name := range slices.Sorted(maps.Keys(reportFiles)) {
		if look.writes(name, tablesOnly) {
			users = append(users, usersAmong(dir, reportFiles[name], name)...)
		}
	}
	return users
}

// usersFigures returns the user's files that have the names of this report's figures.
func (r *Report) usersFigures(ctx context.Context, dir string, listed []string) ([]string, error) {
	ours := map[string]bool{}
	for _, name := range listed {
		ours[name] = true
	}
	// A report that was killed has not listed its figures, but it writes the SVG of each first.
	isOurs := func(path string) bool {
		stem := strings.TrimSuffix(path, filepath.Ext(path))
		return ours[filepath.Base(stem)] || isOurSVG(stem+".svg")
	}
	entries, _ := os.ReadDir(filepath.Join(dir, figuresFolder)) // If it cannot be read, writing will say so.
	if !slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return e.Name() != figureListName && isUsers(filepath.Join(dir, figuresFolder, e.Name()), isOurs)
	}) {
		return nil, nil
	}
	if err := cmp.Or(r.study.ReadTraces(ctx), r.study.ReadLogs(ctx)); err != nil {
		return nil, err
	}
	var names []string
	for _, section := range r.planFigures(nil).Sections {
		for _, f := range section.Figures {
			for _, format := range figureFormats() {
				names = append(names, figurePath(f.Name, format))
			}
		}
	}
	return usersAmong(dir, isOurs, names...), nil
}
