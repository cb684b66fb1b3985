package join

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"strings"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/health"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"

	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

// issue returns a certificate that is valid for an hour, from a time relative to now. Without an issuer it signs itself.
func issue(t *testing.T, from time.Duration, issuer *tls.Certificate) *tls.Certificate {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	template := &x509.Certificate{
		DNSNames: []string{"paretogrid"}, NotBefore: time.Now().Add(from), NotAfter: time.Now().Add(from + time.Hour),
		IsCA: issuer == nil, BasicConstraintsValid: true,
	}
	template.Subject.CommonName = rand.Text()
	if issuer == nil {
		issuer = &tls.Certificate{Leaf: template, PrivateKey: key}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, issuer.Leaf, key.Public(), issuer.PrivateKey)
	if err != nil {
		t.Fatal(err)
	}
	leaf, err := x509.ParseCertificate(der)
	if err != nil {
		t.Fatal(err)
	}
	return &tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key, Leaf: leaf}
}

func reach(t *testing.T, served, trusted *tls.Certificate) error {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	server := grpc.NewServer(grpc.Creds(credentials.NewServerTLSFromCert(served)))
	healthv1.RegisterHealthServer(server, health.NewServer())
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()
	conn, err := File{
		Address: listener.Addr().String(), ServerName: "paretogrid",
		Certificate: string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: trusted.Leaf.Raw})),
	}.Dial()
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	_, err = healthv1.NewHealthClient(conn).Check(t.Context(), &healthv1.HealthCheckRequest{})
	return err
}

func TestClocksMayDiffer(t *testing.T) {
	// It is issued first, since one that starts a second after the trusted one is only too early.
	stranger := issue(t, 10*time.Minute, nil)
	early, expired, authority := issue(t, 10*time.Minute, nil), issue(t, -2*time.Hour, nil), issue(t, -time.Minute, nil)
	if err := reach(t, early, early); err != nil {
		t.Errorf("a certificate from a clock that is ahead: %v", err)
	}
	if err := reach(t, stranger, early); !transport.WrongCertificate(err) {
		t.Errorf("a stranger's certificate: %v", err)
	}
	if err := reach(t, expired, expired); !transport.WrongCertificate(err) || !strings.Contains(transport.Explain(err), "has expired, by this machine's clock") {
		t.Errorf("an expired certificate: %v", transport.Explain(err))
	}
	// This one is worth waiting for.
	if err := reach(t, issue(t, 10*time.Minute, authority), authority); err == nil || transport.WrongCertificate(err) ||
		!strings.Contains(transport.Explain(err), "clock is behind") {
		t.Errorf("a renewed certificate from a clock that is ahead: %v", transport.Explain(err))
	}
}
