package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func (a *app) reportCommand() *cobra.Command {
	options := report.Options{Catalog: a.catalog, Stdin: a.stdin, Notify: a.printNotice}
	var out, formatName string
	command := &cobra.Command{
		Use:   "report INPUT...",
		Short: "Print tested tables from result folders and CSV files",
		Long: "Print tested tables from result folders and CSV files, merged into one study.\n" +
			"A CSV file is a runs.csv, a summary of jMetal, jMetalPy or SAES, or any file with\n" +
			"the columns variant, problem, run and an indicator; or traces or fronts as export writes\n" +
			"them. \"-\" reads one from stdin.",
		Example: "  paretogrid report results --median --holm --format latex\n" +
			"  paretogrid report results --budget 50% --problems 'dtlz*:1000' --baseline type1-1\n" +
			"  paretogrid report results --rescore hv,epsilon --front pooled\n" +
			"  paretogrid report results QualityIndicatorSummary.csv --out merged",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, inputs []string) error {
			format, err := report.ParseFormat(formatName)
			if err != nil {
				return err
			}
			if options.Level == 0 || options.Digits == 0 {
				return badinput.Errorf("--level and --digits must be above 0")
			}
			width, onScreen := screenWidth(a.stdout)
			if options.Width == 0 {
				options.Width = width
			}
			options.Encoding, options.Sheet = a.encoding, a.sheet
			r, err := report.Open(cmd.Context(), inputs, options)
			if err != nil {
				return err
			}
			defer r.Close()
			if options.Sweeps == nil {
				a.tellOfOtherSweeps(r)
			}
			if !onScreen || format != report.Text {
				a.printWarnings(r.Notes())
			}
			if out != "" {
				if err := r.WriteFolder(cmd.Context(), out); err != nil {
					return err
				}
			}
			return r.Print(cmd.Context(), a.stdout, format)
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&out, "out", "", "also write every report file into this `folder`")
	flags.StringVar(&formatName, "format", string(report.Text), "what to print: text, markdown, latex, json, or csv for comparisons.csv")
	flags.BoolVar(&options.TablesOnly, "tables-only", false, "with --out, write only the CSV files and tables.md")
	addChoiceFlags(flags, &options)
	addColumnsFlag(flags, &options.Columns, "objectives or indicators")
	flags.StringSliceVar(&options.Rescore, "rescore", nil, "measure these `indicators` from the final populations: igd_plus, igd, hv, gd, gd_plus, epsilon")
	flags.StringVar(&options.Front, "front", "", "rescore against the front in `FILE`, or pooled for the best points of all runs (default: the problem's)")
	flags.StringVar(&options.Convention, "convention", "", "with --rescore hv, "+conventionUsage)
	addTestFlags(flags, &options)
	flags.StringSliceVar(&options.Tables, "tables", nil, "show only these `kinds`: results, speed-up, p-values, a12, ranks")
	flags.BoolVar(&options.SummedTotals, "summed-totals", false, "also sum the +/-/= totals over all indicators")
	flags.StringVar(&options.Style, "style", "", "fit the page of ieee, acm or lncs, or plain (default: the sweep's, else plain)")
	flags.StringSliceVar(&options.Curves, "curves", nil, "draw convergence by evaluations or by generations, or in both `forms` (default: the sweep's, else evaluations)")
	addAlgorithmFlags(flags, &options.Algorithms, &options.AlgorithmTimeout)
	flags.IntVar(&options.Digits, "digits", 4, "significant digits in tables")
	flags.IntVar(&options.Width, "width", 0, "`columns` of text (default: the terminal's, or 100)")
	return command
}

func (a *app) printNotice(notice string) { a.printWarnings([]string{notice}) }

// addChoiceFlags adds arrays and not slices, because a name may hold a comma.
func addChoiceFlags(flags *pflag.FlagSet, options *report.Options) {
	addSweepFlag(flags, options)
	flags.StringArrayVar(&options.Variants, "variants", nil, "keep these `names`, in this order, and the baseline; * is any text")
	flags.StringArrayVar(&options.Problems, "problems", nil, "keep these `names`; * is any text, dtlz2:500 is one dimension, and dtlz2:M=5 one number of objectives")
	flags.StringArrayVar(&options.Indicators, "indicators", nil, "keep these `names`")
}

func addSweepFlag(flags *pflag.FlagSet, options *report.Options) {
	flags.StringArrayVar(&options.Sweeps, "sweep", nil, "take the sweep of this `name` from the folder (default: the latest); repeat it to merge several")
	flags.StringVar(&options.AsOf, "as-of", "", "take the sweep that report --format json printed into this `file`")
	cobra.CheckErr(flags.MarkHidden("as-of"))
}

// tellOfOtherSweeps keeps a folder's earlier sweeps from vanishing without a word.
func (a *app) tellOfOtherSweeps(r *report.Report) {
	if others := r.OtherSweeps(); len(others) > 0 && !a.driven {
		a.printWarnings([]string{fmt.Sprintf("this is the folder's latest sweep. It also holds %s, which report, export and replay bring back with --sweep NAME",
			strings.Join(others, ", "))})
	}
}

func addTestFlags(flags *pflag.FlagSet, options *report.Options) {
	flags.StringVar(&options.Budget, "budget", "", "take results within these `evaluations`, or a share such as 50%")
	flags.StringVar(&options.Baseline, "baseline", "", "test against this `variant` (default: the sweep's, else moead, else the last)")
	flags.Float64Var(&options.Level, "level", 0.05, "significance level")
	flags.BoolVar(&options.Holm, "holm", false, "take verdicts from Holm-adjusted p-values")
	flags.StringVar(&options.Test, "test", "", "rank-sum or signed-rank (default: signed-rank for paired sweeps)")
	flags.BoolVar(&options.Median, "median", false, "show median (IQR) in place of mean (std)")
	flags.StringArrayVar(&options.Maximise, "maximise", nil, "higher is better for these imported `indicators`, or objectives of imported fronts, such as 1,2")
	flags.StringArrayVar(&options.Minimise, "minimise", nil, "lower is better for these imported `indicators`, or objectives")
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(strings.Replace(name, "imize", "imise", 1))
	})
}

// screenWidth returns zero and false unless w is a terminal.
func screenWidth(w io.Writer) (int, bool) {
	file, ok := w.(*os.File)
	if !ok {
		return 0, false
	}
	width, _, err := term.GetSize(int(file.Fd()))
	return max(0, width), err == nil
}
