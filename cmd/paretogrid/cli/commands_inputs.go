package cli

import "github.com/spf13/cobra"

func (a *app) inputCommands() []*cobra.Command {
	return []*cobra.Command{a.planCommand(), a.listCommand(), a.initCommand(), a.evaluateCommand(), a.scoreCommand()}
}
