package transport

import (
	"io"
	"sync"

	"github.com/hashicorp/go-hclog"
	"google.golang.org/grpc/grpclog"
)

var routeOnce sync.Once

// RouteLogs sends gRPC's own logs through logger. Only a process's first call
// counts, and it must come before any other use of gRPC.
func RouteLogs(logger hclog.Logger) {
	routeOnce.Do(func() {
		at := func(level hclog.Level) io.Writer {
			if level < logger.GetLevel() {
				return io.Discard
			}
			return logger.Named("grpc").StandardWriter(&hclog.StandardLoggerOptions{ForceLevel: level})
		}
		// Its warnings are about broken connections, which we report ourselves.
		grpclog.SetLoggerV2(grpclog.NewLoggerV2(at(hclog.Trace), at(hclog.Debug), at(hclog.Error)))
	})
}
