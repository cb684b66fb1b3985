package cli

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const clearScreen = "\x1b[H\x1b[2J"

func (a *app) statusCommand() *cobra.Command {
	var watch, asJSON bool
	cmd := &cobra.Command{
		Use:   "status [NAME] --join FILE",
		Short: "Show a coordinator's sweeps, workers and failed runs",
		Long:  "Show the progress and time left of a coordinator's sweeps, its workers, and the failed runs.",
		Args:  cobra.MaximumNArgs(1),
	}
	cmd.Flags().BoolVar(&watch, "watch", false, "keep showing it until there is a sweep and none is running")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON each time")
	return a.clientCommand(cmd, func(client *coordinator.Client, args []string) error {
		var shown time.Time
		var printErr error
		err := client.Watch(cmd.Context(), optionalName(args), func(status *v1.GetStatusResponse) bool {
			more := watch && mayChange(status.GetSweeps())
			if !more || time.Since(shown) >= time.Second {
				shown, printErr = time.Now(), a.printStatus(status, watch, asJSON)
			}
			return more && printErr == nil
		})
		return errors.Join(err, printErr)
	})
}

func mayChange(sweeps []*v1.SweepStatus) bool {
	running := func(s *v1.SweepStatus) bool { return s.GetState() == v1.SweepState_SWEEP_STATE_RUNNING }
	return len(sweeps) == 0 || slices.ContainsFunc(sweeps, running)
}

func (a *app) printStatus(status *v1.GetStatusResponse, watch, asJSON bool) error {
	if asJSON {
		return a.printStatusJSON(status)
	}
	if width, height, ok := progress.ScreenSize(a.stdout); watch && ok {
		_, err := fmt.Fprint(a.stdout, clearScreen+progress.Screen(status, width, height))
		return err
	}
	if watch {
		fmt.Fprintf(a.stdout, "\n%s\n", time.Now().Format(time.DateTime))
	}
	return progress.WriteStatus(a.stdout, status)
}

func (a *app) printStatusJSON(status *v1.GetStatusResponse) error {
	text, err := protojson.MarshalOptions{EmitDefaultValues: true}.Marshal(status)
	if err != nil {
		return err
	}
	// protojson varies its spacing on purpose.
	var line bytes.Buffer
	if err := json.Compact(&line, text); err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, line.String())
	return err
}
