package evaluator

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// message is what an algorithm's program says in a run: "done", or "evaluate" or
// "report" with count solutions.
type message struct {
	verb  string
	count int
	// block has the variables as little-endian doubles, and binary says that they came so.
	block  *[]byte
	binary bool
}

func (m message) row(i int) []byte {
	size := len(*m.block) / m.count
	return (*m.block)[i*size:][:size]
}

// readMessage first sends the reply to the message before, if there is one.
func (p *process) readMessage(reply []byte, dimension int) (message, error) {
	next, err := p.receive(reply)
	if err != nil {
		return message{}, err
	}
	verb, rest := cutWord(strings.TrimSpace(next.text))
	countText, rest := cutWord(rest)
	count, err := strconv.Atoi(countText)
	switch {
	case verb == "done":
		return message{verb: verb}, nil
	case verb == "error":
		return message{}, programSays(next.text)
	case verb != "evaluate" && verb != "report" || err != nil || count < 0:
		return message{}, unexpected(next.text)
	case count > maxNumbers/dimension:
		return message{}, fmt.Errorf("%d solutions of %d variables are past the limit of %d numbers at once", count, dimension, maxNumbers)
	case next.block == nil && rest != "":
		return message{}, unexpected(next.text)
	case next.block == nil:
		block, err := p.readDecimals(count * dimension)
		return message{verb: verb, count: count, block: block}, err
	case len(*next.block) != count*dimension*numberSize:
		return message{}, fmt.Errorf("%d solutions of %d variables are %d bytes, got %d", count, dimension, count*dimension*numberSize, len(*next.block))
	}
	return message{verb, count, next.block, true}, nil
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
