// Package join reads and writes join files, which hold all that is needed to
// reach a coordinator.
package join

import (
	"bytes"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"encoding/pem"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
	"github.com/paretogrid/paretogrid/internal/wire/transport"
)

const (
	// Version is the format of the files that this release writes.
	Version = 1
	// DefaultPort is used where an address has none.
	DefaultPort = "7437"

	maxBytes = 1 << 20
)

// File is a join file.
type File struct {
	Version int    `json:"version"`
	Address string `json:"address"`
	// ServerName is what the certificate must be for, whatever the address.
	ServerName string `json:"serverName"`
	// Certificate is the only one to trust, as PEM.
	Certificate string `json:"certificate"`
	Token       string `json:"token"`
}

// Read reads and checks a join file. If there is none, the error wraps
// fs.ErrNotExist. No error quotes the file, which holds a secret.
func Read(path string) (File, error) {
	text, err := ReadSecret(path)
	if err != nil {
		return File{}, err
	}
	var file File
	if json.Unmarshal(text, &file) != nil || file.Version < 1 {
		return File{}, badinput.Errorf("%s is not a join file: copy worker.join or admin.join from the coordinator's data folder", path)
	}
	if err := file.check(); err != nil {
		return File{}, badinput.Errorf("join file %s: %w", path, err)
	}
	return file, nil
}

func (f File) check() error {
	switch {
	case f.Version > Version:
		return fmt.Errorf("it has version %d, and this paretogrid knows versions up to %d: use a newer release", f.Version, Version)
	case f.ServerName == "":
		return errors.New(`"serverName" is missing`)
	case !x509.NewCertPool().AppendCertsFromPEM([]byte(f.Certificate)):
		return errors.New(`"certificate" is not a PEM certificate`)
	}
	return CheckToken(f.Token)
}

// CheckToken refuses a token that is easy to guess or cannot travel in a header.
func CheckToken(token string) error {
	if len(token) < 16 || len(token) > 1024 || strings.ContainsFunc(token, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return errors.New("a token is 16 to 1,024 ASCII characters without spaces")
	}
	return nil
}

// Dial returns a connection to the coordinator of a join file. Unless address
// is empty, it takes the place of the file's.
func Dial(path, address string, extra ...grpc.DialOption) (*grpc.ClientConn, error) {
	file, err := Read(path)
	if err != nil {
		return nil, err
	}
	if address != "" {
		file.Address = address
	}
	return file.Dial(extra...)
}

// Dial returns a connection to the file's coordinator.
func (f File) Dial(extra ...grpc.DialOption) (*grpc.ClientConn, error) {
	address, err := WithPort(f.Address, DefaultPort)
	if err != nil {
		return nil, err
	}
	return transport.Dial(address, f.Security(), f.Token, extra...)
}

// Security trusts the file's certificate and no other.
func (f File) Security() credentials.TransportCredentials {
	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM([]byte(f.Certificate))
	return credentials.NewTLS(&tls.Config{RootCAs: roots, ServerName: f.ServerName, MinVersion: tls.VersionTLS12, Time: f.now})
}

// now is never before the trusted certificate was made. It exists, so a clock that says otherwise is behind.
func (f File) now() time.Time {
	now := time.Now()
	if block, _ := pem.Decode([]byte(f.Certificate)); block != nil {
		if trusted, err := x509.ParseCertificate(block.Bytes); err == nil && now.Before(trusted.NotBefore) {
			return trusted.NotBefore
		}
	}
	return now
}

// WithPort checks a HOST or HOST:PORT, and gives it port if it has none.
func WithPort(address, port string) (string, error) {
	host, given, err := net.SplitHostPort(address)
	if err != nil {
		host, given = strings.Trim(address, "[]"), port
	}
	if _, err := strconv.ParseUint(given, 10, 16); err != nil || address == "" || strings.ContainsAny(host, "/ ") {
		return "", badinput.Errorf("the address %q is not HOST or HOST:PORT", address)
	}
	return net.JoinHostPort(host, given), nil
}

// Write saves the file so that only its owner can read it.
func (f File) Write(path string) error {
	text, err := json.MarshalIndent(f, "", "  ")
	if err != nil {
		return err
	}
	return WriteSecret(path, append(text, '\n'))
}

// ReadSecret reads a small text file, however it was saved, without the space around it.
func ReadSecret(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, badinput.Wrap(err)
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxBytes+1))
	if err != nil {
		return nil, badinput.Wrap(err)
	}
	decoded, err := textfile.Decode(path, data)
	if err != nil || len(data) > maxBytes {
		return nil, badinput.Errorf("%s is not a text file of at most 1 MiB", path)
	}
	return bytes.TrimSpace([]byte(decoded.Text)), nil
}

// WriteSecret replaces a file at once, with mode 0600, so that no reader sees half of it.
func WriteSecret(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-")
	if err != nil {
		return err
	}
	defer os.Remove(file.Name())
	_, err = file.Write(data)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return os.Rename(file.Name(), path)
}
