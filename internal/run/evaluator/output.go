package evaluator

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strconv"
	"sync"
)

const (
	// marker starts an answer. All else on the program's stdout is its own printing.
	marker = "@paretogrid "
	// maxAnswer is the longest answer that is sure to be read whole.
	maxAnswer = 64 << 10
	// maxNumbers bounds the variables of one batch or population.
	maxNumbers = 50_000_000
	numberSize = 8
)

// answer is a line of the program's, without the marker.
type answer struct {
	text string
	// block has the bytes that the line announced, or is nil. Its user returns it to spareBlocks.
	block *[]byte
	// remarks is nil unless the program made some since its last answer.
	remarks *remarks
}

var (
	announcesBlock = regexp.MustCompile(`^(?:evaluate|report) +\d+ +bytes +(\d+)\s*$`)
	spareBlocks    = sync.Pool{New: func() any { return new([]byte) }}
)

func newBlock(size int) *[]byte {
	block := spareBlocks.Get().(*[]byte)
	if cap(*block) < size {
		*block = make([]byte, size)
	}
	*block = (*block)[:size]
	return block
}

// readAnswers always reads, so that printing never blocks the program.
func (p *process) readAnswers(output io.Reader) {
	defer close(p.answers)
	reader := bufio.NewReaderSize(output, 2*maxAnswer)
	var heard *remarks
	for {
		line, err := nextLine(reader)
		// What was printed without a line end shares a line with the next answer.
		printed, text, found := bytes.Cut(line, []byte(marker))
		printed, remark, remarked := bytes.Cut(printed, []byte(remarkMarker))
		if remarked {
			if heard == nil {
				heard = newRemarks()
			}
			heard.add(string(remark))
		}
		if len(printed) > 0 {
			_, _ = p.stdout.Write(printed)
			_, _ = p.stdout.Write([]byte{'\n'})
		}
		// An answer without its line end may have been cut short, and is dropped.
		if err != nil {
			return
		}
		if !found {
			continue
		}
		if heard != nil {
			p.stdout.echo.write(heard.trace)
		}
		next := answer{text: string(text), remarks: heard}
		heard = nil
		if size, announced := blockSize(next.text); announced {
			next.block = newBlock(size)
			if _, err := io.ReadFull(reader, *next.block); err != nil {
				return
			}
		}
		select {
		case p.answers <- next:
		case <-p.killed.Done():
		}
	}
}

// nextLine returns a line without its end. It sheds the start of an endless line.
func nextLine(reader *bufio.Reader) ([]byte, error) {
	for searched := 0; ; {
		_, err := reader.Peek(searched + 1)
		data, _ := reader.Peek(reader.Buffered())
		if end := bytes.IndexByte(data[searched:], '\n'); end >= 0 {
			_, _ = reader.Discard(searched + end + 1)
			return data[:searched+end], nil
		}
		if err != nil {
			return data, err
		}
		if searched = len(data); searched == reader.Size() {
			_, _ = reader.Discard(maxAnswer)
			searched -= maxAnswer
		}
	}
}

func blockSize(text string) (size int, announced bool) {
	match := announcesBlock.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	size, err := strconv.Atoi(match[1])
	return size, err == nil && size <= maxNumbers*numberSize
}
