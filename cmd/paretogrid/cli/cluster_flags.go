package cli

import (
	"fmt"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	"github.com/paretogrid/paretogrid/worker"
)

// readEnvironment lets PARETOGRID_SOME_FLAG stand in for --some-flag. A flag that
// can be repeated takes a value per line.
func readEnvironment(cmd *cobra.Command, _ []string) (err error) {
	cmd.Flags().VisitAll(func(flag *pflag.Flag) {
		name := "PARETOGRID_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		text := strings.TrimSpace(os.Getenv(name))
		if flag.Changed || text == "" {
			return
		}
		for line := range strings.Lines(text) {
			if setErr := cmd.Flags().Set(flag.Name, strings.TrimSpace(line)); setErr != nil {
				err = fmt.Errorf("%s: %w", name, setErr)
			}
		}
	})
	return err
}

const environmentHelp = "\n\nEach flag can also be set in the environment: PARETOGRID_LOG_LEVEL for --log-level."

func requireFlag(cmd *cobra.Command, name string) {
	cobra.CheckErr(cmd.MarkFlagRequired(name))
}

// atLeastOne refuses a count that was given as zero, which elsewhere means "not given".
func atLeastOne(cmd *cobra.Command, names ...string) error {
	for _, name := range names {
		if value, err := cmd.Flags().GetInt(name); err == nil && cmd.Flags().Changed(name) && value < 1 {
			return badinput.Errorf("--%s must be at least 1, got %d", name, value)
		}
	}
	return nil
}

type logFlags struct{ format, level string }

func (l *logFlags) add(flags *pflag.FlagSet) {
	flags.StringVar(&l.format, "log-format", "text", "`format` of the log on stderr: text or json")
	flags.StringVar(&l.level, "log-level", "info", "least `level` that is logged: trace, debug, info, warn or error")
}

func (a *app) newLogger(flags logFlags) (hclog.Logger, error) {
	level := hclog.LevelFromString(flags.level)
	if level == hclog.NoLevel {
		return nil, badinput.Errorf("--log-level is trace, debug, info, warn or error, got %q", flags.level)
	}
	if flags.format != "text" && flags.format != "json" {
		return nil, badinput.Errorf("--log-format is text or json, got %q", flags.format)
	}
	logger := hclog.New(&hclog.LoggerOptions{Output: a.stderr, Level: level, JSONFormat: flags.format == "json" || a.driven, IndependentLevels: true})
	transport.RouteLogs(logger)
	return logger, nil
}

func (a *app) addWorkerFlags(flags *pflag.FlagSet, options *worker.Options) {
	flags.IntVar(&options.Slots, "slots", 0, "compute `N` runs at once (default: one for each CPU that it may use)")
	flags.StringArrayVar(&options.Problems, "problem", nil, "evaluate a declared problem with a program: `NAME=COMMAND` (repeatable)")
	flags.DurationVar(&options.ProblemTimeout, "problem-timeout", worker.DefaultProblemTimeout, "longest wait for an answer of such a program; 0 for no limit")
	addAlgorithmFlags(flags, &options.Algorithms, &options.AlgorithmTimeout)
	flags.BoolFunc("show-output", "pass on what these programs print, to stderr", func(value string) error {
		show, err := strconv.ParseBool(value)
		if options.ProgramOutput = nil; show {
			options.ProgramOutput = a.stderr
		}
		return err
	})
}

func addAlgorithmFlags(flags *pflag.FlagSet, programs *[]string, timeout *time.Duration) {
	flags.StringArrayVar(programs, "algorithm", nil, "run an algorithm of your own with a program: `NAME=COMMAND` (repeatable)")
	flags.DurationVar(timeout, "algorithm-timeout", worker.DefaultProblemTimeout, "longest wait for such a program's next step; 0 for no limit")
}

func addDashboardFlags(flags *pflag.FlagSet, options *coordinator.Dashboard) {
	flags.StringVar(&options.Address, "dashboard", "", "serve a live view on this `address`; a port alone means loopback")
	flags.StringVar(&options.PasswordFile, "dashboard-password-file", "", "`file` with the dashboard's password, required off loopback")
}

func logDashboard(logger hclog.Logger) func(string) {
	return func(url string) { logger.Info("serving the dashboard", "url", url) }
}

func addRunsFlag(flags *pflag.FlagSet, runs *int) {
	flags.IntVar(runs, "runs", 0, "make `N` runs of each cell, whatever the sweep says")
}

// clientCommand gives cmd the flags that reach a coordinator, and has it call run with a client.
func (a *app) clientCommand(cmd *cobra.Command, run func(client *coordinator.Client, args []string) error) *cobra.Command {
	var client coordinator.Client
	var logs logFlags
	flags := cmd.Flags()
	flags.StringVar(&client.JoinFile, "join", "", "the coordinator's admin.join `file`")
	flags.StringVar(&client.Address, "address", "", "reach the coordinator at `HOST:PORT`, whatever the join file says")
	flags.DurationVar(&client.Timeout, "connect-timeout", 15*time.Second, "longest wait for the join file and the coordinator; 0 for no limit")
	logs.add(flags)
	requireFlag(cmd, "join")
	cmd.Long += environmentHelp
	cmd.PreRunE = readEnvironment
	cmd.RunE = func(_ *cobra.Command, args []string) (err error) {
		if client.Logger, err = a.newLogger(logs); err != nil {
			return err
		}
		defer client.Close()
		return run(&client, args)
	}
	return cmd
}
