package cli

import (
	"io"

	"github.com/paretogrid/paretogrid/benchmarks"
)

// Option adds something of the user's own to the command line.
type Option func(*app) error

// app is what every command works with.
type app struct {
	catalog *benchmarks.Catalog
	stdin   io.Reader
	// Results go to stdout; progress, warnings and logs go to stderr.
	stdout, stderr io.Writer
	// encoding and sheet are the flags of every command that reads users' files.
	encoding, sheet string
	// driven is set if a program reads the messages.
	driven bool
}
