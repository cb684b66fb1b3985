// Package cli is the paretogrid command line. A program that calls Main gets
// all of it, with its own problems and operators added.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/engine"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	"github.com/paretogrid/paretogrid/internal/version"
)

const (
	exitFailure        = 1
	exitBadInput       = 2
	exitTooManyCrashes = 3
	exitInterrupted    = 130
)

// Main runs the command that os.Args names, and exits.
func Main(options ...Option) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	a := &app{catalog: benchmarks.NewCatalog(), stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr}
	for _, option := range options {
		if err := option(a); err != nil {
			os.Exit(a.fail(err, exitBadInput))
		}
	}
	os.Exit(a.execute(ctx, os.Args[1:]))
}

// execute runs one command and returns its exit code.
func (a *app) execute(ctx context.Context, args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	profile := root.PersistentFlags().String("cpu-profile", "", "write a CPU profile for 'go tool pprof' to this `file`")
	// Whatever fails before a command's own code starts is bad usage.
	started := false
	for _, command := range root.Commands() {
		run := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			defer a.whileDriven(cmd)()
			return profiled(*profile, func() error { return run(cmd, args) })
		}
	}
	command, err := root.ExecuteContextC(notice.To(ctx, func(text string) { a.say(event{Warning: text}, text) }))
	switch {
	case err == nil:
		return 0
	case !started:
		return a.fail(fmt.Errorf("%w\nSee '%s --help'", err, command.CommandPath()), exitBadInput)
	case errors.Is(err, errTooManyCrashes):
		return a.fail(err, exitTooManyCrashes)
	case badinput.Is(err):
		return a.fail(err, exitBadInput)
	case (ctx.Err() != nil || a.driven) && errors.Is(err, context.Canceled):
		return a.fail(errors.New("interrupted"), exitInterrupted)
	default:
		return a.fail(err, exitFailure)
	}
}

func (a *app) fail(err error, code int) int {
	text := textfile.Escape(err.Error())
	a.say(event{Error: text}, text)
	return code
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:           "paretogrid",
		Short:         "Run grids of MOEA/D variants and report tested tables and figures",
		Example:       "  paretogrid run quick --out results\n  paretogrid init > sweep.yaml",
		Version:       fmt.Sprintf("%s (engine revision %d), commit %s", version.Release, engine.Revision, version.Commit()),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	addGroup(root, "Sweeps", a.runCommand(), a.planCommand(), a.listCommand(), a.initCommand())
	addGroup(root, "Results", a.reportCommand(), a.exportCommand(), a.replayCommand(), a.evaluateCommand(), a.scoreCommand(), a.verifyCommand())
	addGroup(root, "Clusters", a.coordinatorCommand(), a.workerCommand(), a.submitCommand(), a.statusCommand(), a.cancelCommand(), a.fetchCommand(),
		a.deleteCommand(), a.backupCommand())
	root.AddCommand(a.solveCommand())
	a.addFileFlags(root)
	a.addDrivenFlag(root)
	return root
}

func addGroup(root *cobra.Command, title string, commands ...*cobra.Command) {
	root.AddGroup(&cobra.Group{ID: title, Title: title + ":"})
	for _, command := range commands {
		command.GroupID = title
	}
	root.AddCommand(commands...)
}
