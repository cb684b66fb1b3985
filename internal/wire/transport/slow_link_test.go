package transport

import (
	"context"
	"errors"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

const slowMessages = 40

type bulkServer struct {
	v1.UnimplementedCoordinatorServiceServer
}

func (bulkServer) Fetch(_ *v1.FetchRequest, stream v1.CoordinatorService_FetchServer) error {
	for range slowMessages {
		if err := stream.Send(&v1.FetchResponse{Runs: []*v1.StoredRun{{Objectives: make([]float64, MessageBytes/8)}}}); err != nil {
			return err
		}
	}
	return nil
}

// slowConn is the far end of a tunnel, which takes in all that is sent and passes it on slowly.
type slowConn struct {
	net.Conn
	bytesPerSecond int
}

func (c slowConn) Read(buffer []byte) (int, error) {
	n, err := c.Conn.Read(buffer[:min(len(buffer), 4096)])
	time.Sleep(time.Duration(n) * time.Second / time.Duration(c.bytesPerSecond))
	return n, err
}

func TestFetchHoldsOnASlowLink(t *testing.T) {
	for _, bytesPerSecond := range []int{100_000, 10_000} {
		synctest.Test(t, func(t *testing.T) {
			const token = "0123456789abcdef"
			listener := bufconn.Listen(8 << 20)
			server := grpc.NewServer(ServerOptions(insecure.NewCredentials(), &Gate{AdminToken: token})...)
			v1.RegisterCoordinatorServiceServer(server, bulkServer{})
			go func() { _ = server.Serve(listener) }()
			defer time.Sleep(time.Minute) // The reader may be asleep.
			defer server.Stop()
			conn, err := Dial("memory", insecure.NewCredentials(), token, grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) {
				conn, err := listener.DialContext(ctx)
				return slowConn{conn, bytesPerSecond}, err
			}))
			if err != nil {
				t.Fatal(err)
			}
			defer conn.Close()

			started, received := time.Now(), -1
			stream, err := v1.NewCoordinatorServiceClient(conn).Fetch(t.Context(), &v1.FetchRequest{})
			for ; err == nil; received++ {
				_, err = stream.Recv()
			}
			if !errors.Is(err, io.EOF) || received != slowMessages {
				t.Errorf("at %d bytes a second: %d messages in %v, then %v", bytesPerSecond, received, time.Since(started), err)
			}
		})
	}
}
