package coordinator

import (
	"cmp"
	"context"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/paretogrid/paretogrid/internal/cell/feature"
	"github.com/paretogrid/paretogrid/internal/version"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
)

// guardedConn never sends a request of which an older coordinator would skip a field.
type guardedConn struct{ *grpc.ClientConn }

func (g guardedConn) Invoke(ctx context.Context, method string, request, response any, options ...grpc.CallOption) error {
	if message, ok := request.(proto.Message); ok {
		if err := checkSupported(ctx, v1.NewCoordinatorServiceClient(g.ClientConn), message); err != nil {
			return err
		}
	}
	return g.ClientConn.Invoke(ctx, method, request, response, options...)
}

func checkSupported(ctx context.Context, service v1.CoordinatorServiceClient, request proto.Message) error {
	needed := feature.Needed(request)
	if len(needed) == 0 {
		return nil
	}
	peer, err := service.GetStatus(ctx, &v1.GetStatusRequest{})
	if err != nil {
		return err
	}
	if lacking := feature.Lacking(needed, peer.GetFeatures()); len(lacking) > 0 {
		return status.Errorf(codes.FailedPrecondition, "the coordinator is paretogrid %s, which lacks %s: upgrade it to %s",
			releaseOf(peer), feature.List(lacking), version.Release)
	}
	return nil
}

// explainOlder adds to the refusal of a sweep that the coordinator may be too old for it.
func explainOlder(ctx context.Context, service v1.CoordinatorServiceClient, refusal error) error {
	if status.Code(refusal) != codes.InvalidArgument {
		return refusal
	}
	peer, err := service.GetStatus(ctx, &v1.GetStatusRequest{})
	if err != nil || len(feature.Lacking(feature.Offered(), peer.GetFeatures())) == 0 {
		return refusal
	}
	return status.Errorf(codes.InvalidArgument, "%s\nThe coordinator is paretogrid %s, older than this client (%s). If 'plan' accepts the sweep, upgrade the coordinator",
		status.Convert(refusal).Message(), releaseOf(peer), version.Release)
}

// releaseOf knows that the first release does not name itself.
func releaseOf(peer *v1.GetStatusResponse) string { return cmp.Or(peer.GetToolVersion(), "0.1.0") }
