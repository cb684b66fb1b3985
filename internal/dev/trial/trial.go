// Package trial runs whole paretogrid processes in a scratch folder, for the
// commands beside it.
package trial

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/paretogrid/paretogrid/internal/dev/checkout"
)

// Folder is a scratch folder that holds the default build.
type Folder struct {
	dir string
	// Binary is the path of the default build.
	Binary string
}

// Main runs a command's checks, removes their folder, and exits 1 if they failed.
func Main(checks func(*Folder) error) {
	log.SetFlags(0)
	dir, err := os.MkdirTemp("", "paretogrid-")
	if err != nil {
		log.Fatal(err)
	}
	folder := &Folder{dir, filepath.Join(dir, "paretogrid")}
	if err = checkout.Build(folder.Binary, ""); err == nil {
		err = checks(folder)
	}
	if err := errors.Join(err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
}

// Path returns the path of a name in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.dir, name) }

// Command is a program, its arguments and additions to its environment.
type Command struct {
	Args, Env []string
	Stdin     string
}

// Run waits for the command. Its error quotes the command's stderr.
func (c Command) Run() (stdout []byte, state *os.ProcessState, err error) {
	var stderr bytes.Buffer
	process := exec.Command(c.Args[0], c.Args[1:]...)
	process.Env, process.Stdin, process.Stderr = append(os.Environ(), c.Env...), strings.NewReader(c.Stdin), &stderr
	if stdout, err = process.Output(); err != nil {
		return nil, nil, fmt.Errorf("%s: %w\n%s", strings.Join(c.Args, " "), err, &stderr)
	}
	return stdout, process.ProcessState, nil
}

// Targets prints measured figures beside their targets, and remembers misses.
type Targets struct{ missed []string }

// AtLeast checks a figure that should be high.
func (t *Targets) AtLeast(name string, got, target float64) {
	t.check(name, got, "at least", target, got >= target)
}

// AtMost checks a figure that should be low.
func (t *Targets) AtMost(name string, got, target float64) {
	t.check(name, got, "at most", target, got <= target)
}

func (t *Targets) check(name string, got float64, relation string, target float64, met bool) {
	verdict := "met"
	if !met {
		verdict = "MISSED"
		t.missed = append(t.missed, name)
	}
	fmt.Printf("%-6s %s: %.3g (target: %s %g)\n", verdict, name, got, relation, target)
}

// Err names the targets that were missed, if any.
func (t *Targets) Err() error {
	if len(t.missed) == 0 {
		return nil
	}
	return fmt.Errorf("missed: %s", strings.Join(t.missed, "; "))
}
