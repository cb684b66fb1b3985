package cli

import (
	"encoding/csv"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/measure"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/cell/indicator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

const (
	objectivesUsage = "number of objectives (default: the problem's, which list shows)"
	parametersUsage = "the problem's parameters, as `NAME=VALUE`, such as k=4 for WFG"
)

func (a *app) evaluateCommand() *cobra.Command {
	var objectives int
	var columns []string
	var parameters map[string]string
	command := &cobra.Command{
		Use:   "evaluate PROBLEM FILE",
		Short: "Turn rows of variables into rows of objectives",
		Long: "Turn rows of variables into rows of objectives, as CSV with every digit.\n" +
			"The length of the rows is the problem's dimension. FILE may be - for stdin.",
		Example: "  echo 0.5,0.5,0.5,0.5 | paretogrid evaluate dtlz2 --objectives 3 -",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, err := measure.Find(a.catalog, cell.WithParameters(args[0], parameters), objectives)
			if err != nil {
				return err
			}
			file, err := a.files().Open(args[1])
			if err != nil {
				return err
			}
			return a.printMeasured(problem.Evaluate(cmd.Context(), file, columns))
		},
	}
	command.Flags().IntVar(&objectives, "objectives", 0, objectivesUsage)
	addColumnsFlag(command.Flags(), &columns, "variables")
	command.Flags().StringToStringVar(&parameters, "parameters", nil, parametersUsage)
	return command
}

func (a *app) scoreCommand() *cobra.Command {
	options := measure.ScoreOptions{Catalog: a.catalog}
	var volume indicator.Volume
	var hv, normalise bool
	var samples, convention string
	var parameters map[string]string
	command := &cobra.Command{
		Use:   "score PROBLEM FILE...",
		Short: "Turn sets of objective rows into IGD+, hypervolume and other indicators",
		Long: "Turn sets of objective rows into indicator values: a CSV row for each set, in order.\n" +
			"It reads the front files of jMetal, jMetalPy and moocore, and export's fronts.csv. FILE may be - for stdin.",
		Example: "  paretogrid score dtlz2 --objectives 3 FUN0.csv\n  paretogrid score zdt1 --hv --variant NSGA-II FUN*.tsv > nsga2.csv\n" +
			"  paretogrid score dtlz2 --indicators gd,epsilon exported/fronts.csv\n  paretogrid score truss --reference 2000,0.01 designs.csv",
		Args: cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			var err error
			if volume.Convention, err = indicator.FindConvention(convention); err == nil && cmd.Flags().Changed("samples") {
				err = readSamples(samples, &volume)
			}
			if err != nil {
				return err
			}
			if cmd.Flags().Changed("normalise") {
				volume.Normalise = &normalise
			}
			if hv || volume.Reference != nil || volume.Normalise != nil || samples != "" || convention != "" {
				options.Volume = &volume
			}
			options.Problem, options.Files = cell.WithParameters(args[0], parameters), a.files()
			return a.printMeasured(measure.Score(cmd.Context(), args[1:], options))
		},
	}
	flags := command.Flags()
	flags.IntVar(&options.Objectives, "objectives", 0, objectivesUsage)
	flags.StringToStringVar(&parameters, "parameters", nil, parametersUsage)
	flags.IntVar(&options.Dimension, "dimension", 0, "number of variables, for the minus-dtlz problems, whose fronts depend on it")
	flags.StringSliceVar(&options.Indicators, "indicators", nil, "the columns, as `names` from igd_plus, igd, hv, gd, gd_plus, epsilon (default: igd_plus,igd)")
	flags.StringVar(&options.Front, "front", "", "score against the reference front in `FILE`; PROBLEM is then only a label")
	flags.StringSliceVar(&options.Maximise, "maximise", nil, "the `objectives` of your own problem, by name or numbered from 1, in which more is better")
	flags.BoolVar(&hv, "hv", false, "add the hypervolume")
	flags.Float64SliceVar(&volume.Reference, "reference", nil, "hypervolume's reference `POINT`, after normalising by the front if there is one: one number, or one each")
	flags.Lookup("reference").DefValue = "1.1"
	flags.BoolVar(&normalise, "normalise", true, "map the front's extent to the unit cube for the hypervolume")
	flags.StringVar(&samples, "samples", "", "estimate the hypervolume from this `number` of samples, or exact to refuse an estimate (default: exact where that is quick)")
	flags.StringVar(&convention, "convention", "", conventionUsage)
	addColumnsFlag(flags, &options.Columns, "objectives")
	flags.StringVar(&options.Gaps, "blank-lines", measure.GapsAuto, "what a blank or # line does to a set: split, ignore, or auto (split in files with spaces or tabs)")
	flags.StringVar(&options.Variant, "variant", "", "write the sets as numbered runs of the variant `NAME`, for report")
	return command
}

const conventionUsage = "measure the hypervolume by the convention of this `tool`: paretogrid or platemo"

func readSamples(text string, volume *indicator.Volume) error {
	const most = 10_000_000
	if volume.Exact = strings.EqualFold(text, "exact"); volume.Exact {
		return nil
	}
	samples, err := strconv.ParseInt(text, 0, 64)
	if err != nil || samples < 1 || samples > most {
		return badinput.Errorf("--samples must be from 1 to the limit of %d, or exact; got %q", most, text)
	}
	volume.Samples = int(samples)
	return nil
}

// printMeasured prints no rows after an error, but the notes may explain it.
func (a *app) printMeasured(result measure.Result, err error) error {
	a.printWarnings(result.Notes)
	if err != nil {
		return err
	}
	return csv.NewWriter(a.stdout).WriteAll(result.Rows)
}
