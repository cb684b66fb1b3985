package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
)

func (a *app) replayCommand() *cobra.Command {
	var options report.ReplayOptions
	var indicator string
	reading := report.Options{Catalog: a.catalog, Stdin: a.stdin}
	command := &cobra.Command{
		Use:   "replay FOLDER VARIANT PROBLEM",
		Short: "Print a stored run's variables and objectives, at any generation",
		Long: "Repeat a stored run, check that it ends exactly as stored, and print a CSV row of\n" +
			"variables and objectives for each member of its population.\n" +
			"PROBLEM is a name, a name and a dimension (dtlz2:500), or a label (\"dtlz2 d=500\").",
		Example: "  paretogrid replay results type1-2 dtlz2:500 --run best > solutions.csv\n" +
			"  paretogrid replay results moead mdmp-2d --run 7 --generation 1-6",
		Args: cobra.ExactArgs(3),
		RunE: func(cmd *cobra.Command, args []string) error {
			if indicator != "" {
				reading.Indicators = []string{indicator}
			}
			r, err := report.Open(cmd.Context(), args[:1], reading)
			if err != nil {
				return err
			}
			defer r.Close()
			options.Variant, options.Problem = args[1], args[2]
			summary, err := r.Replay(cmd.Context(), a.stdout, options)
			if err == nil {
				fmt.Fprintln(a.stderr, summary)
			}
			return err
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	addSweepFlag(flags, &reading)
	flags.StringVar(&options.Run, "run", "median", "a run's `number`, or median, best or worst")
	flags.StringVar(&indicator, "indicator", "", "the `name` by which runs are median, best or worst (default: the sweep's first)")
	flags.StringVar(&options.Generations, "generation", "last", "a `number` from 1, a range such as 1-6, last or all")
	flags.StringArrayVar(&options.Programs, "problem", nil, "for a run without a record, evaluate an outside problem with a program, as `NAME=COMMAND`")
	flags.DurationVar(&options.ProgramTimeout, "problem-timeout", evaluator.DefaultTimeout, "how long that program may take to answer; 0 is no limit")
	addAlgorithmFlags(flags, &options.Algorithms, &options.AlgorithmTimeout)
	return command
}
