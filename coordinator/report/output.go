package report

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
)

// outputFolder is a folder that one report or export is being written into.
type outputFolder struct {
	dir string

	mu sync.Mutex
	// fresh has the files that were written, by their paths within the folder, and
	// held those that could not be replaced or removed.
	fresh map[string]bool
	held  map[string]error
}

func newOutputFolder(dir string) *outputFolder {
	return &outputFolder{dir: dir, fresh: map[string]bool{}, held: map[string]error{}}
}

// write replaces a file only once all of its content is written. If the earlier file
// will not give way, that is left for heldError, so that it does not cost the others.
func (o *outputFolder) write(name string, content func(io.Writer) error) error {
	path := filepath.Join(o.dir, name)
	draft, err := writeDraft(filepath.Dir(path), content)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	// A file that cannot be read may be the user's.
	if err = checkReadable(path); err == nil {
		err = os.Rename(draft, path)
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if err != nil {
		o.held[name] = fmt.Errorf("writing %s: %w", path, cmp.Or(errors.Unwrap(err), err))
		return os.Remove(draft)
	}
	o.fresh[name] = true
	return nil
}

func (o *outputFolder) writeBytes(name string, data []byte) error {
	return o.write(name, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (o *outputFolder) isHeld(name string) bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.held[name] != nil
}

// heldError names the files that are out of date because they could not be replaced or removed.
func (o *outputFolder) heldError() error {
	var items []string
	for _, name := range slices.Sorted(maps.Keys(o.held)) {
		items = append(items, o.held[name].Error())
	}
	switch len(items) {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s; that file is out of date, so close any program that has it open, such as Excel, and repeat the command", items[0])
	}
	return fmt.Errorf("%s; those files are out of date, so close any program that has them open, such as Excel, and repeat the command", phrase.List(items))
}

// checkReadable returns nil too if there is no regular file at the path.
func checkReadable(path string) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		return file.Close()
	}
	return nil
}

// writeDraft writes a hidden file in dir, and returns its path.
func writeDraft(dir string, content func(io.Writer) error) (string, error) {
	const bufferSize = 64 << 10
	draft := filepath.Join(dir, ".draft-"+rand.Text())
	file, err := os.OpenFile(draft, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return "", errors.Unwrap(err)
	}
	buffered := bufio.NewWriterSize(file, bufferSize)
	if err = content(buffered); err == nil {
		err = buffered.Flush()
	}
	if err = errors.Join(err, file.Close()); err != nil {
		return "", errors.Join(err, os.Remove(draft))
	}
	return draft, nil
}
