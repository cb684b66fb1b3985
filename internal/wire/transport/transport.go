// Package transport holds the gRPC settings of both ends, which must agree.
package transport

import (
	"context"
	"math"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/backoff"
	"google.golang.org/grpc/credentials"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/keepalive"
)

const (
	// MaxRequestBytes is the largest message that a coordinator takes. A sweep
	// with its front files fits.
	MaxRequestBytes = 10 << 20
	// MessageBytes is the size at which a sender of runs starts a new message.
	MessageBytes = 512 << 10
	// MaxSlots is the most slots of one worker.
	MaxSlots = 1024
	// MaxNameBytes bounds a worker's name and id.
	MaxNameBytes = 256
	// MaxFailureBytes bounds the message of a failed run.
	MaxFailureBytes = 16 << 10

	// Each end pings a silent connection, and drops it if no answer comes.
	pingInterval = 10 * time.Second
	pingTimeout  = 15 * time.Second
	// Fixed windows spare the pings that gRPC otherwise sends to size them. The
	// coordinator's is small because it has one for each worker.
	serverWindow = 512 << 10
	workerWindow = 16 << 20
)

// ServerOptions returns the options of a coordinator's server.
func ServerOptions(security credentials.TransportCredentials, gate *Gate) []grpc.ServerOption {
	return []grpc.ServerOption{
		grpc.Creds(security),
		grpc.InTapHandle(gate.admit),
		grpc.MaxRecvMsgSize(MaxRequestBytes),
		grpc.MaxHeaderListSize(16 << 10),
		grpc.MaxConcurrentStreams(32),
		grpc.ConnectionTimeout(30 * time.Second),
		grpc.StaticStreamWindowSize(serverWindow),
		grpc.StaticConnWindowSize(2 * serverWindow),
		grpc.KeepaliveParams(keepalive.ServerParameters{Time: pingInterval, Timeout: pingTimeout, MaxConnectionIdle: 5 * time.Minute}),
		grpc.KeepaliveEnforcementPolicy(keepalive.EnforcementPolicy{MinTime: pingInterval / 2, PermitWithoutStream: true}),
		grpc.WaitForHandlers(true),
	}
}

// Dial returns a connection that sends token with every call. It connects at
// the first call, which fails at once if the coordinator is down.
func Dial(address string, security credentials.TransportCredentials, token string, extra ...grpc.DialOption) (*grpc.ClientConn, error) {
	options := []grpc.DialOption{
		grpc.WithTransportCredentials(security),
		grpc.WithPerRPCCredentials(bearer(token)),
		// A resolved sweep of 100,000 cells is one message.
		grpc.WithDefaultCallOptions(grpc.MaxCallRecvMsgSize(math.MaxInt32)),
		grpc.WithKeepaliveParams(keepalive.ClientParameters{Time: pingInterval, Timeout: pingTimeout}),
		grpc.WithConnectParams(grpc.ConnectParams{Backoff: backoff.DefaultConfig, MinConnectTimeout: 10 * time.Second}),
		grpc.WithChainStreamInterceptor(speakDuringDownloads),
		// Cluster nodes often have a web proxy set that knows nothing of the cluster.
		grpc.WithNoProxy(),
	}
	return grpc.NewClient("passthrough:///"+address, append(options, extra...)...)
}

// ForWorker returns a worker's extra options for Dial. Other clients let gRPC size
// their windows to the link: a large one fills a slow tunnel's buffers, and TCP then
// gives up on a peer that takes nothing for pingTimeout.
func ForWorker() []grpc.DialOption {
	return []grpc.DialOption{grpc.WithStaticStreamWindowSize(workerWindow), grpc.WithStaticConnWindowSize(workerWindow)}
}

// speakDuringDownloads has a client that only receives make a small call now and then.
// The coordinator would otherwise ping it, and on a slow link the ping waits behind
// the data for longer than pingTimeout.
func speakDuringDownloads(ctx context.Context, desc *grpc.StreamDesc, conn *grpc.ClientConn, method string,
	open grpc.Streamer, options ...grpc.CallOption,
) (grpc.ClientStream, error) {
	stream, err := open(ctx, desc, conn, method, options...)
	if err != nil || desc.ClientStreams {
		return stream, err
	}
	downloading := stream.Context()
	go func() {
		for Pause(downloading, pingInterval/2) == nil {
			brief, cancel := context.WithTimeout(downloading, time.Second)
			_, _ = healthv1.NewHealthClient(conn).Check(brief, &healthv1.HealthCheckRequest{}) // Asking is enough.
			cancel()
		}
	}()
	return stream, nil
}

// Pause waits between two tries, unless ctx ends first.
func Pause(ctx context.Context, duration time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(duration):
		return nil
	}
}
