//go:build linux

package main

import (
	"bufio"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"strconv"
	"strings"
	"time"
)

const (
	// simulateWord, as the first argument, makes this program the simulator.
	simulateWord = "simulate"
	// One in failingOneIn designs always fails.
	failingOneIn = 40
	// lineBytes is the size of a design in the log.
	lineBytes = dimension * 17
	// While the file named LOG.hold is there, the log may have only as many lines as it says.
	// A simulator that waits for it to go makes LOG.held.
	holdSuffix, heldSuffix = ".hold", ".held"
)

// program is the simulator's code, and how a sweep refers to it.
type program struct {
	// edits counts the changes to its code, each of which changes every value.
	edits int
	// named is set if it names a fingerprint, and versionless if that stands in for the sweep's version.
	named, versionless bool
}

// fingerprintStart is unlike any other text in a store.
const fingerprintStart = "revision-"

func (p program) fingerprint() string { return fmt.Sprint(fingerprintStart, p.edits) }

// flag gives the program to a command.
func (p program) flag(log string) (string, error) {
	self, err := os.Executable()
	return fmt.Sprintf("--problem=%s='%s' %s %s %d %t", problemName, self, simulateWord, log, p.edits, p.named), err
}

// design is the variables as the simulator gets them: the bits of each, in hex.
type design string

func (d design) fails() bool { return crc32.ChecksumIEEE([]byte(d))%failingOneIn == 0 }

func (d design) bits() (bits []uint64) {
	for word := range strings.FieldsSeq(string(d)) {
		value, _ := strconv.ParseUint(word, 16, 64) // The protocol allows nothing else.
		bits = append(bits, value)
	}
	return bits
}

// objective is in [0, 1), and has so many digits that no two designs share it.
func (d design) objective(i, edits int) float64 {
	mixed := uint64(edits<<8 + i + 1)
	for _, bits := range d.bits() {
		mixed = (mixed ^ bits) * 0x9e3779b97f4a7c15
		mixed ^= mixed >> 29
	}
	return float64(mixed>>11) / (1 << 53)
}

// simulateIfAsked does not return if this process was started as the simulator.
func simulateIfAsked() {
	if len(os.Args) != 5 || os.Args[1] != simulateWord {
		return
	}
	edits, err := strconv.Atoi(os.Args[3])
	if err == nil {
		err = program{edits: edits, named: os.Args[4] == "true"}.simulate(os.Args[2])
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// simulate logs each design before it answers.
func (p program) simulate(logPath string) error {
	log, err := os.OpenFile(logPath, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	if p.named {
		fmt.Println("@paretogrid+ fingerprint", p.fingerprint())
	}
	fmt.Println("@paretogrid hello 1", problemName, "1")
	objectives := 0
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		words := strings.SplitN(requests.Text(), " ", 3)
		if words[0] == "open" {
			if objectives, err = strconv.Atoi(words[1]); err != nil {
				return err
			}
			fmt.Println("@paretogrid ready", objectives, dimension, "hex")
			continue
		}
		d := design(words[2])
		if err := awaitRelease(log); err != nil {
			return err
		}
		if _, err := fmt.Fprintln(log, d); err != nil {
			return err
		}
		answer := words[1]
		for i := range objectives {
			answer += fmt.Sprint(" ", d.objective(i, p.edits))
		}
		if d.fails() {
			answer = "error no mesh"
		}
		fmt.Println("@paretogrid", answer)
	}
	return nil
}

func awaitRelease(log *os.File) error {
	for ; ; time.Sleep(10 * time.Millisecond) {
		text, err := os.ReadFile(log.Name() + holdSuffix)
		if errors.Is(err, fs.ErrNotExist) {
			return nil
		}
		most, errNumber := strconv.Atoi(string(text))
		file, errStat := log.Stat()
		if err := errors.Join(err, errNumber, errStat); err != nil || int(file.Size())/lineBytes < most {
			return err
		}
		if err := os.WriteFile(log.Name()+heldSuffix, nil, 0o600); err != nil {
			return err
		}
	}
}

// readLog returns the designs that simulators were asked for.
func readLog(path string) (designs []design, err error) {
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	for line := range strings.Lines(string(text)) {
		if len(line) == lineBytes {
			designs = append(designs, design(line[:lineBytes-1]))
		}
	}
	return designs, err
}
