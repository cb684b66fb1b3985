package coordinator

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/reflection"

	"github.com/paretogrid/paretogrid/benchmarks"
	"github.com/paretogrid/paretogrid/coordinator/internal/identity"
	"github.com/paretogrid/paretogrid/coordinator/internal/store"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/notice"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const (
	// DefaultListen is on loopback, so that nothing is exposed unasked.
	DefaultListen = "127.0.0.1:" + join.DefaultPort

	minLeaseTime = 300 * time.Millisecond
)

// Options are the options of Serve. Only Dir is required.
type Options struct {
	// Dir holds the store, the credentials and the join files.
	Dir string
	// Listen is HOST:PORT, or empty for DefaultListen.
	Listen string
	// Advertise is the HOST or HOST:PORT for the join files. Empty means the
	// listen address, or this host's name if that covers every interface.
	Advertise string
	// WorkerJoinFile is where to write worker.join, if not in Dir.
	WorkerJoinFile string
	// The user's own credentials. What is left empty is made once and kept in Dir.
	CertificateFile, KeyFile, WorkerTokenFile, AdminTokenFile string
	// HealthListen and MetricsListen are addresses for plaintext gRPC health
	// checks and for Prometheus.
	HealthListen, MetricsListen string
	Dashboard                   Dashboard
	// Sweep, unless nil, is submitted before any worker is answered, unless the
	// last start on this folder did so already.
	Sweep *v1.Sweep
	// RetryFailed tries failed runs again at the start: those of Sweep, which also
	// continues if it was cancelled, or without one those of every sweep that was not.
	RetryFailed bool
	// RetryOnce, unless empty, is RetryFailed for the first start with this value.
	// A restart by a batch system then retries nothing.
	RetryOnce string
	// RetryHint, unless empty, is what clients advise in place of submitting again.
	// It completes "to try again, ".
	RetryHint string
	// UntilDone makes Serve return nil a little after all work is over.
	UntilDone bool
	// LeaseTime is zero for DefaultLeaseTime.
	LeaseTime time.Duration
	// Catalog is what sweeps may name; nil means the built-in problems.
	Catalog *benchmarks.Catalog
	Logger  hclog.Logger
}

// Serve runs a coordinator until ctx ends or the store cannot be written. On a full disk
// it waits for room instead. It writes worker.join and admin.join once it listens.
func Serve(ctx context.Context, options Options) (err error) {
	leaseTime := cmp.Or(options.LeaseTime, DefaultLeaseTime)
	if leaseTime < minLeaseTime || leaseTime > 24*time.Hour {
		return badinput.Errorf("the lease time must be from %s to 24h, got %s", minLeaseTime, leaseTime)
	}
	ctx = notice.To(ctx, func(text string) { orNoLogs(options.Logger).Warn(text) })
	c, err := open(ctx, options.Dir, store.Options{Durable: true}, leaseTime, options.Logger)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(c.close(), err) }()
	c.catalog = cmp.Or(options.Catalog, benchmarks.NewCatalog())
	c.retryHint, c.standing = options.RetryHint, true
	if c.retryHint == "" && options.UntilDone && options.Sweep != nil {
		c.retryHint = "start the coordinator with --retry-failed, and its workers"
	}
	id, err := identity.Load(options.Dir, identity.Files{
		Certificate: options.CertificateFile, Key: options.KeyFile,
		WorkerToken: options.WorkerTokenFile, AdminToken: options.AdminTokenFile,
	})
	if err != nil {
		return err
	}
	if err := c.restore(); err != nil {
		return err
	}
	if options.Sweep != nil {
		if err := c.startWith(ctx, options.Sweep); err != nil {
			return forUser(err)
		}
	}
	if err := c.retryAtStart(ctx, options); err != nil {
		return forUser(err)
	}
	c.pauseIfFull(c.store.Reserve())
	return c.serve(ctx, id, options)
}

func (c *coordinator) serve(ctx context.Context, id identity.Identity, options Options) error {
	listener, err := listen(cmp.Or(options.Listen, DefaultListen))
	if err != nil {
		return err
	}
	defer listener.Close()
	refusals := &refusalLog{logger: c.logger}
	closeSides, err := c.serveSides(id, options, refusals)
	if err != nil {
		return err
	}
	defer closeSides()
	if err := c.writeJoinFiles(id, listener.Addr(), options); err != nil {
		return err
	}
	gate := &transport.Gate{WorkerToken: id.WorkerToken, AdminToken: id.AdminToken, Refused: refusals.add}
	server := c.newServer(credentials.NewTLS(id.TLS), gate)
	healthv1.RegisterHealthServer(server, health.NewServer())
	reflection.Register(server)
	defer server.Stop()
	defer c.stop(nil)
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	return c.waitForEnd(ctx, ended, options.UntilDone)
}

func (c *coordinator) waitForEnd(ctx context.Context, serverEnded <-chan error, untilDone bool) error {
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	started := time.Now()
	for {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-c.stopping.Done():
			return context.Cause(c.stopping)
		case err := <-serverEnded:
			return err
		case <-ticker.C:
			if untilDone && time.Since(started) > c.heartbeat && c.doneLingering() {
				return nil
			}
		}
	}
}

// doneLingering reports whether the work has been over for long enough that
// workers who were reconnecting, and clients who were waiting, have heard.
func (c *coordinator) doneLingering() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return !c.overSince.IsZero() && time.Since(c.overSince) > c.heartbeat && c.fetching == 0
}

// serveSides starts the health, metrics and dashboard servers that are asked for.
func (c *coordinator) serveSides(id identity.Identity, options Options, refusals *refusalLog) (closeAll func(), err error) {
	var dashboardTLS *tls.Config
	if options.CertificateFile != "" {
		dashboardTLS = id.TLS.Clone()
	}
	var closers []func()
	closeAll = func() {
		for _, closer := range closers {
			closer()
		}
	}
	for _, start := range []func() (func(), error){
		func() (func(), error) { return c.serveHealth(options.HealthListen) },
		func() (func(), error) { return c.serveMetrics(options.MetricsListen, refusals) },
		func() (func(), error) { return c.serveDashboard(options.Dashboard, dashboardTLS) },
	} {
		closer, err := start()
		if err != nil {
			closeAll()
			return nil, err
		}
		closers = append(closers, closer)
	}
	return closeAll, nil
}

func (c *coordinator) serveHealth(address string) (stop func(), err error) {
	if address == "" {
		return func() {}, nil
	}
	listener, err := listen(address)
	if err != nil {
		return nil, err
	}
	server := grpc.NewServer(grpc.MaxRecvMsgSize(1<<10), grpc.MaxConcurrentStreams(32))
	healthv1.RegisterHealthServer(server, health.NewServer())
	go func() { _ = server.Serve(listener) }() // It ends with Stop.
	c.logger.Info("serving health checks", "address", listener.Addr())
	return server.Stop, nil
}

// listen takes a port alone to be on loopback.
func listen(address string) (net.Listener, error) {
	if _, err := strconv.Atoi(address); err == nil {
		address = net.JoinHostPort("127.0.0.1", address)
	}
	address, err := join.WithPort(address, join.DefaultPort)
	if err != nil {
		return nil, err
	}
	return net.Listen("tcp", address)
}

func (c *coordinator) writeJoinFiles(id identity.Identity, bound net.Addr, options Options) error {
	address, err := advertised(bound.String(), options.Advertise)
	if err != nil {
		return err
	}
	workerPath := cmp.Or(options.WorkerJoinFile, filepath.Join(options.Dir, "worker.join"))
	adminPath := filepath.Join(options.Dir, "admin.join")
	if err := id.JoinFile(address, id.WorkerToken).Write(workerPath); err != nil {
		return err
	}
	if err := id.JoinFile(address, id.AdminToken).Write(adminPath); err != nil {
		return err
	}
	c.logger.Info("listening", "address", bound, "advertised", address, "worker_join", workerPath, "admin_join", adminPath)
	return nil
}

func advertised(bound, given string) (string, error) {
	host, port, err := net.SplitHostPort(bound)
	switch {
	case err != nil:
		return "", err
	case given != "":
		return join.WithPort(given, port)
	case net.ParseIP(host).IsUnspecified():
		if host, err = os.Hostname(); err != nil {
			return "", fmt.Errorf("give --advertise, as this host's name is unknown: %w", err)
		}
	}
	return net.JoinHostPort(host, port), nil
}
