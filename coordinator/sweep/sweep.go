// Package sweep turns a sweep file into the grid of runs that it describes,
// and gives each run its key and seed. docs/sweeps.md describes the file.
package sweep

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	"github.com/paretogrid/paretogrid/internal/version"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	defaultRuns = 31
	defaultSeed = 1
)

// Options override the sweep file.
type Options struct {
	// Runs is the number of runs of each cell. Zero takes the file's.
	Runs int
}

// resolver is the state of one call of Resolve. Its methods record what is
// wrong and carry on, so that the user sees every error at once.
type resolver struct {
	diagnostics
	source  Source
	catalog *benchmarks.Catalog
	sweep   *v1.Sweep
	// variants and rows are the sweep's two lists, with their places in the file.
	variants []variant
	rows     []row
	// fronts holds each front file that was read, or nil for a bad one.
	fronts map[string]*frontFile
}

// Resolve validates a sweep and fills in every default. It reads no file, and
// its time and memory are bounded whatever the source holds. The error lists
// all that is wrong, each with its line and column.
func Resolve(source Source, catalog *benchmarks.Catalog, options Options) (sweep *v1.Sweep, warnings []string, err error) {
	if options.Runs < 0 || options.Runs > maxRunsPerCell {
		return nil, nil, badinput.Errorf("runs must be from 1 to the limit of %s, got %d", count(maxRunsPerCell), options.Runs)
	}
	root, err := source.parse()
	if err != nil {
		return nil, nil, err
	}
	r := &resolver{
		diagnostics: diagnostics{file: source.title()},
		source:      source,
		catalog:     catalog,
		sweep:       &v1.Sweep{EngineRevision: engine.Revision, ToolVersion: version.Release},
		fronts:      map[string]*frontFile{},
	}
	r.readSweep(root, options)
	if err := r.err(); err != nil {
		return nil, nil, err
	}
	r.fillGrid()
	return r.sweep, r.warnings.lines(r.file), nil
}

func (r *resolver) readSweep(root *yaml.Node, options Options) {
	top := r.mapping(root, topLevel)
	r.sweep.Name = r.readName(top.get("name"))
	r.sweep.Runs = uint32(r.wholeOr(top.get("runs"), 1, maxRunsPerCell, defaultRuns))
	if options.Runs > 0 {
		r.sweep.Runs = uint32(options.Runs)
	}
	r.sweep.Seed = r.wholeOr(top.get("seed"), 0, maxSeed, defaultSeed)
	r.sweep.Paired = r.booleanOr(top.get("paired"), false)
	r.sweep.Scoring = &v1.Scoring{Indicators: r.readIndicators(top.get("indicators")), Every: r.readEvery(top.get("scoreEvery"))}

	r.readPresentation(top)

	before := r.failures
	r.readVariants(r.required(top, "variants"), r.readDefaults(top.get("defaults")))
	// A baseline may well name a variant that was refused.
	if r.failures == before {
		r.sweep.Baseline = r.readBaseline(top.get("baseline"))
	}
	r.readProblems(r.required(top, "problems"), r.readVolume(top.get("hypervolume"), volumeSettings{}))
	if r.checkGridSize(top) {
		r.checkCells()
		r.resolveScoring(!top.get("indicators").given())
	}
}

// readName returns a name that is safe in paths, URLs and commands.
func (r *resolver) readName(f field) string {
	if !f.given() {
		base := path.Base(strings.ReplaceAll(r.source.Name, `\`, "/"))
		return plainName(strings.TrimSuffix(base, path.Ext(base)))
	}
	text, ok := r.label(f)
	name := plainName(text)
	if ok && name != text {
		r.warnf(f.value, "a sweep's name is up to %d of A-Z, a-z, 0-9, '_', '.' and '-', so this one is called %q", maxPlainName, name)
	}
	return name
}

var notPlain = regexp.MustCompile(`[^A-Za-z0-9_.-]+`)

func plainName(text string) string {
	const digestLength = 8
	name := strings.TrimLeft(notPlain.ReplaceAllString(text, "-"), "_.-")
	if name != text {
		name = cmp.Or(strings.TrimRight(name, "-"), "sweep")
	}
	// Names that lose letters would meet, and one sweep would replace another.
	if len(name) > maxPlainName || strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }) {
		return name[:min(len(name), maxPlainName-digestLength-1)] + "-" + digest(text)[:digestLength]
	}
	return cmp.Or(name, "sweep")
}

// readIndicators puts them in one order, so that their order in the file is
// not part of a key.
func (r *resolver) readIndicators(f field) []string {
	if !f.given() {
		return []string{indicator.IGDPlus, indicator.IGD}
	}
	var chosen []string
	for _, item := range r.list(f) {
		text, ok := r.text(item)
		switch name, known := indicator.Find(text); {
		case !ok:
		case !known:
			r.unknownIndicator(item.value, text)
		case slices.Contains(chosen, name):
			r.errorf(item.value, "indicator %s is listed twice", name)
		default:
			chosen = append(chosen, name)
		}
	}
	return slices.DeleteFunc(indicator.Names(), func(name string) bool { return !slices.Contains(chosen, name) })
}

func (r *resolver) readEvery(f field) uint32 {
	if !f.given() {
		return 1
	}
	text, ok := r.text(f)
	if !ok || spelling.Fold(text) == "final" {
		return 0
	}
	every, ok := parseWhole(text)
	if !ok || every < 1 || every > maxScoreEvery {
		r.errorf(f.value, `scoreEvery must be "final" or a number of generations from 1 to %s, got %s`,
			count(maxScoreEvery), textfile.Quote(text))
		return 0
	}
	return uint32(every)
}

func (r *resolver) readBaseline(f field) string {
	var names []string
	for _, v := range r.variants {
		names = append(names, v.Name)
	}
	switch {
	case len(names) == 0:
		return ""
	case f.given():
		name, _ := r.choice(f, "baseline", names)
		return name
	}
	if name, ok := spelling.Find("moead", names); ok {
		return name
	}
	return names[len(names)-1]
}

func (r *resolver) fillGrid() {
	for _, v := range r.variants {
		r.sweep.Variants = append(r.sweep.Variants, v.Variant)
	}
	for _, row := range r.rows {
		r.sweep.Instances = append(r.sweep.Instances, row.Instance)
	}
	r.sweep.Cells = cellRefsIn(r.catalog, r.sweep)
}
