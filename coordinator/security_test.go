package coordinator_test

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	reflectionv1 "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/grpc/status"

	"github.com/paretogrid/paretogrid/coordinator"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/join"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
	v1 "github.com/paretogrid/paretogrid/proto/paretogrid/v1"
	"github.com/paretogrid/paretogrid/worker"
)

// tryEverything returns the code that each call gets on a connection.
func tryEverything(t *testing.T, conn *grpc.ClientConn) map[string]codes.Code {
	defer conn.Close()
	ctx, service := patience(t), v1.NewCoordinatorServiceClient(conn)
	errs := map[string]error{}
	_, errs["submit"] = service.Submit(ctx, &v1.SubmitRequest{Text: []byte(oneRun)})
	_, errs["cancel"] = service.Cancel(ctx, &v1.CancelRequest{Name: "own"})
	_, errs["status"] = service.GetStatus(ctx, &v1.GetStatusRequest{})
	_, errs["health"] = healthv1.NewHealthClient(conn).Check(ctx, &healthv1.HealthCheckRequest{})
	fetch, err := service.Fetch(ctx, &v1.FetchRequest{})
	if errs["fetch"] = err; err == nil {
		_, errs["fetch"] = fetch.Recv()
	}
	work, err := v1.NewWorkerServiceClient(conn).Work(ctx)
	if errs["work"] = err; err == nil {
		_ = work.Send(&v1.WorkRequest{Hello: hello("stranger")})
		_, errs["work"] = work.Recv()
	}
	reflect, err := reflectionv1.NewServerReflectionClient(conn).ServerReflectionInfo(ctx)
	if errs["reflection"] = err; err == nil {
		_ = reflect.Send(&reflectionv1.ServerReflectionRequest{MessageRequest: &reflectionv1.ServerReflectionRequest_ListServices{}})
		_, errs["reflection"] = reflect.Recv()
	}
	got := map[string]codes.Code{}
	for call, err := range errs {
		got[call] = status.Code(err)
	}
	return got
}

func TestStrangersAreRefusedAndTheSweepGoesOn(t *testing.T) {
	t.Parallel()
	problem, release := heldUpAt(t, 15)
	c := startCluster(t, coordinator.Options{})
	c.submit(ownSweep)
	c.startWorker(worker.Options{Slots: 3, Catalog: problem.catalog(t)})
	eventually(t, "all runs have started", func() bool { return problem.started.Load() == 3 })

	admin := c.joinFile("admin.join")
	wrongToken, wrongCertificate := admin, admin
	wrongToken.Token += "x"
	wrongCertificate.Certificate = startCluster(t, coordinator.Options{}).joinFile("admin.join").Certificate
	for name, test := range map[string]struct {
		dial    func() (*grpc.ClientConn, error)
		want    codes.Code
		allowed string
	}{
		"missing token": {func() (*grpc.ClientConn, error) {
			return grpc.NewClient(admin.Address, grpc.WithTransportCredentials(admin.Security()), grpc.WithNoProxy())
		}, codes.Unauthenticated, "health"},
		"wrong token":       {dialer(wrongToken), codes.Unauthenticated, "health"},
		"wrong role":        {dialer(c.joinFile("worker.join")), codes.PermissionDenied, "health work reflection"},
		"wrong certificate": {dialer(wrongCertificate), codes.Unavailable, ""},
		"no TLS": {func() (*grpc.ClientConn, error) {
			return transport.Dial(admin.Address, insecure.NewCredentials(), admin.Token)
		}, codes.Unavailable, ""},
	} {
		conn, err := test.dial()
		check(t, err)
		for call, got := range tryEverything(t, conn) {
			want := test.want
			if strings.Contains(test.allowed, call) {
				want = codes.OK
			}
			if got != want {
				t.Errorf("%s: %s got %v, want %v", name, call, got, want)
			}
		}
	}
	_, err := c.client.Submit(patience(t), &v1.SubmitRequest{Text: make([]byte, transport.MaxRequestBytes+1)})
	if err == nil || !strings.Contains(err.Error(), "larger than max") {
		t.Errorf("an oversized sweep got %v", err)
	}
	wantWorkerRefused(t, wrongToken, "copy its join file again")
	wantWorkerRefused(t, wrongCertificate, "certificate is not the one in the join file")

	release()
	c.wantEnd(3, 0)
	c.wantSameAsRun(t.TempDir(), ownSweep)
	if log := c.log.String(); strings.Contains(log, admin.Token) || strings.Contains(log, c.joinFile("worker.join").Token) || !strings.Contains(log, "call refused") {
		t.Errorf("the log shows a token, or no refusal:\n%s", log)
	}
}

func wantWorkerRefused(t *testing.T, file join.File, advice string) {
	t.Helper()
	if err := newWorker(t, worker.Options{UntilDone: true}).Work(patience(t), dialer(file)); err == nil || !strings.Contains(err.Error(), advice) {
		t.Errorf("the worker ended with %v, want %q", err, advice)
	}
}

func TestSecretsAreForTheOwnerAlone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no file modes")
	}
	t.Parallel()
	c := startCluster(t, coordinator.Options{})
	for _, name := range []string{"admin.join", "worker.join", "admin.token", "worker.token", "tls.pem"} {
		if info, err := os.Stat(c.path(name)); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s: %v, %v", name, info, err)
		}
	}
}

func TestHealthPortServesNothingElse(t *testing.T) {
	t.Parallel()
	c := startCluster(t, coordinator.Options{HealthListen: "127.0.0.1:0"})
	address := regexp.MustCompile(`health checks: address=(\S+)`).FindStringSubmatch(c.log.String())[1]
	conn, err := transport.Dial(address, insecure.NewCredentials(), c.joinFile("admin.join").Token)
	check(t, err)
	for call, got := range tryEverything(t, conn) {
		if (call == "health") != (got == codes.OK) {
			t.Errorf("%s got %v", call, got)
		}
	}
}

func writeTemporary(t *testing.T, data []byte) string {
	path := filepath.Join(t.TempDir(), "secret")
	check(t, os.WriteFile(path, data, 0o440))
	return path
}

// issuedCertificate returns the files of a chain of two, and of its key.
func issuedCertificate(t *testing.T, expires time.Time, names ...string) (chainFile, keyFile string) {
	issuerKey, issuerErr := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	key, keyErr := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	check(t, errors.Join(issuerErr, keyErr))
	issuer := &x509.Certificate{IsCA: true, BasicConstraintsValid: true, KeyUsage: x509.KeyUsageCertSign, NotAfter: expires}
	issuer.Subject.CommonName = "test issuer"
	top, topErr := x509.CreateCertificate(rand.Reader, issuer, issuer, issuerKey.Public(), issuerKey)
	leaf, leafErr := x509.CreateCertificate(rand.Reader, &x509.Certificate{DNSNames: names, NotAfter: expires}, issuer, key.Public(), issuerKey)
	secret, secretErr := x509.MarshalECPrivateKey(key)
	check(t, errors.Join(topErr, leafErr, secretErr))
	encode := func(kind string, data []byte) []byte { return pem.EncodeToMemory(&pem.Block{Type: kind, Bytes: data}) }
	return writeTemporary(t, append(encode("CERTIFICATE", leaf), encode("CERTIFICATE", top)...)), writeTemporary(t, encode("EC PRIVATE KEY", secret))
}

func TestOwnCertificateTokensAndAddress(t *testing.T) {
	t.Parallel()
	options := coordinator.Options{
		WorkerTokenFile: writeTemporary(t, []byte("\ufeffthe-workers-own-token\r\n")),
		AdminTokenFile:  writeTemporary(t, []byte("the-admins-own-token")),
		Advertise:       "head.invalid",
	}
	options.CertificateFile, options.KeyFile = issuedCertificate(t, time.Now().Add(time.Hour), "*.lab.invalid")
	c := startCluster(t, options)
	file := c.joinFile("worker.join")
	port, advertised := strings.CutPrefix(file.Address, "head.invalid:")
	if !advertised || file.Token != "the-workers-own-token" {
		t.Fatalf("worker.join has the address %s and the token %q", file.Address, file.Token)
	}
	c.client.Address = "127.0.0.1:" + port
	c.submit(ownSweep)
	check(t, newWorker(t, worker.Options{UntilDone: true, Catalog: new(line).catalog(t)}).Join(patience(t), c.path("worker.join"), c.client.Address))
	c.wantEnd(3, 0)
}

func TestUnusableCredentialsAreRefused(t *testing.T) {
	t.Parallel()
	token := writeTemporary(t, []byte("one-token-for-both-roles"))
	expired, expiredKey := issuedCertificate(t, time.Now().Add(-time.Hour), "head.invalid")
	nameless, namelessKey := issuedCertificate(t, time.Now().Add(time.Hour))
	for want, options := range map[string]coordinator.Options{
		"must differ":       {WorkerTokenFile: token, AdminTokenFile: token},
		"16 to 1,024":       {AdminTokenFile: writeTemporary(t, []byte("short"))},
		"go together":       {CertificateFile: expired},
		"expired on":        {CertificateFile: expired, KeyFile: expiredKey},
		"no subjectAltName": {CertificateFile: nameless, KeyFile: namelessKey},
		"does not match":    {CertificateFile: nameless, KeyFile: expiredKey},
	} {
		if err := coordinator.Serve(patience(t), newCluster(t, options).options); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func dialer(file join.File) func() (*grpc.ClientConn, error) {
	return func() (*grpc.ClientConn, error) { return file.Dial() }
}
