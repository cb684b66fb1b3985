package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
)

func (a *app) cancelCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cancel NAME --join FILE",
		Short: "Stop a sweep on a coordinator",
		Long:  "Stop a sweep on a coordinator. Its stored runs are kept, and submitting it again continues it.",
		Args:  cobra.ExactArgs(1),
	}
	return a.clientCommand(cmd, func(client *coordinator.Client, args []string) error {
		status, err := client.Cancel(cmd.Context(), args[0])
		if err != nil {
			return err
		}
		fmt.Fprintln(a.stdout, progress.Summary(status))
		return nil
	})
}
