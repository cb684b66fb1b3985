package report

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
)

// The list tells a report's own figures from files that the user keeps beside them.
const (
	figureListName   = ".written"
	figureListHeader = "paretogrid figures, version 1\n"
)

// signatures has, for the files that a report may leave unwritten, text near
// their start that tells them from a user's own of the same name.
var signatures = map[string]string{
	"comparisons.csv": "p_value,p_adjusted,a12,verdict",
	"convergence.csv": "indicator,spent,runs,mean",
	"generations.csv": "indicator,mean_spent,mean",
	"tables.md":       "\n## ",
	"tables.tex":      table.LaTeXSignature,
	"figures.tex":     table.LaTeXSignature,
	"report.html":     "paretogrid report</title>",
}

// outputFolder is a folder that one report is being written into.
type outputFolder struct {
	dir string

	mu sync.Mutex
	// fresh has the files of this report, by their paths within the folder.
	fresh map[string]bool
}

func (o *outputFolder) write(name string, content func(io.Writer) error) error {
	if err := writeFile(filepath.Join(o.dir, name), content); err != nil {
		return err
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	o.fresh[name] = true
	return nil
}

func (o *outputFolder) writeBytes(name string, data []byte) error {
	return o.write(name, bytesContent(data))
}

func (o *outputFolder) isSigned(name, signature string) bool {
	const nearStart = 4096
	file, err := os.Open(filepath.Join(o.dir, name))
	if err != nil {
		return false
	}
	defer file.Close()
	start, _ := io.ReadAll(io.LimitReader(file, nearStart)) // What cannot be read is not known to be ours.
	return strings.Contains(string(start), signature)
}

var plainFigureName = regexp.MustCompile(`^[a-z0-9_-]+$`)

// earlierFiles lists what reports have written here before, as far as that is sure.
func (o *outputFolder) earlierFiles() (files, figures []string) {
	for name, signature := range signatures {
		if o.isSigned(name, signature) {
			files = append(files, name)
		}
	}
	list, _ := os.ReadFile(filepath.Join(o.dir, figuresFolder, figureListName)) // Without a list, no figure is known to be ours.
	names, listed := strings.CutPrefix(string(list), figureListHeader)
	if listed {
		figures = slices.DeleteFunc(strings.Fields(names), func(name string) bool { return !plainFigureName.MatchString(name) })
	}
	// A workbook is packed, so it is known by the files that are written with it.
	if listed || slices.Contains(files, "report.html") {
		files = append(files, "tables.xlsx")
	}
	slices.Sort(files)
	return files, figures
}

// removeStale deletes what an earlier report wrote and this one has not, which
// would pass for current. It returns a sentence that says so, if anything went.
func (o *outputFolder) removeStale(files, figures []string) (notice string, err error) {
	remove := func(name string) bool {
		if o.fresh[name] {
			return false
		}
		failure := os.Remove(filepath.Join(o.dir, name))
		if !errors.Is(failure, fs.ErrNotExist) {
			err = errors.Join(err, failure)
		}
		return failure == nil
	}
	removed := slices.DeleteFunc(files, func(name string) bool { return !remove(name) })
	gone := 0
	for _, name := range figures {
		existed := false
		for _, format := range figureFormats() {
			existed = remove(figurePath(name, format)) || existed
		}
		if existed {
			gone++
		}
	}
	if gone > 0 {
		removed = append(removed, phrase.Count(gone, "figure"))
	}
	if len(removed) > 0 {
		notice = fmt.Sprintf("Removed from %s what an earlier report wrote and this one does not: %s.", o.dir, strings.Join(removed, ", "))
	}
	return notice, errors.Join(err, o.listFigures())
}

// listFigures records this report's figures for the next. A folder with none goes, unless the user keeps files in it.
func (o *outputFolder) listFigures() error {
	var names []string
	for path := range o.fresh {
		if folder, file := filepath.Split(path); filepath.Clean(folder) == figuresFolder {
			names = append(names, strings.TrimSuffix(file, filepath.Ext(file))+"\n")
		}
	}
	list := filepath.Join(figuresFolder, figureListName)
	if len(names) == 0 {
		if o.isSigned(list, figureListHeader) && os.Remove(filepath.Join(o.dir, list)) == nil {
			_ = os.Remove(filepath.Join(o.dir, figuresFolder))
		}
		return nil
	}
	slices.Sort(names)
	return o.writeBytes(list, []byte(figureListHeader+strings.Join(slices.Compact(names), "")))
}
