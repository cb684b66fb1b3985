package cli

import (
	"context"
	"encoding/json"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// event is a line on stderr under --driven. It has one of its parts.
type event struct {
	Warning  string        `json:"warning,omitempty"`
	Error    string        `json:"error,omitempty"`
	Progress *progressLine `json:"progress,omitempty"`
}

type progressLine struct {
	Stored uint32 `json:"stored"`
	Failed uint32 `json:"failed"`
	Total  uint32 `json:"total"`
}

func (a *app) addDrivenFlag(root *cobra.Command) {
	flags := root.PersistentFlags()
	flags.BoolVar(&a.driven, "driven", false, "for the Python package: write messages as lines of JSON, and stop once stdin ends")
	cobra.CheckErr(flags.MarkHidden("driven"))
}

// whileDriven ends a command's context with its stdin. That interrupts it alike on
// every system, and also when the program that drives it is killed.
func (a *app) whileDriven(cmd *cobra.Command) (release func()) {
	ctx, cancel := context.WithCancel(cmd.Context())
	cmd.SetContext(ctx)
	if a.driven && cmd.Name() != "solve" { // That reads stdin itself.
		go func() {
			_, _ = io.Copy(io.Discard, a.stdin)
			cancel()
		}()
	}
	return cancel
}

// say writes the event to a program, or else the text to a person.
func (a *app) say(e event, text string) {
	if a.driven {
		_ = json.NewEncoder(a.stderr).Encode(e)
	} else {
		fmt.Fprintln(a.stderr, "paretogrid:", text)
	}
}

func (a *app) sayProgress(status *v1.SweepStatus) {
	if a.driven && status != nil {
		a.say(event{Progress: &progressLine{status.GetStoredRuns(), status.GetFailedRuns(), status.GetTotalRuns()}}, "")
	}
}
