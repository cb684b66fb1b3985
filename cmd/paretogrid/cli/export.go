package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
)

func (a *app) exportCommand() *cobra.Command {
	options := report.Options{Catalog: a.catalog, Stdin: a.stdin}
	var export report.ExportOptions
	var out string
	command := &cobra.Command{
		Use:   "export FOLDER... --out DIR",
		Short: "Write every run's trace and final front as CSV and as moocore sets, or its best designs",
		Example: "  paretogrid export results --out exported\n" +
			"  paretogrid export results --out exported --only fronts --format moocore --problems dtlz2\n" +
			"  paretogrid export results --out designs --only solutions",
		Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, inputs []string) error {
			r, err := report.Open(cmd.Context(), inputs, options)
			if err != nil {
				return err
			}
			defer r.Close()
			if options.Sweeps == nil {
				a.tellOfOtherSweeps(r)
			}
			a.printWarnings(r.Notes())
			paths, err := r.Export(cmd.Context(), out, export)
			for _, path := range paths {
				fmt.Fprintln(a.stdout, path)
			}
			return err
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.StringVar(&out, "out", "", "the `folder` to write into")
	flags.StringSliceVar(&export.Only, "only", nil, "write only this `data`: traces, fronts, logs (what your algorithms logged), or solutions (the final designs, which are written only if asked for)")
	flags.StringSliceVar(&export.Formats, "format", nil, "write only this `format`: csv or moocore")
	addChoiceFlags(flags, &options)
	flags.StringArrayVar(&export.Programs, "problem", nil, "for solutions of runs without a record, evaluate an outside problem with a program, as `NAME=COMMAND`")
	flags.DurationVar(&export.ProgramTimeout, "problem-timeout", evaluator.DefaultTimeout, "how long that program may take to answer; 0 is no limit")
	addAlgorithmFlags(flags, &export.Algorithms, &export.AlgorithmTimeout)
	cobra.CheckErr(command.MarkFlagRequired("out"))
	return command
}
