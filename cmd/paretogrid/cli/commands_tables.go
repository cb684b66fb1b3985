package cli

import "github.com/spf13/cobra"

func (a *app) tableCommands() []*cobra.Command {
	return []*cobra.Command{a.reportCommand(), a.exportCommand()}
}
