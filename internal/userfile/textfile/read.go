package textfile

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
	"github.com/paretogrid/paretogrid/internal/userfile/unpack"
)

const (
	// MaxBytes is the size of the largest file that is read, before and after unpacking.
	MaxBytes = 512 << 20
	maxLines = 20_000_000
)

// Options say how files are opened. The zero value works out everything.
type Options struct {
	// Stdin is read for the path "-".
	Stdin io.Reader
	// Encoding names the encoding of text that is not marked as Unicode. Empty is a guess.
	Encoding string
	// Sheet names the sheet to read from a workbook. Empty is the first that is not blank.
	Sheet string
	// Limit takes the place of MaxBytes. It is a whole number of MiB.
	Limit int64
}

// Open reads, unpacks and decodes a file, or stdin if path is "-".
func (o Options) Open(path string) (File, error) {
	data, err := readBytes(path, o.Stdin, cmp.Or(o.Limit, MaxBytes))
	if err != nil {
		return File{}, err
	}
	return o.Read(Name(path), data)
}

// Read unpacks and decodes the bytes of a file.
func (o Options) Read(name string, data []byte) (File, error) {
	given, err := findEncoding(o.Encoding)
	if err != nil {
		return File{}, err
	}
	content, err := unpack.Open(data, cmp.Or(o.Limit, MaxBytes), o.Sheet)
	if err != nil {
		return File{}, badinput.Errorf("%s %w", name, err)
	}
	if max(bytes.Count(content.Data, []byte("\n")), bytes.Count(content.Data, []byte("\r"))/2) > maxLines {
		return File{}, badinput.Errorf("%s has more lines than the limit of %d", name, maxLines)
	}
	var file File
	if content.Sheet != "" {
		file, err = Decode(name, content.Data)
		file.sheet = true
	} else {
		file, err = decodeAny(name, content.Data, given)
	}
	if err != nil {
		return File{}, err
	}
	if o.Sheet == "" && len(content.OtherSheets) > 0 {
		file.Notes = append(file.Notes, file.Notef(0, "is read from its sheet %s, and not from %s; --sheet names another",
			Quote(content.Sheet), QuoteAll(content.OtherSheets)))
	}
	file.dropInvisible()
	file.dropFence()
	return file, nil
}

var fence = regexp.MustCompile("(?m)^```[a-z]*[ \t]*$")

// dropFence blanks the two lines that Markdown puts around a block, which are often copied with it.
func (f *File) dropFence() {
	if text := strings.TrimSpace(f.Text); strings.HasPrefix(text, "```") && strings.HasSuffix(text, "```") {
		f.Text = fence.ReplaceAllString(f.Text, "")
	}
}

// invisible characters come with text that is copied from pages and documents,
// and would make two names of one. They are the zero-width space, the word joiner,
// the soft hyphen and the marks of direction.
const invisible = "\u200b\u2060\u00ad\u200e\u200f\u202a\u202c"

func (f *File) dropInvisible() {
	first := len(f.Text)
	for _, r := range invisible {
		if at := strings.IndexRune(f.Text, r); at >= 0 {
			first = min(first, at)
		}
	}
	if first == len(f.Text) {
		return
	}
	r, _ := utf8.DecodeRuneInString(f.Text[first:])
	f.Notes = append(f.Notes, f.Notef(strings.Count(f.Text[:first], "\n")+1, "invisible characters, such as %U here, are left out", r))
	for _, r := range invisible {
		f.Text = strings.ReplaceAll(f.Text, string(r), "")
	}
}

// IsSheet reports whether the text is the cells of a workbook's sheet.
func (f File) IsSheet() bool { return f.sheet }

// Name returns what messages call the file at path. It is safe to print.
func Name(path string) string {
	switch {
	case path == "-":
		return "stdin"
	case !Printable(path):
		return strconv.Quote(path)
	}
	return path
}

func readBytes(path string, stdin io.Reader, limit int64) ([]byte, error) {
	tooLarge := badinput.Errorf("%s is larger than the limit of %d MiB", Name(path), limit>>20)
	reader := stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, badinput.Errorf("open %s: %w", Name(path), withoutPath(err))
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, badinput.Errorf("%s is a folder, not a file", Name(path))
		} else if err == nil && info.Size() > limit {
			return nil, tooLarge
		}
		reader = file
	}
	data, err := io.ReadAll(io.LimitReader(reader, limit+1))
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", Name(path), withoutPath(err))
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}

func withoutPath(err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return failed.Err
	}
	return err
}
