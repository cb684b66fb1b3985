// Command samebits runs some small sweeps on every kind of build and processor,
// and fails unless all give the same CSV files. It needs an amd64 Linux machine
// with Debian's qemu-user.
package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

// way is one way to build and start paretogrid.
type way struct {
	name, tags, buildEnv, runEnv string
	emulator                     []string
	slots                        string
}

var ways = []way{
	{name: "1 slot", slots: "1"},
	{name: "4 slots", slots: "4"},
	{name: "AVX-512 off", slots: "2", runEnv: "GODEBUG=cpu.avx512f=off"},
	{name: "FMA off", slots: "2", runEnv: "GODEBUG=cpu.fma=off"},
	{name: "-tags noasm", slots: "2", tags: "noasm"},
	{name: "GOAMD64=v3", slots: "2", buildEnv: "GOAMD64=v3"},
	{name: "GOAMD64=v3, -tags noasm", slots: "2", buildEnv: "GOAMD64=v3", tags: "noasm"},
	{name: "a processor without AVX-512", slots: "2", emulator: []string{"qemu-x86_64", "-cpu", "Haswell"}},
	{name: "arm64", slots: "2", buildEnv: "GOARCH=arm64", emulator: []string{"qemu-aarch64"}},
}

func main() {
	rig.Main("", func(_ context.Context, folder *rig.Rig) error {
		var first []byte
		var errs []error
		for _, w := range ways {
			got, err := w.results(folder)
			if err != nil {
				return err
			}
			if first == nil {
				first = got
			}
			if err := firstDifference(got, first); err != nil {
				errs = append(errs, fmt.Errorf("%s differs from %s: %w", w.name, ways[0].name, err))
				continue
			}
			fmt.Printf("same %d bytes: %s\n", len(got), w.name)
		}
		return errors.Join(errs...)
	})
}

// results returns the CSV files of all sweeps, one after another.
func (w way) results(folder *rig.Rig) (all []byte, err error) {
	binary, out := folder.Binary, folder.Path("results")
	if w.tags != "" || w.buildEnv != "" {
		binary = folder.Path("other-build")
		if err := rig.Build(binary, w.tags, w.buildEnv); err != nil {
			return nil, err
		}
	}
	for _, sweep := range sweeps() {
		if err := os.RemoveAll(out); err != nil {
			return nil, err
		}
		args := slices.Concat(w.emulator, []string{binary, "run", "-", "--out", out, "--tables-only", "--slots", w.slots})
		if _, _, err := (rig.Command{Args: args, Env: []string{w.runEnv}, Stdin: sweep}).Run(); err != nil {
			return nil, err
		}
		for _, name := range []string{"runs.csv", "comparisons.csv", "convergence.csv"} {
			text, err := os.ReadFile(filepath.Join(out, name))
			if err != nil {
				return nil, err
			}
			all = append(all, text...)
		}
	}
	return all, nil
}

func firstDifference(got, want []byte) error {
	gotLines, wantLines := bytes.Split(got, []byte("\n")), bytes.Split(want, []byte("\n"))
	for i := range min(len(gotLines), len(wantLines)) {
		if !bytes.Equal(gotLines[i], wantLines[i]) {
			return fmt.Errorf("\n  %s\nagainst\n  %s", gotLines[i], wantLines[i])
		}
	}
	if len(got) != len(want) {
		return fmt.Errorf("%d lines against %d", len(gotLines), len(wantLines))
	}
	return nil
}
