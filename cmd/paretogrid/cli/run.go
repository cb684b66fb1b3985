package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paretogrid/paretogrid/cmd/paretogrid/internal/describe"
	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/coordinator/report"
	"github.com/paretogrid/paretogrid/coordinator/sweep"
	"github.com/paretogrid/paretogrid/internal/display/progress"
	"github.com/paretogrid/paretogrid/internal/run/capacity"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// folderFlags describe the result folder of run and fetch.
type folderFlags struct {
	dir        string
	tablesOnly bool
}

func (f *folderFlags) add(flags *pflag.FlagSet) {
	flags.StringVarP(&f.dir, "out", "o", "", "the result `folder`")
	flags.BoolVar(&f.tablesOnly, "tables-only", false, "leave out the figures, the spreadsheet and the HTML page")
}

type runFlags struct {
	folder    folderFlags
	runs      int
	worker    worker.Options
	dashboard coordinator.Dashboard
	logs      logFlags
	edits     editFlags
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run SWEEP --out DIR",
		Short: "Run a sweep on this machine and print its tables",
		Long: "Run a sweep on this machine, write its result folder and print its tables.\n" +
			"SWEEP is a file, - for stdin, or a built-in name. Run again with the same folder, it computes\n" +
			"only what is missing or has failed.",
		Example: "  paretogrid run quick --out results\n  paretogrid run sweep.yaml --out results --algorithm my-de=\"python3 my_de.py\"\n  paretogrid run sweep.yaml --out results --runs 51 --dashboard 8080",
		Args:    cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := atLeastOne(cmd, "runs", "slots"); err != nil {
				return err
			}
			return a.runSweep(cmd.Context(), args[0], f)
		},
	}
	f.folder.add(cmd.Flags())
	addRunsFlag(cmd.Flags(), &f.runs)
	f.edits.add(cmd.Flags())
	a.addWorkerFlags(cmd.Flags(), &f.worker)
	addDashboardFlags(cmd.Flags(), &f.dashboard)
	f.logs.add(cmd.Flags())
	requireFlag(cmd, "out")
	return cmd
}

func (a *app) runSweep(ctx context.Context, name string, f runFlags) error {
	logger, err := a.newLogger(f.logs)
	if err != nil {
		return err
	}
	resolved, err := a.resolveLogged(name, f.runs, logger)
	if err != nil {
		return err
	}
	if a.driven {
		if err := refuseBuiltInNames(resolved, f.worker.Algorithms); err != nil {
			return err
		}
	}
	if err := report.CheckFolder(f.folder.dir, report.Options{TablesOnly: f.folder.tablesOnly, Style: resolved.GetStyle(), Curves: resolved.GetCurves()}); err != nil {
		return err
	}
	unconfine, err := fitSlots(&f.worker.Slots, resolved, logger)
	if err != nil {
		return err
	}
	defer unconfine()
	// The meter tells of progress, and the end of failed runs, so the two halves
	// say less than they do in a cluster.
	quieter := func(name string, level hclog.Level) hclog.Logger {
		named := logger.Named(name)
		if logger.GetLevel() >= hclog.Info {
			named.SetLevel(max(level, logger.GetLevel()))
		}
		return named
	}
	f.worker.Catalog, f.worker.UntilDone, f.worker.Logger = a.catalog, true, quieter("worker", hclog.Warn)
	w, err := worker.New(ctx, f.worker)
	if err != nil {
		return err
	}
	meter := progress.NewMeter(a.stderr, logger)
	update := func(status *v1.SweepStatus) {
		a.sayProgress(status)
		meter.Update(status)
	}
	f.dashboard.Listening = logDashboard(logger)
	status, err := coordinator.Run(ctx, resolved, w, coordinator.RunOptions{
		Dir: f.folder.dir, Catalog: a.catalog, Dashboard: f.dashboard, Progress: update, Logger: quieter("coordinator", hclog.Error),
		Redo: f.edits.redo, AcceptEdits: f.edits.accept,
	})
	w.Close()
	a.sayProgress(status)
	meter.End(status)
	if err != nil {
		return err
	}
	return errors.Join(a.writeResults(ctx, f.folder, f.worker.Algorithms, f.worker.AlgorithmTimeout), failedRuns(status, "the same command tries them again"))
}

// fitSlots lowers the number of slots to what the memory holds. Zero slots stand for the default.
func fitSlots(slots *int, resolved *v1.Sweep, logger hclog.Logger) (unconfine func(), err error) {
	// A slot that never gets a run takes no memory.
	wanted := min(cmp.Or(*slots, capacity.CPUs()), len(resolved.Cells)*int(resolved.Runs))
	need, largest := describe.SlotNeed(resolved)
	memory := capacity.FreeMemory()
	fitting := memory.Slots(wanted, need)
	if fitting == 0 {
		return nil, badinput.Errorf("not enough memory: one slot needs about %v, and %s leaves %v. The largest runs are of %s; "+
			"make them smaller, or use a machine with more memory", need, memory.Limit, memory.Free, largest)
	}
	if fitting < wanted {
		logger.Warn(fmt.Sprintf("using %d of %d slots, since each needs about %v of memory, and %s leaves %v", fitting, wanted, need, memory.Limit, memory.Free))
		*slots = fitting
	}
	return memory.Confine(need * capacity.Bytes(fitting)), nil
}

func (a *app) resolveLogged(name string, runs int, logger hclog.Logger) (*v1.Sweep, error) {
	source, err := a.readSweep(name)
	if err != nil {
		return nil, err
	}
	resolved, warnings, err := sweep.Resolve(source, a.catalog, sweep.Options{Runs: runs})
	for _, warning := range warnings {
		logger.Warn(warning)
	}
	return resolved, err
}

// writeResults makes the report files of a folder from its store, and prints the tables.
func (a *app) writeResults(ctx context.Context, folder folderFlags, algorithms []string, timeout time.Duration) error {
	width, _ := screenWidth(a.stdout)
	r, err := report.Open(ctx, []string{folder.dir}, report.Options{
		Catalog: a.catalog, TablesOnly: folder.tablesOnly, Width: width, Notify: a.printNotice,
		Algorithms: algorithms, AlgorithmTimeout: timeout,
	})
	if err != nil {
		return err
	}
	defer r.Close()
	a.tellOfOtherSweeps(r)
	if err := r.WriteFolder(ctx, folder.dir); err != nil {
		return err
	}
	if a.driven {
		return r.Print(ctx, a.stdout, report.JSON)
	}
	return r.Print(ctx, a.stdout, report.Text)
}

// failedRuns returns an error that names a sweep's failed runs, if it has any.
func failedRuns(status *v1.SweepStatus, advice string) error {
	if status.GetFailedRuns() == 0 {
		return nil
	}
	return fmt.Errorf("%d of %d runs failed; %s\n%s", status.GetFailedRuns(), status.GetTotalRuns(), advice,
		strings.TrimSuffix(progress.Failures(status), "\n"))
}
