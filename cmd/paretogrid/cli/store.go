package cli

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
)

func (a *app) verifyCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "verify DIR",
		Short: "Check every stored run against its checksums",
		Long: "Read all that a result folder or a coordinator's data folder has stored, name what is damaged\n" +
			"or missing, and exit 1 if anything is. It changes nothing.",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			found, err := coordinator.Verify(cmd.Context(), args[0], func(what string) { fmt.Fprintln(a.stdout, "damaged:", what) })
			switch {
			case err != nil:
				return err
			case found.Damaged > 0:
				fmt.Fprintf(a.stdout, "Sound runs: %d.\n", found.Runs)
				return errors.New("the store is damaged. Running or fetching the sweep into the folder again, " +
					"or restarting its coordinator, repairs it and computes what was lost")
			case found.Format == 1:
				fmt.Fprintf(a.stdout, "No damage found. Runs checked: %d. The store has format 1, without checksums, so a changed value "+
					"may go unseen; running the sweep again adds them.\n", found.Runs)
			default:
				fmt.Fprintf(a.stdout, "No damage. Runs checked: %d.\n", found.Runs)
			}
			return nil
		},
	}
}

func (a *app) deleteCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "delete NAME --join FILE",
		Short: "Remove a sweep from a coordinator, and free its disk space",
		Long:  "Stop a sweep on a coordinator, and remove it for good with the runs that no other sweep has. Fetch it first.",
		Args:  cobra.ExactArgs(1),
	}
	return a.clientCommand(cmd, func(client *coordinator.Client, args []string) error {
		deleted, err := client.Delete(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		fmt.Fprintf(a.stdout, "%s: deleted with %d runs, which freed %.1f MB\n", args[0], deleted.GetDeletedRuns(), float64(deleted.GetFreedBytes())/1e6)
		return nil
	})
}

func (a *app) backupCommand() *cobra.Command {
	var dir string
	cmd := &cobra.Command{
		Use:   "backup --join FILE --out DIR",
		Short: "Copy all of a live coordinator's sweeps and runs",
		Long: "Copy every sweep of a coordinator, with its runs and the evaluations of unfinished ones, while it works.\n" +
			"Only what the folder lacks is copied. To restore, start a coordinator with the folder as its --data.",
		Example: "  paretogrid backup --join cluster/admin.join --out backup\n  paretogrid coordinator --data backup",
		Args:    cobra.NoArgs,
	}
	cmd.Flags().StringVar(&dir, "out", "", "the `folder` to copy into")
	requireFlag(cmd, "out")
	return a.clientCommand(cmd, func(client *coordinator.Client, _ []string) error {
		sweeps, err := client.Backup(cmd.Context(), dir)
		for _, sweep := range sweeps {
			fmt.Fprintln(a.stdout, progress.Summary(sweep))
		}
		if err == nil && len(sweeps) == 0 {
			fmt.Fprintln(a.stdout, "No sweep has been submitted.")
		}
		return err
	})
}
