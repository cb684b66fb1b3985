package cli

import (
	"encoding/json"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/describe"
	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/solo"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

func (a *app) planCommand() *cobra.Command {
	var options sweep.Options
	command := &cobra.Command{
		Use:     "plan SWEEP",
		Short:   "Check a sweep and print its size and settings; run nothing",
		Long:    "Check a sweep and print its size and settings; run nothing.\nSWEEP is a YAML or JSON file, - for stdin, or the name of a built-in sweep.",
		Example: "  paretogrid plan paper\n  paretogrid plan sweep.yaml --runs 51",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("runs") && options.Runs < 1 {
				return badinput.Errorf("--runs must be at least 1, got %d", options.Runs)
			}
			resolved, err := a.resolve(args[0], options)
			if err != nil {
				return err
			}
			if !a.driven {
				return a.printText(describe.Plan(resolved, a.catalog))
			}
			instances, err := solo.Instances(resolved, a.catalog)
			if err != nil {
				return err
			}
			return json.NewEncoder(a.stdout).Encode(instances)
		},
	}
	command.Flags().IntVar(&options.Runs, "runs", 0, "runs of each variant on each problem, in place of the sweep's")
	return command
}

func (a *app) resolve(name string, options sweep.Options) (*v1.Sweep, error) {
	source, err := a.readSweep(name)
	if err != nil {
		return nil, err
	}
	resolved, warnings, err := sweep.Resolve(source, a.catalog, options)
	if err == nil {
		a.printWarnings(warnings)
	}
	return resolved, err
}

func (a *app) listCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "list [NAME]",
		Short:   "List the problems, variants, settings, indicators and built-in sweeps, or describe one",
		Example: "  paretogrid list\n  paretogrid list maf\n  paretogrid list re21\n  paretogrid list ibea\n  paretogrid list all",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) > 0 {
				return a.printText(describe.Detail(a.catalog, args[0]))
			}
			return a.printText(describe.List(a.catalog), nil)
		},
	}
}

func (a *app) initCommand() *cobra.Command {
	var python string
	command := &cobra.Command{
		Use:     "init [NAME]",
		Short:   "Print a commented sweep file or the built-in sweep NAME, or write a Python starter",
		Example: "  paretogrid init > sweep.yaml\n  paretogrid init paper > sweep.yaml\n  paretogrid init --python algorithm",
		Args:    cobra.MaximumNArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case !cmd.Flags().Changed("python"):
				return a.printText(describe.SweepFile(strings.Join(args, "")))
			case len(args) > 0:
				return badinput.Errorf("--python writes a sweep of its own, so it takes no NAME")
			}
			return a.printText(describe.WritePython(python))
		},
	}
	command.Flags().StringVar(&python, "python", "", "write a working program of this `kind`, algorithm or problem, and its sweep.yaml into this folder")
	return command
}

// printText prints a result, unless making it failed.
func (a *app) printText(text string, err error) error {
	if err == nil {
		_, err = io.WriteString(a.stdout, text)
	}
	return err
}

func (a *app) printWarnings(warnings []string) {
	for _, warning := range warnings {
		text := textfile.Escape(warning)
		a.say(event{Warning: text}, "warning: "+text)
	}
}
