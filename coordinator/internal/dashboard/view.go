package dashboard

// These bound the size of a response, whatever the size of the sweep.
const (
	rowsPerPage     = 25
	columnsPerPage  = 8
	liveRunsPerCell = 4
	maxListed       = 100
	maxNameRunes    = 120
	maxMessageRunes = 1000
)

// view is all that the page shows at one moment.
type view struct {
	Sweeps  listed[sweepView]  `json:"sweeps"`
	Workers listed[workerView] `json:"workers"`
	// Detail is nil while there is no sweep.
	Detail *detailView `json:"detail"`
}

// listed is the start of a list of Total entries.
type listed[T any] struct {
	Items []T `json:"items"`
	Total int `json:"total"`
}

func list[From, To any](all []From, convert func(From) To) listed[To] {
	items := make([]To, min(len(all), maxListed))
	for i := range items {
		items[i] = convert(all[i])
	}
	return listed[To]{items, len(all)}
}

type counts struct {
	Done    int `json:"done"`
	Running int `json:"running"`
	Failed  int `json:"failed"`
	Total   int `json:"total"`
}

func (c *counts) add(progress Progress, runs uint32) {
	c.Done += progress.Done
	c.Running += progress.Running
	c.Failed += progress.Failed
	c.Total += int(runs)
}

type sweepView struct {
	Name  string `json:"name"`
	State string `json:"state"`
	Runs  counts `json:"runs"`
}

type workerView struct {
	Name    string `json:"name"`
	Slots   int    `json:"slots"`
	Running int    `json:"running"`
	Done    int    `json:"done"`
}

type failureView struct {
	Cell    string `json:"cell"`
	Run     int    `json:"run"`
	Message string `json:"message"`
}

// detailView is one page of the chosen sweep's grid, and the curves of one row.
type detailView struct {
	sweepView
	Notes      []string            `json:"notes"`
	Indicators []string            `json:"indicators"`
	RowPage    page                `json:"rowPage"`
	ColumnPage page                `json:"columnPage"`
	Variants   []variantView       `json:"variants"`
	Rows       []rowView           `json:"rows"`
	Chart      chartView           `json:"chart"`
	Failures   listed[failureView] `json:"failures"`
}

// page is the entries From (included) to To of Total.
type page struct {
	Number int `json:"number"`
	From   int `json:"from"`
	To     int `json:"to"`
	Total  int `json:"total"`
}

func newPage(number, size, total int) page {
	number = min(number, max(total-1, 0)/size)
	return page{number, number * size, min((number+1)*size, total), total}
}

// variantView is a column's name, with the look that the report's figures give it.
type variantView struct {
	Name   string    `json:"name"`
	Colour string    `json:"colour"`
	Dashes []float64 `json:"dashes"`
}

type rowView struct {
	Label  string   `json:"label"`
	Budget string   `json:"budget"`
	Runs   counts   `json:"runs"`
	Cells  []counts `json:"cells"`
}

type chartView struct {
	Instance  int          `json:"instance"`
	Label     string       `json:"label"`
	Indicator int          `json:"indicator"`
	Budget    uint64       `json:"budget"`
	Series    []seriesView `json:"series"`
}

type seriesView struct {
	Median []point   `json:"median"`
	Live   [][]point `json:"live"`
}
