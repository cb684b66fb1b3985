package report

import (
	"cmp"
	"context"
	"io"
	"os"
	"slices"
	"time"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/prose"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/study"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

// Options choose what a report shows. The zero value shows everything, tested
// as the sweep says.
type Options struct {
	// Baseline is the variant that the others are tested against. Empty is the
	// sweep's, else "moead", else the last.
	Baseline string
	// Level is the significance level. Zero is 0.05.
	Level float64
	// Holm takes verdicts from Holm-adjusted p-values.
	Holm bool
	// Median shows median (IQR) in place of mean (std), and ranks by it.
	Median bool
	// Test is "rank-sum" or "signed-rank". Empty is the second for paired sweeps.
	Test string
	// Budget takes results from earlier in the runs: a number of evaluations, or
	// a percentage such as "50%". Empty is the whole budget.
	Budget string
	// Variants, Problems and Indicators keep only those named. An entry may hold
	// '*' for any text, and several names with commas between. A problem may be
	// followed by sizes, as in "dtlz2:500" (a dimension) and "dtlz2:M=5". The
	// baseline is always kept.
	Variants, Problems, Indicators []string
	// Maximise and Minimise give the direction of imported indicators, and of the objectives
	// of imported fronts: "2", a column's name, or "knapsack:2" for one problem.
	Maximise, Minimise []string
	// Sweeps names the sweeps to take from result folders. Nil is each folder's latest.
	Sweeps []string
	// AsOf is the path of what an earlier report of the folder printed as JSON. Its sweep
	// is then taken, whatever has been run into the folder since.
	AsOf string
	// Rescore names indicators to measure from the final populations, in place of the stored values.
	Rescore []string
	// Front is what they are measured against: "pooled" for the non-dominated points
	// of all runs, or a file's path. Empty is the problem's front, or "pooled" if it
	// has none. Without Rescore, a Front rescores the inputs' own indicators.
	Front string
	// Convention, if hv is rescored, is "paretogrid" or "platemo". Empty is the sweep's.
	Convention string

	// Tables are the kinds of table to show, of "results", "speed-up",
	// "p-values", "a12" and "ranks". Nil is all, but Text leaves out p-values and A12.
	Tables []string
	// Digits is the number of significant digits in tables. Zero is 4.
	Digits int
	// Width is the number of columns for Text. Zero is 100.
	Width int
	// SummedTotals adds the row that sums a table's totals over all indicators.
	SummedTotals bool
	// Style is "plain", or "ieee", "acm" or "lncs" to fit that publisher's page.
	// Empty is the sweep's, else plain.
	Style string
	// Curves are the forms of convergence figures, of "evaluations" and
	// "generations". Nil is the sweep's, else the first.
	Curves []string
	// TablesOnly makes WriteFolder write only the CSV files and tables.md.
	TablesOnly bool

	// Catalog has the problems and operators that figures replay. Nil is the built-in ones.
	Catalog *benchmarks.Catalog
	// Algorithms has NAME=COMMAND for each outside algorithm that figures may replay.
	// AlgorithmTimeout is how long one may take to answer. Zero is no limit.
	Algorithms       []string
	AlgorithmTimeout time.Duration
	// Stdin is read for the input "-". Nil is os.Stdin.
	Stdin io.Reader
	// Notify is told, in a sentence, of files that WriteFolder removes. It may be nil.
	Notify func(string)
	// Encoding names the code page of text files, and Sheet the sheet of workbooks. Empty finds them out.
	Encoding, Sheet string
	// Columns chooses the objectives or indicators of users' files, by name or by number from 1. Nil goes by their headers.
	Columns []string
}

// Report is an open set of inputs. It is not safe for concurrent use.
type Report struct {
	study   *study.Study
	text    *prose.Text
	options Options
	// kinds is Options.Tables, checked.
	kinds []table.Kind
	look  look
}

// Open reads result folders and CSV files, merges their runs and tests them.
// A folder that is still being filled gives the runs that it has now.
func Open(ctx context.Context, inputs []string, options Options) (*Report, error) {
	const mostDigits = 17
	if options.Digits < 0 || options.Digits > mostDigits {
		return nil, badinput.Errorf("the number of digits must be from 1 to %d, got %d", mostDigits, options.Digits)
	}
	if options.Catalog == nil {
		options.Catalog = benchmarks.NewCatalog()
	}
	kinds, err := chooseAmong("table", options.Tables, table.Kinds())
	if err != nil {
		return nil, err
	}
	look, err := chooseLook(options)
	if err != nil {
		return nil, err
	}
	budget, err := study.ParseBudget(options.Budget)
	if err != nil {
		return nil, err
	}
	asOf, err := sweepAsOf(options.AsOf)
	if err != nil {
		return nil, err
	}
	s, err := study.Open(ctx, inputs, study.Options{
		Baseline: options.Baseline, Level: options.Level, Holm: options.Holm, Median: options.Median, Test: options.Test, Budget: budget,
		Variants: options.Variants, Problems: options.Problems, Indicators: options.Indicators,
		Maximise: options.Maximise, Minimise: options.Minimise, Columns: options.Columns,
		Sweeps: options.Sweeps, AsOf: asOf, Rescore: options.Rescore, Front: options.Front, Convention: options.Convention, Catalog: options.Catalog,
		Files: textfile.Options{Stdin: cmp.Or[io.Reader](options.Stdin, os.Stdin), Encoding: options.Encoding, Sheet: options.Sheet},
	})
	if err != nil {
		return nil, err
	}
	return &Report{study: s, text: prose.Of(s), options: options, kinds: kinds, look: look.orSweeps(s)}, nil
}

// Notes returns what a reader must know to trust the report, such as that runs
// are missing. All formats but CSV include them.
func (r *Report) Notes() []string { return slices.Clone(r.text.Notes) }

// OtherSweeps names the sweeps that the result folders hold besides those of the
// report. Options.Sweeps chooses them.
func (r *Report) OtherSweeps() []string { return r.study.Sources.OtherSweeps() }

// Close releases the inputs.
func (r *Report) Close() error { return r.study.Close() }
