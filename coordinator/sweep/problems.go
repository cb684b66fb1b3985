package sweep

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// row is a problem instance of the grid.
type row struct {
	*v1.Instance
	entry   mapping
	problem problem
	volume  volumeSettings
}

// problem is one from the catalog, or one that the sweep declares.
type problem struct {
	benchmarks.Definition
	declaration *v1.Declaration
	front       *frontFile
	// parameters are those that are not at their defaults.
	parameters map[string]string
}

// size is a value of objectives, dimensions, population or evaluations. Zero
// asks for the default.
type size struct {
	value uint64
	at    *yaml.Node
}

// block is an entry of problems. Each choice from every list makes one row.
type block struct {
	entry                                        mapping
	problems                                     []problem
	objectives, dimensions, populations, budgets []size
	parameters                                   []parameterSet
	volume                                       volumeSettings
	traits                                       traits
}

func (r *resolver) readProblems(f field, volume volumeSettings) {
	made := 0
	for _, item := range r.list(f) {
		b := r.readBlock(r.entry(item, problemEntry), volume)
		// A refused entry counts too, for it took as long to read.
		made += combinations(len(b.problems), max(1, len(b.objectives)), max(1, len(b.parameters)), len(b.dimensions), len(b.populations), len(b.budgets))
		if made > maxInstances {
			r.errorf(item.at, "with this entry, there are more problem instances than the limit of %s", count(maxInstances))
			return
		}
		first := len(r.rows)
		for _, p := range b.problems {
			for _, objectives := range b.objectives {
				for _, set := range b.parameters {
					r.addRows(b, p, objectives, set)
				}
			}
		}
		if !r.checkCrossing(b, r.rows[first:]) {
			r.rows = r.rows[:first]
		}
	}
	r.checkRepeats()
}

func (r *resolver) readBlock(entry mapping, volume volumeSettings) block {
	b := block{
		entry:       entry,
		objectives:  r.readSizes(entry, "objectives", 2, maxObjectives),
		dimensions:  r.readSizes(entry, "dimensions", 1, maxDimension),
		populations: r.readSizes(entry, "population", minPopulation, maxPopulation),
		budgets:     r.readSizes(entry, "evaluations", minPopulation, maxEvaluations),
		parameters:  r.readParameterSets(entry.get("parameters")),
		volume:      r.readVolume(entry.get("hypervolume"), volume),
		traits:      r.readTraits(entry),
	}
	if declares(entry) {
		b.problems = r.readDeclared(entry)
	} else {
		for _, item := range r.list(r.required(entry, "name")) {
			if len(b.problems) <= maxInstances {
				b.problems = append(b.problems, r.findProblems(item)...)
			}
		}
	}
	// The default stands in for a refused size, so that the others are checked.
	for _, sizes := range []*[]size{&b.dimensions, &b.populations, &b.budgets} {
		if len(*sizes) == 0 {
			*sizes = []size{{at: entry.node}}
		}
	}
	return b
}

func (r *resolver) readSizes(entry mapping, key string, least, most uint64) []size {
	if !entry.get(key).given() {
		return []size{{at: entry.node}}
	}
	var sizes []size
	for _, item := range r.list(entry.get(key)) {
		if value, ok := r.whole(item, least, most); ok {
			sizes = append(sizes, size{value, item.value})
		}
	}
	return sizes
}

// findProblems reads a name, or a range of names.
func (r *resolver) findProblems(f field) []problem {
	text, ok := r.text(f)
	if !ok || r.errors.full() {
		return nil
	}
	known, names := r.problemNames(), r.problemsNamed(text)
	var problems []problem
	for _, name := range names {
		definition, ok := r.catalog.Problem(name)
		if !ok {
			r.unknown(f.value, "problem", name, known)
			return nil
		}
		problems = append(problems, problem{Definition: definition})
	}
	if len(problems) == 0 {
		r.unknown(f.value, "problem", text, known)
	}
	return problems
}

var rangePattern = regexp.MustCompile(`^([a-z][a-z_.-]*)(\d{1,2}) ?(?:-|–|\.\.) ?([a-z][a-z_.-]*)?(\d{1,2})$`)

// nameRange expands "zdt1-6" to its two ends and the known names between them.
func nameRange(text string, known []string) (names []string, ok bool) {
	match := rangePattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil || match[3] != "" && match[3] != match[1] {
		return nil, false
	}
	first, _ := strconv.Atoi(match[2])
	last, _ := strconv.Atoi(match[4])
	for number := first; number <= last; number++ {
		if name := match[1] + strconv.Itoa(number); number == first || number == last || slices.Contains(known, name) {
			names = append(names, name)
		}
	}
	return names, true
}

func (r *resolver) addRows(b block, p problem, wanted size, set parameterSet) {
	objectives := cmp.Or(int(wanted.value), p.Objectives)
	p, ok := r.withParameters(p, objectives, set, b.entry.place("parameters"))
	if !ok {
		return
	}
	for _, dimension := range b.dimensions {
		shape, ok := r.problemSize(p, objectives, wanted.at, dimension)
		if !ok {
			continue
		}
		for _, wantedPopulation := range b.populations {
			population, ok := r.population(objectives, wantedPopulation)
			if !ok {
				continue
			}
			for _, budget := range b.budgets {
				instance := &v1.Instance{
					Problem: p.Name, Version: p.Version, Declaration: p.declaration, Fingerprinted: p.declaration != nil && !b.entry.get("version").given(),
					Objectives: uint32(objectives), Dimension: uint32(shape.Dimension),
					Population: uint32(population), Evaluations: r.evaluations(population, budget), Parameters: p.parameters,
				}
				r.applyTraits(instance, b, p)
				r.rows = append(r.rows, row{instance, b.entry, p, b.volume})
				r.checkRunSize(r.rows[len(r.rows)-1])
			}
		}
	}
}

func (r *resolver) problemSize(p problem, objectives int, objectivesAt *yaml.Node, dimension size) (benchmarks.Size, bool) {
	shape := benchmarks.Size{Objectives: objectives, Dimension: int(dimension.value)}
	at := dimension.at
	if !p.Scalable && objectives != p.Objectives {
		at = objectivesAt
	} else if shape.Dimension == 0 {
		shape.Dimension = p.Dimension(objectives)
	}
	err := p.Validate(shape)
	if err != nil {
		r.errorf(at, "%v", err)
	}
	return shape, err == nil
}

// population returns the size of a weight lattice, which is never cut short.
func (r *resolver) population(objectives int, wanted size) (int, bool) {
	if wanted.value == 0 {
		population, _ := engine.PopulationSizes(objectives, customaryPopulation(objectives))
		return population, true
	}
	population, above := engine.PopulationSizes(objectives, int(wanted.value))
	if population == 0 {
		r.errorf(wanted.at, "population must be at least %d for %d objectives, got %d", above, objectives, wanted.value)
		return 0, false
	}
	if population != int(wanted.value) {
		r.warnf(wanted.at, "no weight lattice for %d objectives has %d points, so the population is %d; the next size up is %d",
			objectives, wanted.value, population, above)
	}
	return population, true
}

func customaryPopulation(objectives int) int {
	switch {
	case objectives <= 3:
		return 100
	case objectives == 4:
		return 120
	}
	return 275
}

func (r *resolver) evaluations(population int, budget size) uint64 {
	const leastDefault, defaultGenerations = 10_000, 100
	if budget.value == 0 {
		return max(leastDefault, defaultGenerations*uint64(population))
	}
	if budget.value < uint64(population) {
		r.errorf(budget.at, "evaluations must be at least the population, %d, got %d", population, budget.value)
	}
	return budget.value
}

// rowIdentity is what a table shows of a row.
type rowIdentity struct {
	problem                           string
	objectives, dimension, population uint32
	evaluations                       uint64
}

func (r row) identity() rowIdentity {
	return rowIdentity{cell.ProblemName(r.Instance), r.Objectives, r.Dimension, r.Population, r.Evaluations}
}

// checkRepeats refuses two rows that a table could not tell apart.
func (r *resolver) checkRepeats() {
	lines, owned := map[rowIdentity]int{}, map[string]bool{}
	for _, row := range r.rows {
		own := cell.Problem(row.Instance).Own()
		if was, seen := owned[row.Problem]; seen && was != own {
			r.errorf(row.entry.node, "%s is both a built-in problem and one of your own here; give yours another name", row.Problem)
			continue
		}
		owned[row.Problem] = own
		id := row.identity()
		if line, ok := lines[id]; ok {
			r.errorf(row.entry.node, "line %d already has %s with %d objectives, %d variables, population %d and %d evaluations",
				line, id.problem, id.objectives, id.dimension, id.population, id.evaluations)
			continue
		}
		lines[id] = row.entry.node.Line
	}
}
