package evaluator

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unsafe"
)

// message is what an algorithm's program says in a run: "done", "weights", "log"
// with a name and a value, or "evaluate" or "report" with count solutions.
type message struct {
	verb  string
	count int
	name  string
	value float64
	// rows has the variables as little-endian doubles, and binary says that they came so.
	rows   []byte
	binary bool
	// block holds rows, unless they are in shared memory.
	block *[]byte
}

func (m message) row(i int) []byte {
	size := len(m.rows) / m.count
	return m.rows[i*size:][:size]
}

func (m message) release() {
	if m.block != nil {
		spareBlocks.Put(m.block)
	}
}

func (p *process) readMessage(dimension int) (message, error) {
	next, err := p.receive(nil)
	if err != nil {
		return message{}, err
	}
	verb, rest := cutWord(strings.TrimSpace(next.text))
	if verb == "log" || verb == "weights" {
		return p.readAddition(verb, rest)
	}
	countText, rest := cutWord(rest)
	count, err := strconv.Atoi(countText)
	form, offset := cutWord(rest)
	switch {
	case verb == "done":
		return message{verb: verb}, nil
	case verb == "error":
		return message{}, programSays(next.text)
	case verb != "evaluate" && verb != "report" || err != nil || count < 0:
		return message{}, unexpected(next.text)
	case count > maxNumbers/dimension:
		return message{}, fmt.Errorf("%d solutions of %d variables are past the limit of %d numbers at once", count, dimension, maxNumbers)
	case form == "shared":
		rows, err := p.sharedRows(offset, count*dimension*numberSize)
		return message{verb: verb, count: count, rows: rows, binary: true}, err
	case next.block == nil && rest != "":
		return message{}, unexpected(next.text)
	case next.block == nil:
		block, err := p.readDecimals(count * dimension)
		if err != nil {
			return message{}, err
		}
		return message{verb: verb, count: count, rows: *block, block: block}, nil
	case len(*next.block) != count*dimension*numberSize:
		return message{}, fmt.Errorf("%d solutions of %d variables are %d bytes, got %d", count, dimension, count*dimension*numberSize, len(*next.block))
	}
	return message{verb: verb, count: count, rows: *next.block, binary: true, block: next.block}, nil
}

// readAddition reads a message whose verb is the name of its ability.
func (p *process) readAddition(verb, rest string) (message, error) {
	if !p.can(verb) {
		return message{}, fmt.Errorf("a program that says %q must first name that ability, with %q before its greeting", verb, remarkMarker+"can "+verb)
	}
	if verb == "weights" {
		if rest != "" {
			return message{}, fmt.Errorf(`want nothing after "weights", got %.40q`, rest)
		}
		return message{verb: verb}, nil
	}
	number, name := cutWord(rest)
	value, err := strconv.ParseFloat(number, 64)
	switch {
	case err == nil || errors.Is(err, strconv.ErrRange):
	case otherNaN.MatchString(number):
		value = math.NaN()
	default:
		return message{}, fmt.Errorf(`want "log VALUE NAME", but %.40q is not a number`, number)
	}
	return message{verb: verb, name: name, value: value}, nil
}

func (p *process) sharedRows(offsetText string, size int) ([]byte, error) {
	offset, err := strconv.Atoi(offsetText)
	if err != nil || offset < 0 || offset > len(p.shared)-size {
		return nil, fmt.Errorf("%d bytes at the offset %.40q are not within the %d bytes of shared memory", size, offsetText, len(p.shared))
	}
	return p.shared[offset:][:size], nil
}

var littleEndian = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// copyRow copies a row. All checks look at the copy, since the program can still write to shared memory.
func copyRow(x []float64, row []byte) {
	if littleEndian {
		copy(bytesOf(x), row)
		return
	}
	for i := range x {
		x[i] = math.Float64frombits(binary.LittleEndian.Uint64(row[i*numberSize:]))
	}
}

func bytesOf(x []float64) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(x))), len(x)*numberSize)
}

func programSays(answer string) error {
	_, text := cutWord(strings.TrimSpace(answer))
	return fmt.Errorf("the program says: %.*s", quotedAnswer, printable(text))
}

func unexpected(answer string) error {
	return fmt.Errorf(`want "evaluate COUNT", "report COUNT" or "done", got %.*q`, quotedAnswer, marker+strings.TrimSpace(answer))
}

// readDecimals reads numbers from as many lines as they take.
func (p *process) readDecimals(count int) (*[]byte, error) {
	block := newBlock(count * numberSize)
	for read := 0; read < count; {
		line, err := p.ask(nil)
		if err != nil {
			return nil, fmt.Errorf("after %d of %d numbers, %w", read, count, err)
		}
		before := read
		for word := range strings.FieldsSeq(line) {
			value, err := strconv.ParseFloat(word, 64)
			switch {
			case word == "error" && read == before:
				return nil, programSays(line)
			case err != nil && !errors.Is(err, strconv.ErrRange):
				return nil, fmt.Errorf("want %d numbers, but after %d got %.40q", count, read, word)
			case read == count:
				return nil, fmt.Errorf("want %d numbers, a row of variables for each solution, but got more", count)
			}
			binary.LittleEndian.PutUint64((*block)[read*numberSize:], math.Float64bits(value))
			read++
		}
		if read == before {
			return nil, fmt.Errorf("want %d numbers, but after %d got an empty line", count, read)
		}
	}
	return block, nil
}
