package cli

import "github.com/spf13/cobra"

func (a *app) figureCommands() []*cobra.Command {
	return []*cobra.Command{a.replayCommand()}
}
