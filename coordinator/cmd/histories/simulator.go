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
func (d design) objective(i int) float64 {
	mixed := uint64(i + 1)
	for _, bits := range d.bits() {
		mixed = (mixed ^ bits) * 0x9e3779b97f4a7c15
		mixed ^= mixed >> 29
	}
	return float64(mixed>>11) / (1 << 53)
}

// simulateIfAsked does not return if this process was started as the simulator.
func simulateIfAsked() {
	if len(os.Args) != 3 || os.Args[1] != simulateWord {
		return
	}
	if err := simulate(os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

// simulate logs each design before it answers.
func simulate(logPath string) error {
	log, err := os.OpenFile(logPath, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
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
			answer += fmt.Sprint(" ", d.objective(i))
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
