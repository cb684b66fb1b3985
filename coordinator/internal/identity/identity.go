// Package identity gives a coordinator its certificate and tokens: the user's,
// or else its own, which it makes once and keeps in its data folder.
package identity

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"io/fs"
	"net"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/wire/join"
)

// ownName is what a coordinator's own certificate is for. It is no host's name,
// so the certificate holds wherever the coordinator moves.
const ownName = "paretogrid"

// Files names what the user brings. Each may be empty.
type Files struct {
	Certificate, Key, WorkerToken, AdminToken string
}

// Identity is what a coordinator proves itself with, and what it asks of others.
type Identity struct {
	TLS                     *tls.Config
	WorkerToken, AdminToken string
}

// Load reads the given files, and makes or reads the rest in dir.
func Load(dir string, files Files) (Identity, error) {
	certificate, err := loadCertificate(dir, files)
	if err != nil {
		return Identity{}, err
	}
	id := Identity{TLS: &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}}
	if id.WorkerToken, err = loadToken(files.WorkerToken, filepath.Join(dir, "worker.token")); err != nil {
		return Identity{}, err
	}
	if id.AdminToken, err = loadToken(files.AdminToken, filepath.Join(dir, "admin.token")); err != nil {
		return Identity{}, err
	}
	if id.WorkerToken == id.AdminToken {
		return Identity{}, badinput.Errorf("the worker token and the admin token must differ")
	}
	return id, nil
}

// JoinFile returns the join file for an address and one of the tokens.
func (id Identity) JoinFile(address, token string) join.File {
	certificate := id.TLS.Certificates[0]
	// Trusting the top of the chain lets copies outlive a renewal by the same issuer.
	top := certificate.Certificate[len(certificate.Certificate)-1]
	host, _, _ := net.SplitHostPort(address)
	return join.File{
		Version: join.Version, Address: address, Token: token,
		ServerName:  serverName(certificate.Leaf, host),
		Certificate: string(pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: top})),
	}
}

// serverName returns a name that the certificate is valid for, or "".
func serverName(leaf *x509.Certificate, host string) string {
	names := []string{ownName, host}
	for _, name := range leaf.DNSNames {
		names = append(names, strings.Replace(name, "*", ownName, 1))
	}
	for _, address := range leaf.IPAddresses {
		names = append(names, address.String())
	}
	for _, name := range names {
		if leaf.VerifyHostname(name) == nil {
			return name
		}
	}
	return ""
}

func loadToken(given, own string) (string, error) {
	if given == "" {
		given = own
		if err := makeOnce(own, func() ([]byte, error) { return []byte(rand.Text() + "\n"), nil }); err != nil {
			return "", err
		}
	}
	token, err := join.ReadSecret(given)
	if err != nil {
		return "", err
	}
	if err := join.CheckToken(string(token)); err != nil {
		return "", badinput.Errorf("%s: %w", given, err)
	}
	return string(token), nil
}

func loadCertificate(dir string, files Files) (tls.Certificate, error) {
	if (files.Certificate == "") != (files.Key == "") {
		return tls.Certificate{}, badinput.Errorf("--tls-cert and --tls-key go together")
	}
	if files.Certificate == "" {
		// One file, so that a crash cannot leave a key without its certificate.
		own := filepath.Join(dir, "tls.pem")
		if err := makeOnce(own, newCertificate); err != nil {
			return tls.Certificate{}, err
		}
		files.Certificate, files.Key = own, own
	}
	chain, chainErr := join.ReadSecret(files.Certificate)
	key, keyErr := join.ReadSecret(files.Key)
	if err := errors.Join(chainErr, keyErr); err != nil {
		return tls.Certificate{}, err
	}
	pair, err := tls.X509KeyPair(chain, key)
	switch {
	case err != nil:
		return pair, badinput.Errorf("certificate %s with key %s: %w", files.Certificate, files.Key, err)
	case serverName(pair.Leaf, "") == "":
		return pair, badinput.Errorf("certificate %s has no subjectAltName, so no client can check it", files.Certificate)
	case time.Now().After(pair.Leaf.NotAfter):
		return pair, badinput.Errorf("certificate %s expired on %s", files.Certificate, pair.Leaf.NotAfter.Format(time.DateOnly))
	}
	return pair, nil
}

func makeOnce(path string, generate func() ([]byte, error)) error {
	if _, err := os.Stat(path); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	data, err := generate()
	if err != nil {
		return err
	}
	return join.WriteSecret(path, data)
}

// newCertificate returns a self-signed certificate and its key, as PEM.
func newCertificate() ([]byte, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:  pkix.Name{CommonName: ownName},
		DNSNames: []string{ownName},
		// Clients pin it, so dates would add nothing but trouble with wrong clocks.
		NotBefore:   time.Unix(0, 0),
		NotAfter:    time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	secret, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return nil, err
	}
	text := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate})
	return append(text, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: secret})...), nil
}
