package report

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
)

// The list tells a report's own figures from files that the user keeps beside them.
const (
	figureListName   = ".written"
	figureListHeader = "paretogrid figures, version 1\n"
)

var plainFigureName = regexp.MustCompile(`^[a-z0-9_-]+$`)

// earlierFiles lists what reports have written here before, as far as that is sure.
func (o *outputFolder) earlierFiles() (files, figures []string) {
	for name, ours := range reportFiles {
		if isRegular(filepath.Join(o.dir, name)) && ours(filepath.Join(o.dir, name)) {
			files = append(files, name)
		}
	}
	list, _ := os.ReadFile(filepath.Join(o.dir, figuresFolder, figureListName)) // Without a list, no figure is known to be ours.
	names, listed := strings.CutPrefix(string(list), figureListHeader)
	if listed {
		figures = slices.DeleteFunc(strings.Fields(names), func(name string) bool { return !plainFigureName.MatchString(name) })
	}
	slices.Sort(files)
	return files, figures
}

// removeStale deletes what an earlier report wrote and this one has not, which
// would pass for current. It returns a sentence that says so, if anything went.
func (o *outputFolder) removeStale(files, figures []string) (notice string, err error) {
	remove := func(name string) bool {
		if o.fresh[name] || o.held[name] != nil {
			return false
		}
		failure := os.Remove(filepath.Join(o.dir, name))
		if failure != nil && !errors.Is(failure, fs.ErrNotExist) {
			o.held[name] = failure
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
	return notice, o.listFigures()
}

// listFigures records this report's figures for the next. A folder with none goes, unless the user keeps files in it.
func (o *outputFolder) listFigures() error {
	var names []string
	for _, path := range slices.AppendSeq(slices.Collect(maps.Keys(o.fresh)), maps.Keys(o.held)) {
		if folder, file := filepath.Split(path); filepath.Clean(folder) == figuresFolder {
			names = append(names, strings.TrimSuffix(file, filepath.Ext(file))+"\n")
		}
	}
	list := filepath.Join(figuresFolder, figureListName)
	if len(names) == 0 {
		if isOurFigureList(filepath.Join(o.dir, list)) && os.Remove(filepath.Join(o.dir, list)) == nil {
			_ = os.Remove(filepath.Join(o.dir, figuresFolder))
		}
		return nil
	}
	slices.Sort(names)
	return o.writeBytes(list, []byte(figureListHeader+strings.Join(slices.Compact(names), "")))
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
