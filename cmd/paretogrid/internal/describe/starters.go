package describe

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/spelling"
)

//go:embed starters/*/*.py starters/*/*.yaml
var starters embed.FS

// WritePython writes a working Python problem or algorithm and its sweep into the
// current folder, and says how to run them. It replaces no file.
func WritePython(kind string) (string, error) {
	kinds := []string{"algorithm", "problem"}
	found, ok := spelling.Find(kind, kinds)
	if !ok {
		return "", badinput.Errorf("%s", spelling.Unknown("--python", kind, kinds))
	}
	program := "my_" + found + ".py"
	for _, name := range []string{program, "sweep.yaml"} {
		if _, err := os.Lstat(name); !errors.Is(err, fs.ErrNotExist) {
			return "", badinput.Errorf("%s is here already, so nothing was written: move it, or start in another folder", name)
		}
	}
	files, err := fs.Sub(starters, "starters/"+found)
	if err == nil {
		err = os.CopyFS(".", files)
	}
	python := "python3"
	if runtime.GOOS == "windows" {
		python = "python"
	}
	return fmt.Sprintf("Wrote %s and sweep.yaml. To run them:\n\n  paretogrid run sweep.yaml --out results --%s \"my-%[2]s=%s %[1]s\"\n", program, found, python), err
}
