package cli

import (
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func (a *app) coordinatorCommand() *cobra.Command {
	var options coordinator.Options
	var logs logFlags
	var sweepName string
	var runs int
	cmd := &cobra.Command{
		Use:   "coordinator --data DIR",
		Short: "Hand out runs to workers and keep their results",
		Long: "Hand out runs to workers and keep their results. Once it listens, it writes DIR/worker.join\n" +
			"for workers and DIR/admin.join for submit, status, cancel and fetch." + environmentHelp,
		Example: "  paretogrid coordinator --data cluster --listen :7437",
		Args:    cobra.NoArgs,
		PreRunE: readEnvironment,
		RunE: func(cmd *cobra.Command, _ []string) (err error) {
			if err := atLeastOne(cmd, "runs"); err != nil {
				return err
			}
			if options.Logger, err = a.newLogger(logs); err != nil {
				return err
			}
			if sweepName != "" {
				if options.Sweep, err = a.resolveLogged(sweepName, runs, options.Logger); err != nil {
					return err
				}
			} else if runs != 0 {
				return badinput.Errorf("--runs needs --sweep")
			}
			options.Catalog, options.Dashboard.Listening = a.catalog, logDashboard(options.Logger)
			return coordinator.Serve(cmd.Context(), options)
		},
	}
	addCoordinatorFlags(cmd.Flags(), &options)
	cmd.Flags().StringVar(&sweepName, "sweep", "", "start with this sweep in place: a `file` or a built-in name")
	addRunsFlag(cmd.Flags(), &runs)
	logs.add(cmd.Flags())
	requireFlag(cmd, "data")
	return cmd
}

func addCoordinatorFlags(flags *pflag.FlagSet, options *coordinator.Options) {
	flags.StringVar(&options.Dir, "data", "", "`folder` for the results, the credentials and the join files")
	flags.StringVar(&options.Listen, "listen", coordinator.DefaultListen, "`address` to listen on; :PORT means every interface")
	flags.StringVar(&options.Advertise, "advertise", "", "`HOST[:PORT]` for the join files (default: the listen address, or this host's name)")
	flags.StringVar(&options.WorkerJoinFile, "worker-join-file", "", "write worker.join to this `path` instead")
	flags.StringVar(&options.CertificateFile, "tls-cert", "", "your own certificate chain, as a PEM `file`")
	flags.StringVar(&options.KeyFile, "tls-key", "", "its key, as a PEM `file`")
	flags.StringVar(&options.WorkerTokenFile, "worker-token-file", "", "`file` with your own worker token")
	flags.StringVar(&options.AdminTokenFile, "admin-token-file", "", "`file` with your own admin token")
	flags.StringVar(&options.HealthListen, "health-listen", "", "serve plaintext gRPC health checks on this `address`")
	flags.StringVar(&options.MetricsListen, "metrics-listen", "", "serve Prometheus metrics on this `address`")
	flags.BoolVar(&options.UntilDone, "until-done", false, "exit 0 a few seconds after all submitted work is over")
	flags.BoolVar(&options.RetryFailed, "retry-failed", false, "try failed runs again: those of --sweep, or else of every sweep that is not cancelled")
	flags.StringVar(&options.RetryOnce, "retry-once", "", "like --retry-failed, but not on a restart with the same `ID`")
	flags.StringVar(&options.RetryHint, "retry-hint", "", "`text` that tells clients how failed runs are tried again here, if not by submit")
	flags.DurationVar(&options.LeaseTime, "lease-time", coordinator.DefaultLeaseTime, "how long a silent worker keeps its runs")
	addDashboardFlags(flags, &options.Dashboard)
}
