//go:build linux

// Command instructions counts the arm64 instructions of a run with the NEON
// kernels and without. It needs Debian's qemu-user, whose log it reads.
// Arguments name variants to count besides moead; each takes some minutes.
package main

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"syscall"

	"github.com/paretogrid/paretogrid/internal/dev/rig"
)

func main() {
	rig.Main(os.Args[0], func(_ context.Context, folder *rig.Rig) error {
		for _, tags := range []string{"neon", "noasm"} {
			build := []string{"go", "build", "-tags", tags, "-o", folder.Path(tags), "./benchmarks/cmd/instructions/search"}
			if _, _, err := (rig.Command{Args: build, Env: []string{"GOARCH=arm64"}, Dir: rig.Root()}).Run(); err != nil {
				return err
			}
		}
		if err := syscall.Mkfifo(folder.Path("log"), 0o600); err != nil {
			return err
		}
		var targets rig.Targets
		for _, variant := range append([]string{"moead"}, os.Args[1:]...) {
			neon, neonResult, neonErr := count(folder, "neon", variant)
			plain, plainResult, plainErr := count(folder, "noasm", variant)
			if err := errors.Join(neonErr, plainErr); err != nil {
				return err
			}
			if neonResult != plainResult {
				return fmt.Errorf("%s gives %s with NEON and %s without", variant, neonResult, plainResult)
			}
			fmt.Printf("       %s: %d instructions with NEON, %d without\n", variant, neon, plain)
			targets.AtMost("share of the pure-Go instructions, "+variant, float64(neon)/float64(plain), 0.5)
		}
		return targets.Err()
	})
}

func count(folder *rig.Rig, build, variant string) (instructions int, result string, err error) {
	// Opened for writing too, the pipe does not wait for an emulator that failed to start.
	held, err := os.OpenFile(folder.Path("log"), os.O_RDWR, 0)
	if err != nil {
		return 0, "", err
	}
	defer held.Close()
	log, err := os.Open(held.Name())
	if err != nil {
		return 0, "", err
	}
	defer log.Close()
	total := make(chan int)
	go func() { total <- sumBlocks(log) }()
	// Without chaining, the emulator logs every block that it runs.
	args := []string{"qemu-aarch64", "-d", "in_asm,exec,nochain", "-D", log.Name(), folder.Path(build), variant}
	output, _, err := rig.Command{Args: args, Env: []string{"GOMAXPROCS=1", "GOGC=off", "GODEBUG=asyncpreemptoff=1"}}.Run()
	held.Close()
	return <-total, string(output), err
}

// sumBlocks reads the log. A block is listed once, as "IN:" and a line "0xADDRESS: ..."
// for each instruction. Each time that it runs, a line "Trace ... [FLAGS/ADDRESS/..." follows.
func sumBlocks(log io.Reader) (instructions int) {
	lengths, block := map[string]int{}, ""
	for lines := bufio.NewScanner(bufio.NewReaderSize(log, 1<<16)); lines.Scan(); {
		switch line := lines.Bytes(); {
		case bytes.HasPrefix(line, []byte("Trace")):
			_, rest, _ := bytes.Cut(line, []byte("/"))
			address, _, _ := bytes.Cut(rest, []byte("/"))
			instructions += lengths[string(bytes.TrimLeft(address, "0"))]
		case bytes.HasPrefix(line, []byte("IN:")):
			block = ""
		case bytes.HasPrefix(line, []byte("0x")):
			if block == "" {
				address, _, _ := bytes.Cut(line, []byte(":"))
				block = string(bytes.TrimLeft(address, "0x"))
				lengths[block] = 0
			}
			lengths[block]++
		}
	}
	return instructions
}
