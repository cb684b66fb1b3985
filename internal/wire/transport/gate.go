package transport

import (
	"context"
	"crypto/subtle"
	"strings"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/peer"
	"google.golang.org/grpc/status"
	"google.golang.org/grpc/tap"
)

const (
	tokenHeader = "authorization"
	tokenPrefix = "Bearer "
)

// Gate checks each call's token before any of its messages is read. Health
// checks need none; work and reflection need either token; all else needs the admin's.
type Gate struct {
	WorkerToken, AdminToken string
	// Refused, unless nil, is told of each refusal. It must not block.
	Refused func(address string, err error)
}

func (g *Gate) admit(ctx context.Context, info *tap.Info) (context.Context, error) {
	err := g.check(info.FullMethodName, info.Header.Get(tokenHeader))
	if from, ok := peer.FromContext(ctx); err != nil && ok && g.Refused != nil {
		g.Refused(from.Addr.String(), err)
	}
	return ctx, err
}

func (g *Gate) check(method string, headers []string) error {
	if strings.HasPrefix(method, "/grpc.health.v1.Health/") {
		return nil
	}
	if len(headers) != 1 {
		return status.Error(codes.Unauthenticated, "the call needs one header 'authorization: Bearer TOKEN', with the token of a join file")
	}
	switch {
	case carries(headers[0], g.AdminToken):
		return nil
	case !carries(headers[0], g.WorkerToken):
		return status.Error(codes.Unauthenticated, "the token is not one of this coordinator's: copy its join file again")
	case strings.HasPrefix(method, "/paretogrid.v1.WorkerService/"), strings.HasPrefix(method, "/grpc.reflection."):
		return nil
	}
	return status.Error(codes.PermissionDenied, "the worker token cannot operate the cluster: use admin.join")
}

func carries(header, token string) bool {
	return token != "" && subtle.ConstantTimeCompare([]byte(header), []byte(tokenPrefix+token)) == 1
}

// bearer sends a token with each call.
type bearer string

func (b bearer) GetRequestMetadata(context.Context, ...string) (map[string]string, error) {
	return map[string]string{tokenHeader: tokenPrefix + string(b)}, nil
}

// RequireTransportSecurity is false for the sake of the in-memory connection of `run`.
func (bearer) RequireTransportSecurity() bool { return false }

// gRPC keeps only the text of a certificate's errors.
const (
	unverified = "failed to verify certificate"
	outOfDate  = "certificate has expired or is not yet valid"
)

func tooEarly(message string) bool {
	return strings.Contains(message, outOfDate) && strings.Contains(message, " is before ")
}

// WrongCertificate reports whether a call failed because the server is not the
// one in the join file, in a way that waiting does not mend.
func WrongCertificate(err error) bool {
	return status.Code(err) == codes.Unavailable && strings.Contains(err.Error(), unverified) && !tooEarly(err.Error())
}

// Explain returns a failed call's message, with advice where gRPC's own has none.
func Explain(err error) string {
	message := status.Convert(err).Message()
	switch {
	case tooEarly(message):
		return "the server's certificate is not valid yet, so this machine's clock is behind its issuer's (" + message + ")"
	case !WrongCertificate(err):
		return message
	case strings.Contains(message, outOfDate):
		return "the server's certificate has expired, by this machine's clock: set the clock, or renew the certificate (" + message + ")"
	}
	return "the server's certificate is not the one in the join file: check the address, or copy the join file again (" + message + ")"
}
