package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func (a *app) submitCommand() *cobra.Command {
	var runs int
	var wait, retryFailed bool
	cmd := &cobra.Command{
		Use:   "submit SWEEP --join FILE",
		Short: "Send a sweep to a coordinator",
		Long: "Send a sweep to a coordinator, where it takes the place of any with its name. Only runs that are\n" +
			"not stored yet are computed. SWEEP is a file, - for stdin, or a built-in name.",
		Example: "  paretogrid submit paper --join cluster/admin.join",
		Args:    cobra.ExactArgs(1),
	}
	addRunsFlag(cmd.Flags(), &runs)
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
		response, err := client.Submit(cmd.Context(), &v1.SubmitRequest{
			Text: source.Text, FileName: source.Name, Files: source.Files,
			Runs: uint32(min(runs, math.MaxInt32)), RetryFailed: retryFailed,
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
	if status.GetState() == v1.SweepState_SWEEP_STATE_CANCELLED {
		return fmt.Errorf("the sweep %s was cancelled; to continue, %s", status.GetName(), cmp.Or(status.GetRetryHint(), "submit it again"))
	}
	return failedRuns(status, progress.RetryAdvice(status))
}
