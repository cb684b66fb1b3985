package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

func (a *app) submitCommand() *cobra.Command {
	var runs int
	var wait, retryFailed bool
	var edits editFlags
	var programs worker.Options
	cmd := &cobra.Command{
		Use:   "submit SWEEP --join FILE",
		Short: "Send a sweep to a coordinator",
		Long: "Send a sweep to a coordinator, where it takes the place of any with its name. Only runs that are\n" +
			"not stored yet are computed. SWEEP is a file, - for stdin, or a built-in name.",
		Example: "  paretogrid submit paper --join cluster/admin.join",
		Args:    cobra.ExactArgs(1),
	}
	addRunsFlag(cmd.Flags(), &runs)
	edits.add(cmd.Flags())
	cmd.Flags().StringArrayVar(&programs.Problems, "problem", nil, "take a problem's fingerprint from this program, not from the workers: `NAME=COMMAND` (repeatable)")
	cmd.Flags().StringArrayVar(&programs.Algorithms, "algorithm", nil, "the same for an algorithm: `NAME=COMMAND` (repeatable)")
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the sweep to end, and exit 0 only if every run is stored")
	cmd.Flags().BoolVar(&retryFailed, "retry-failed", false, "try the sweep's failed runs again")
	return a.clientCommand(cmd, func(client *coordinator.Client, args []string) error {
		if err := atLeastOne(cmd, "runs"); err != nil {
			return err
		}
		source, err := a.readSweep(args[0])
		if err != nil {
			return err
		}
		offers, err := offersOf(cmd.Context(), programs)
		if err != nil {
			return err
		}
		response, err := client.Submit(cmd.Context(), &v1.SubmitRequest{
			Text: source.Text, FileName: source.Name, Files: source.Files,
			Runs: uint32(min(runs, math.MaxInt32)), RetryFailed: retryFailed, Offers: offers, Redo: edits.redo, AcceptEdits: edits.accept,
		})
		if err != nil {
			return err
		}
		for _, warning := range response.GetWarnings() {
			client.Logger.Warn(warning)
		}
		if !wait {
			fmt.Fprintln(a.stdout, progress.Summary(response.GetSweep()))
			return nil
		}
		status, err := a.waitFor(cmd.Context(), client, response.GetSweep().GetName())
		if err != nil {
			return err
		}
		fmt.Fprintln(a.stdout, progress.Summary(status))
		return incomplete(status)
	})
}

// editFlags say what to do about stored runs whose program has changed.
type editFlags struct {
	redo   []string
	accept bool
}

func (f *editFlags) add(flags *pflag.FlagSet) {
	flags.StringArrayVar(&f.redo, "redo", nil, "remove the stored runs of a variant, algorithm or problem, and make them again: its `NAME` (repeatable)")
	flags.BoolVar(&f.accept, "accept-edits", false, "go on with stored runs that an edited program no longer repeats")
}

// offersOf starts programs to learn their versions and fingerprints.
func offersOf(ctx context.Context, programs worker.Options) ([]string, error) {
	if len(programs.Problems)+len(programs.Algorithms) == 0 {
		return nil, nil
	}
	programs.ProblemTimeout, programs.AlgorithmTimeout = worker.DefaultProblemTimeout, worker.DefaultProblemTimeout
	w, err := worker.New(ctx, programs)
	if err != nil {
		return nil, err
	}
	defer w.Close()
	return w.Offers(), nil
}

func (a *app) waitFor(ctx context.Context, client *coordinator.Client, name string) (*v1.SweepStatus, error) {
	meter := progress.NewMeter(a.stderr, client.Logger)
	status, err := client.Wait(ctx, name, meter.Update)
	if err != nil {
		status = nil
	}
	meter.End(status)
	return status, err
}

// incomplete returns why a sweep that has ended lacks runs, if it does.
func incomplete(status *v1.SweepStatus) error {
	if status.GetStopped() != "" {
		return fmt.Errorf("the sweep %s was stopped, since %s", status.GetName(), progress.Stopped(status))
	}
	if status.GetState() == v1.SweepState_SWEEP_STATE_CANCELLED {
		return fmt.Errorf("the sweep %s was cancelled; to continue, %s", status.GetName(), cmp.Or(status.GetRetryHint(), "submit it again"))
	}
	return failedRuns(status, progress.RetryAdvice(status))
}
