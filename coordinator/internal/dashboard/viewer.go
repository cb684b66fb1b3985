package dashboard

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strconv"

	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/display"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// viewer makes views.
type viewer struct {
	source  Source
	live    *Live
	medians medians
}

// view shows what the query chooses: a sweep, an instance, an indicator, and
// pages of rows and columns. Where it chooses nothing, the view follows the work.
func (v *viewer) view(ctx context.Context, query url.Values) (view, error) {
	snapshot, err := v.source.Snapshot(ctx)
	if err != nil {
		return view{}, err
	}
	result := view{
		Sweeps: list(snapshot.Sweeps, summarize),
		Workers: list(snapshot.Workers, func(w Worker) workerView {
			return workerView{shorten(w.Name, maxNameRunes), w.Slots, w.Running, w.Done}
		}),
	}
	if len(snapshot.Sweeps) > 0 {
		result.Detail, err = v.detail(ctx, chooseSweep(snapshot.Sweeps, query.Get("sweep")), query)
	}
	return result, err
}

func chooseSweep(sweeps []Sweep, name string) Sweep {
	chosen := slices.IndexFunc(sweeps, func(s Sweep) bool { return s.Name == name })
	if chosen < 0 {
		chosen = slices.IndexFunc(sweeps, func(s Sweep) bool { return summarize(s).Runs.Running > 0 })
	}
	if chosen < 0 {
		chosen = len(sweeps) - 1
	}
	return sweeps[chosen]
}

func summarize(sweep Sweep) sweepView {
	summary := sweepView{Name: sweep.Name, State: sweep.State}
	for _, progress := range sweep.Cells {
		summary.Runs.add(progress, sweep.Plan.GetRuns())
	}
	return summary
}

func (v *viewer) detail(ctx context.Context, sweep Sweep, query url.Values) (*detailView, error) {
	plan := sweep.Plan
	instance := min(number(query, "instance", busiestInstance(sweep)), len(plan.GetInstances())-1)
	detail := &detailView{
		sweepView:  summarize(sweep),
		Notes:      list(sweep.Notes, func(note string) string { return shorten(note, maxMessageRunes) }).Items,
		Indicators: indicatorLabels(plan.GetScoring().GetIndicators()),
		RowPage:    newPage(number(query, "rows", instance/rowsPerPage), rowsPerPage, len(plan.GetInstances())),
		ColumnPage: newPage(number(query, "columns", busiestVariant(sweep, instance)/columnsPerPage), columnsPerPage, len(plan.GetVariants())),
		Failures:   listFailures(sweep),
	}
	detail.Variants = variantViews(plan, detail.ColumnPage)
	detail.Rows = gridRows(sweep, detail.RowPage, detail.ColumnPage)
	indicator := min(number(query, "indicator", 0), len(detail.Indicators)-1)
	var err error
	detail.Chart, err = v.chart(ctx, sweep, instance, indicator, detail.ColumnPage)
	return detail, err
}

func variantViews(plan *v1.Sweep, columnPage page) []variantView {
	names := display.Variants(plan.GetVariants())
	baseline := slices.IndexFunc(plan.GetVariants(), func(v *v1.Variant) bool { return v.GetName() == plan.GetBaseline() })
	var views []variantView
	for v := columnPage.From; v < columnPage.To; v++ {
		look := display.LookOf(v, baseline)
		views = append(views, variantView{shorten(names[v], maxNameRunes), fmt.Sprintf("#%06x", look.Colour()), look.Dashes()})
	}
	return views
}

// busiestCell is the admitted cell with the most runs going, or nil.
func busiestCell(sweep Sweep, admit func(*v1.CellRef) bool) *v1.CellRef {
	var busiest *v1.CellRef
	most := 0
	for i, cell := range sweep.Plan.GetCells() {
		if running := sweep.Cells[i].Running; running > most && admit(cell) {
			busiest, most = cell, running
		}
	}
	return busiest
}

func busiestInstance(sweep Sweep) int {
	return int(busiestCell(sweep, func(*v1.CellRef) bool { return true }).GetInstance())
}

func busiestVariant(sweep Sweep, instance int) int {
	return int(busiestCell(sweep, func(cell *v1.CellRef) bool { return int(cell.GetInstance()) == instance }).GetVariant())
}

func (p page) holds(index uint32) bool { return p.From <= int(index) && int(index) < p.To }

func gridRows(sweep Sweep, rowPage, columnPage page) []rowView {
	var rows []rowView
	for _, instance := range sweep.Plan.GetInstances()[rowPage.From:rowPage.To] {
		cells := make([]counts, columnPage.To-columnPage.From)
		rows = append(rows, rowView{Label: problemLabel(instance), Budget: budgetLabel(instance), Cells: cells})
	}
	for i, cell := range sweep.Plan.GetCells() {
		if !rowPage.holds(cell.GetInstance()) {
			continue
		}
		row := &rows[int(cell.GetInstance())-rowPage.From]
		row.Runs.add(sweep.Cells[i], sweep.Plan.GetRuns())
		if columnPage.holds(cell.GetVariant()) {
			row.Cells[int(cell.GetVariant())-columnPage.From].add(sweep.Cells[i], sweep.Plan.GetRuns())
		}
	}
	return rows
}

func (v *viewer) chart(ctx context.Context, sweep Sweep, instance, indicator int, columnPage page) (chartView, error) {
	chosen := sweep.Plan.GetInstances()[instance]
	chart := chartView{Instance: instance, Label: instanceLabel(chosen), Indicator: indicator, Budget: chosen.GetEvaluations()}
	for i, cell := range sweep.Plan.GetCells() {
		if int(cell.GetInstance()) != instance || !columnPage.holds(cell.GetVariant()) {
			continue
		}
		median, err := v.medians.curve(ctx, medianQuery{
			sweep: sweep.Name, cellKey: cell.GetKey(), indicator: indicator,
			runs: int(sweep.Plan.GetRuns()), done: sweep.Cells[i].Done,
			first: uint64(chosen.GetPopulation()), budget: chart.Budget,
		})
		if err != nil {
			return chartView{}, err
		}
		chart.Series = append(chart.Series, seriesView{median, v.live.curves(cell.GetKey(), indicator, liveRunsPerCell)})
	}
	return chart, nil
}

func listFailures(sweep Sweep) listed[failureView] {
	cells, names := sweep.Plan.GetCells(), display.Variants(sweep.Plan.GetVariants())
	return list(sweep.Failures, func(failure Failure) failureView {
		name := failure.CellKey
		if i := slices.IndexFunc(cells, func(cell *v1.CellRef) bool { return cell.GetKey() == failure.CellKey }); i >= 0 {
			name = shorten(names[cells[i].GetVariant()], maxNameRunes) + " on " + instanceLabel(sweep.Plan.GetInstances()[cells[i].GetInstance()])
		}
		return failureView{name, failure.Run, shorten(failure.Message, maxMessageRunes)}
	})
}

func instanceLabel(instance *v1.Instance) string {
	return problemLabel(instance) + ", " + budgetLabel(instance)
}

func problemLabel(instance *v1.Instance) string {
	return fmt.Sprintf("%s, M=%d, d=%d", shorten(display.Instance(instance), maxNameRunes), instance.GetObjectives(), instance.GetDimension())
}

func budgetLabel(instance *v1.Instance) string {
	return fmt.Sprintf("N=%d, %d evaluations", instance.GetPopulation(), instance.GetEvaluations())
}

// number reads an index from the query. Links outlive sweeps, so a bad one is no error.
func number(query url.Values, name string, otherwise int) int {
	if n, err := strconv.Atoi(query.Get(name)); err == nil && n >= 0 {
		return n
	}
	return otherwise
}

func shorten(text string, limit int) string {
	runes := 0
	for i := range text {
		if runes == limit {
			return text[:i] + "…"
		}
		runes++
	}
	return text
}

func indicatorLabels(names []string) []string {
	labels := make([]string, len(names))
	for i, name := range names {
		row, _ := indicator.Lookup(name)
		labels[i] = cmp.Or(row.Label, name)
	}
	return labels
}
