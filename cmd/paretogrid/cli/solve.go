package cli

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/solo"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/cell"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
	"github.com/paretogrid/paretogrid/internal/run/runner"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// solveCommand is the Python package's. It speaks in the frames of evaluator.Caller, and its last is the result.
func (a *app) solveCommand() *cobra.Command {
	var run int
	var problems, algorithms []string
	command := &cobra.Command{
		Use:    "solve SWEEP",
		Short:  "Make one run for paretogrid.solve in Python",
		Hidden: true,
		Args:   cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := atLeastOne(cmd, "run"); err != nil {
				return err
			}
			ctx, cancel := context.WithCancel(cmd.Context())
			defer cancel()
			caller := evaluator.NewCaller(a.stdin, a.stdout, cancel)
			resolved, err := a.resolve(args[0], sweep.Options{})
			if err != nil {
				return err
			}
			if err := refuseBuiltInNames(resolved, algorithms); err != nil {
				return err
			}
			pool, err := evaluator.Start(ctx, problems, evaluator.Options{Algorithms: algorithms, Caller: caller})
			if err != nil {
				return err
			}
			defer pool.Close()
			result, err := solo.Solve(ctx, func(final func(engine.Search)) *runner.Runner {
				return runner.New(a.catalog, runner.Options{External: pool.Open, ExternalAlgorithm: pool.OpenAlgorithm, Final: final})
			}, sweep.Identify(resolved, pool.Offers()), run)
			if err != nil {
				return err
			}
			text, err := json.Marshal(result)
			if err != nil {
				return err
			}
			return caller.Send("result", text)
		},
	}
	command.Flags().IntVar(&run, "run", 1, "the run's `number`")
	command.Flags().StringArrayVar(&problems, "problem", nil, "`NAME=-` for a problem that the caller evaluates")
	command.Flags().StringArrayVar(&algorithms, "algorithm", nil, "`NAME=-` for an algorithm that the caller runs")
	return command
}

// refuseBuiltInNames keeps a built-in algorithm from running in the place of a function that has its name.
func refuseBuiltInNames(resolved *v1.Sweep, algorithms []string) error {
	for _, spec := range algorithms {
		name, _, _ := strings.Cut(spec, "=")
		if !slices.ContainsFunc(resolved.Variants, func(v *v1.Variant) bool { return v.Algorithm == name && cell.Algorithm(v).Own() }) {
			return badinput.Errorf("%s is the name of a built-in algorithm, so give your function another", name)
		}
	}
	return nil
}
