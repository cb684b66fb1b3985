package cli

import (
	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/internal/display/progress"
)

func (a *app) fetchCommand() *cobra.Command {
	var folder folderFlags
	var wait bool
	cmd := &cobra.Command{
		Use:   "fetch [NAME] --join FILE --out DIR",
		Short: "Copy a sweep's runs from a coordinator and print its tables",
		Long: "Write the same result folder as 'run' from a coordinator's runs, and print the tables. It works\n" +
			"mid-sweep, and copies only what the folder lacks. Without NAME it takes the sweep submitted last.",
		Example: "  paretogrid fetch paper --join cluster/admin.join --out results --wait",
		Args:    cobra.MaximumNArgs(1),
	}
	folder.add(cmd.Flags())
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the sweep to end, and exit 0 only if every run is stored")
	requireFlag(cmd, "out")
	return a.clientCommand(cmd, func(client *coordinator.Client, args []string) error {
		ctx, name := cmd.Context(), optionalName(args)
		if err := report.CheckFolder(folder.dir, report.Options{TablesOnly: folder.tablesOnly}); err != nil {
			return err
		}
		if wait {
			status, err := a.waitFor(ctx, client, name)
			if err != nil {
				return err
			}
			name = status.GetName()
		}
		status, err := client.Fetch(ctx, name, folder.dir)
		if err != nil {
			return err
		}
		client.Logger.Info("fetched", "sweep", status.GetName(), "state", progress.State(status),
			"stored", status.GetStoredRuns(), "of", status.GetTotalRuns(), "failed", status.GetFailedRuns())
		for _, note := range progress.Notes(status) {
			client.Logger.Warn(note)
		}
		if err := a.writeResults(ctx, folder, nil, 0); err != nil || !wait {
			return err
		}
		return incomplete(status)
	})
}

func optionalName(args []string) string {
	if len(args) == 0 {
		return ""
	}
	return args[0]
}
