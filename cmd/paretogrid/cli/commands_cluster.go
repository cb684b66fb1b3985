package cli

import "github.com/spf13/cobra"

func (a *app) clusterCommands() []*cobra.Command {
	return []*cobra.Command{
		a.runCommand(), a.coordinatorCommand(), a.workerCommand(),
		a.submitCommand(), a.statusCommand(), a.cancelCommand(), a.fetchCommand(),
	}
}
