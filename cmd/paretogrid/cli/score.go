package cli

import (
	"context"
	"encoding/csv"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/measure"
	"github.com/paretogrid/paretogrid/internal/run/indicator"
)

const objectivesUsage = "number of objectives (default: the problem's, which list shows)"

func (a *app) evaluateCommand() *cobra.Command {
	var objectives int
	command := &cobra.Command{
		Use:   "evaluate PROBLEM FILE",
		Short: "Turn rows of variables into rows of objectives",
		Long: "Turn rows of variables into rows of objectives, as CSV with every digit.\n" +
			"The length of the rows is the problem's dimension. FILE may be - for stdin.",
		Example: "  echo 0.5,0.5,0.5,0.5 | paretogrid evaluate dtlz2 --objectives 3 -",
		Args:    cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			problem, err := measure.Find(a.catalog, args[0], objectives)
			if err != nil {
				return err
			}
			file, err := a.files().Open(args[1])
			if err != nil {
				return err
			}
			return a.printMeasured(problem.Evaluate(cmd.Context(), file))
		},
	}
	command.Flags().IntVar(&objectives, "objectives", 0, objectivesUsage)
	return command
}

type scoreFlags struct {
	measure.ScoreOptions
	objectives    int
	front         string
	hv, normalise bool
	reference     []float64
}

func (a *app) scoreCommand() *cobra.Command {
	var f scoreFlags
	command := &cobra.Command{
		Use:   "score PROBLEM FILE...",
		Short: "Turn sets of objective rows into IGD+, IGD and hypervolume",
		Long: "Turn sets of objective rows into IGD+, IGD and hypervolume: a CSV row for each set, in order.\n" +
			"It reads the front files of jMetal, jMetalPy and moocore. FILE may be - for stdin.",
		Example: "  paretogrid score dtlz2 --objectives 3 FUN0.csv\n  paretogrid score zdt1 --hv --variant NSGA-II FUN*.tsv > nsga2.csv",
		Args:    cobra.MinimumNArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.hv || f.reference != nil || cmd.Flags().Changed("normalise") {
				f.Volume = &indicator.Volume{Reference: f.reference, Normalise: &f.normalise}
			}
			return a.printMeasured(a.scoreFiles(cmd.Context(), args[0], args[1:], f))
		},
	}
	flags := command.Flags()
	flags.IntVar(&f.objectives, "objectives", 0, objectivesUsage)
	flags.StringVar(&f.front, "front", "", "score against the reference front in `FILE`; PROBLEM is then only a label")
	flags.BoolVar(&f.hv, "hv", false, "add the hypervolume")
	flags.Float64SliceVar(&f.reference, "reference", nil, "hypervolume's reference `POINT`, after normalising: one number, or one each")
	flags.Lookup("reference").DefValue = "1.1"
	flags.BoolVar(&f.normalise, "normalise", true, "map the front's extent to the unit cube for the hypervolume")
	flags.StringVar(&f.Gaps, "blank-lines", measure.GapsAuto, "what a blank or # line does to a set: split, ignore, or auto (split in files with spaces or tabs)")
	flags.StringVar(&f.Variant, "variant", "", "write the sets as numbered runs of the variant `NAME`, for report")
	return command
}

func (a *app) scoreFiles(ctx context.Context, problem string, paths []string, f scoreFlags) (measure.Result, error) {
	scorer, err := a.newScorer(problem, f)
	if err != nil {
		return measure.Result{}, err
	}
	for _, path := range paths {
		file, err := a.files().Open(path)
		if err == nil {
			err = scorer.Add(ctx, file)
		}
		if err != nil {
			return scorer.Result, err
		}
	}
	return scorer.Result, nil
}

func (a *app) newScorer(name string, f scoreFlags) (*measure.Scorer, error) {
	if f.front != "" {
		front, err := a.files().Open(f.front)
		if err != nil {
			return nil, err
		}
		return measure.ScorerOfFile(name, f.objectives, front, f.ScoreOptions)
	}
	problem, err := measure.Find(a.catalog, name, f.objectives)
	if err != nil {
		return nil, err
	}
	return problem.Scorer(f.ScoreOptions)
}

// printMeasured prints no rows after an error, but the notes may explain it.
func (a *app) printMeasured(result measure.Result, err error) error {
	a.printWarnings(result.Notes)
	if err != nil {
		return err
	}
	return csv.NewWriter(a.stdout).WriteAll(result.Rows)
}
