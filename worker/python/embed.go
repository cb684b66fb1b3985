// Package python carries the Python helper in the binary, so that the programs
// which a worker starts can import it with nothing installed.
package python

import "embed"

// Files has the folder paretogrid.
//
//go:embed paretogrid/*.py paretogrid/py.typed
var Files embed.FS
