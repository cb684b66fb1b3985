package evaluator

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"github.com/paretogrid/paretogrid/worker/python"
)

// environment is the worker's, with the Python helper last on PYTHONPATH. A copy
// beside the program, or on the user's own PYTHONPATH, still comes first.
func environment() []string {
	folder := helper.place()
	if folder == "" {
		return os.Environ() // The program may not be Python at all, and Python's own error is clear.
	}
	if own := os.Getenv("PYTHONPATH"); own != "" {
		folder = own + string(os.PathListSeparator) + folder
	}
	return append(os.Environ(), "PYTHONPATH="+folder)
}

// helperCopy is where this process has the helper's files.
type helperCopy struct {
	mutex  sync.Mutex
	folder string
}

var helper helperCopy

// place returns a folder that holds the helper, or "" if none can be written. It
// looks each time, since caches and temporary folders get cleaned under a worker.
func (h *helperCopy) place() string {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.folder != "" && holdsHelper(h.folder) {
		return h.folder
	}
	if cache, err := os.UserCacheDir(); err == nil {
		h.folder = filepath.Join(cache, "paretogrid", "python-"+helperDigest())
		if holdsHelper(h.folder) || publishHelper(h.folder) {
			return h.folder
		}
	}
	// Containers often have no home. A fixed name in a shared folder could be another user's.
	var err error
	if h.folder, err = os.MkdirTemp("", "paretogrid-python-"); err != nil || os.CopyFS(h.folder, python.Files) != nil {
		h.folder = ""
	}
	return h.folder
}

// publishHelper makes the folder appear whole, as other workers may share it.
func publishHelper(folder string) bool {
	if os.MkdirAll(filepath.Dir(folder), 0o700) != nil {
		return false
	}
	partial, err := os.MkdirTemp(filepath.Dir(folder), "partial-")
	if err != nil {
		return false
	}
	defer os.RemoveAll(partial)
	if os.CopyFS(partial, python.Files) == nil {
		_ = os.Rename(partial, folder) // Another worker may have been quicker.
	}
	return holdsHelper(folder)
}

func holdsHelper(folder string) bool {
	for name, want := range eachHelperFile {
		if got, err := os.ReadFile(filepath.Join(folder, name)); err != nil || string(got) != want {
			return false
		}
	}
	return true
}

func helperDigest() string {
	hash := sha256.New()
	for name, text := range eachHelperFile {
		fmt.Fprintf(hash, "%q %q\n", name, text)
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

func eachHelperFile(yield func(name, text string) bool) {
	names, _ := fs.Glob(python.Files, "paretogrid/*") // Embedded files cannot fail to be read.
	for _, name := range names {
		text, _ := python.Files.ReadFile(name)
		if !yield(name, string(text)) {
			return
		}
	}
}
