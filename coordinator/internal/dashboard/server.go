package dashboard

import (
	"crypto/tls"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/textfile"
)

const (
	minPasswordRunes = 12
	maxPasswordBytes = 1024
)

// Config says what a dashboard shows, and to whom.
type Config struct {
	// Address is "host:port". A port alone, with or without a colon, is on loopback.
	Address string
	Source  Source
	// Live may be nil; then only stored runs are drawn.
	Live *Live
	// PasswordFile holds the password. It is required off loopback.
	PasswordFile string
	// TLS, if set, makes a dashboard with a password speak HTTPS. One without
	// answers only to loopback names, which a certificate seldom has.
	TLS *tls.Config
}

// Server is a dashboard that is being served.
type Server struct {
	http *http.Server
	url  string
}

// Listen starts to serve a dashboard.
func Listen(config Config) (*Server, error) {
	address, err := resolve(config.Address)
	if err != nil {
		return nil, badinput.Errorf("dashboard address %q is not PORT or HOST:PORT: %w", config.Address, err)
	}
	password, err := readPassword(config.PasswordFile)
	if err != nil {
		return nil, badinput.Errorf("dashboard password file: %w", err)
	}
	if password == "" && !address.IP.IsLoopback() {
		return nil, badinput.Errorf("a dashboard on %s can be reached from other machines, so it needs --dashboard-password-file; "+
			"for this machine alone, give just a port", config.Address)
	}
	listener, err := net.Listen("tcp", address.String())
	if err != nil {
		return nil, badinput.Errorf("dashboard: %w", err)
	}
	scheme := "http"
	if config.TLS != nil && password != "" {
		scheme = "https"
		listener = tls.NewListener(listener, config.TLS)
	}
	server := &http.Server{
		Handler:        newHandler(config.Source, config.Live, password),
		ReadTimeout:    10 * time.Second,
		WriteTimeout:   time.Minute,
		MaxHeaderBytes: 64 << 10,
		// A stranger's failed handshakes are not worth a line in the coordinator's log.
		ErrorLog: log.New(io.Discard, "", 0),
	}
	go func() { _ = server.Serve(listener) }() // It returns when the server is closed.
	return &Server{server, scheme + "://" + listener.Addr().String() + "/"}, nil
}

// URL is where a browser finds the dashboard. It holds no secret.
func (s *Server) URL() string { return s.url }

// Close stops the dashboard at once.
func (s *Server) Close() error { return s.http.Close() }

func resolve(address string) (*net.TCPAddr, error) {
	if !strings.Contains(address, ":") {
		address = ":" + address
	}
	if strings.HasPrefix(address, ":") {
		address = "127.0.0.1" + address
	}
	return net.ResolveTCPAddr("tcp", address)
}

// readPassword returns "" for no file. Its errors never quote the content.
func readPassword(path string) (string, error) {
	if path == "" {
		return "", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxPasswordBytes+1))
	if err != nil {
		return "", err
	}
	if len(data) > maxPasswordBytes {
		return "", fmt.Errorf("%s is longer than %d bytes", path, maxPasswordBytes)
	}
	text, err := textfile.Decode(path, data)
	if err != nil {
		return "", fmt.Errorf("%s is not text", path)
	}
	password := strings.TrimSpace(text.Text)
	if utf8.RuneCountInString(password) < minPasswordRunes || strings.ContainsFunc(password, unicode.IsControl) {
		return "", fmt.Errorf("%s must hold one line of at least %d characters", path, minPasswordRunes)
	}
	return password, nil
}
