package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/worker"
)

// errTooManyCrashes has an exit code of its own, on which the chart's Job fails.
var errTooManyCrashes = errors.New("too many crashes")

func (a *app) workerCommand() *cobra.Command {
	var options worker.Options
	var logs logFlags
	var joinFile, address string
	var crashes, crashLimit uint
	cmd := &cobra.Command{
		Use:   "worker --join FILE",
		Short: "Compute runs for a coordinator",
		Long: "Compute runs for a coordinator. A worker waits for the join file and the coordinator, and rides\n" +
			"out restarts. On SIGTERM it hands its runs back and exits with 130." + environmentHelp,
		Example: "  paretogrid worker --join worker.join",
		Args:    cobra.NoArgs,
		PreRunE: readEnvironment,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if err := atLeastOne(cmd, "slots"); err != nil {
				return err
			}
			if cmd.Flags().Changed("crash-limit") && crashes > crashLimit {
				return fmt.Errorf("%w: %d, with a limit of %d; the logs of the earlier workers say why", errTooManyCrashes, crashes, crashLimit)
			}
			if options.Logger, err = a.newLogger(logs); err != nil {
				return err
			}
			options.Catalog = a.catalog
			w, err := worker.New(cmd.Context(), options)
			if err != nil {
				return err
			}
			defer w.Close()
			return w.Join(cmd.Context(), joinFile, address)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&joinFile, "join", "", "the coordinator's worker.join `file`")
	flags.StringVar(&address, "address", "", "reach the coordinator at `HOST:PORT`, whatever the join file says")
	flags.BoolVar(&options.UntilDone, "until-done", false, "exit 0 when the coordinator says that all submitted work is over")
	flags.UintVar(&crashes, "crashes", 0, "for a Kubernetes Job: `N` workers have crashed in this one's place")
	flags.UintVar(&crashLimit, "crash-limit", 0, "exit 3 at once if --crashes is over `N`")
	a.addWorkerFlags(flags, &options)
	logs.add(flags)
	requireFlag(cmd, "join")
	return cmd
}
