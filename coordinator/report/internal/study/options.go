package study

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
	ours "github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/column"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// The tests that Options.Test can name.
const (
	RankSum    = "rank-sum"
	SignedRank = "signed-rank"
)

// Options choose what a study holds and how it is tested. The zero value takes
// everything and tests it as the sweep says. report.Options describes each field.
type Options struct {
	Baseline                       string
	Level                          float64
	Holm, Median                   bool
	Test                           string
	Budget                         Budget
	Variants, Problems, Indicators []string
	Maximise, Minimise             []string
	Rescore, Sweeps                []string
	Front, Convention              string
	AsOf                           *v1.Sweep
	// Catalog has the problems' fronts. Nil is the built-in problems.
	Catalog *benchmarks.Catalog
	// Files says how CSV files are opened.
	Files   textfile.Options
	Columns []string
}

// request is what the options say of files' columns.
func (o *Options) request() column.Request {
	request := column.Request{Columns: o.Columns}
	for name := range strings.SplitSeq(strings.Join(slices.Concat(o.Indicators, o.Maximise, o.Minimise), ","), ",") {
		if name = strings.TrimSpace(name); name != "" {
			request.Indicators = append(request.Indicators, name)
		}
	}
	return request
}

// Rescores reports whether every value is to be measured anew.
func (o *Options) Rescores() bool { return len(o.Rescore) > 0 || o.Front != "" }

func (o *Options) complete() (err error) {
	if o.Catalog == nil {
		o.Catalog = benchmarks.NewCatalog()
	}
	if o.Rescores() && !o.Budget.IsZero() {
		return badinput.Errorf("only final populations are stored, so they cannot be rescored within %s", o.Budget)
	}
	if o.Convention, err = ours.FindConvention(o.Convention); err != nil {
		return err
	}
	if o.Level == 0 {
		o.Level = 0.05
	}
	if !(o.Level > 0 && o.Level < 1) {
		return badinput.Errorf("the significance level must be above 0 and below 1, such as 0.05; got %g", o.Level)
	}
	if o.Test != "" && o.Test != RankSum && o.Test != SignedRank {
		return badinput.Errorf("the test must be %s or %s, got %s", RankSum, SignedRank, textfile.Quote(o.Test))
	}
	return nil
}

// Budget is a number of evaluations, or a percentage of each instance's own.
// The zero value is the whole budget.
type Budget struct {
	evaluations int
	percent     float64
}

// ParseBudget reads "5000", "5e3" or "50%". An empty text is the whole budget.
func ParseBudget(text string) (Budget, error) {
	if text = strings.TrimSpace(text); text == "" {
		return Budget{}, nil
	}
	if number, ok := strings.CutSuffix(text, "%"); ok {
		if percent, err := strconv.ParseFloat(strings.TrimSpace(number), 64); err == nil && percent > 0 && percent <= 100 {
			return Budget{percent: percent}, nil
		}
	} else if evaluations, ok := textfile.Whole(text); ok && evaluations > 0 && evaluations <= math.MaxInt64 {
		return Budget{evaluations: int(evaluations)}, nil
	}
	return Budget{}, badinput.Errorf("the budget must be a number of evaluations such as 5000, or a share up to 100%% such as 50%%; got %s", textfile.Quote(text))
}

// IsZero reports whether b is the whole budget.
func (b Budget) IsZero() bool { return b == Budget{} }

func (b Budget) String() string {
	if b.percent > 0 {
		return fmt.Sprintf("%g%% of the budget", b.percent)
	}
	return phrase.Count(b.evaluations, "evaluation")
}

// of returns the evaluations that b leaves of a whole budget.
func (b Budget) of(whole int) int {
	switch {
	case b.percent > 0:
		return max(1, int(math.Round(float64(whole)*b.percent/100)))
	case b.evaluations > 0:
		return min(whole, b.evaluations)
	}
	return whole
}

// Evaluations is zero unless b is a number of evaluations.
func (b Budget) Evaluations() int { return b.evaluations }
