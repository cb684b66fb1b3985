package textfile

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

// MaxBytes is the size of the largest file that Open reads.
const MaxBytes = 512 << 20

// Open reads and decodes a file, or stdin if path is "-".
func Open(path string, stdin io.Reader) (File, error) {
	data, err := ReadBytes(path, stdin, MaxBytes)
	if err != nil {
		return File{}, err
	}
	return Decode(Name(path), data)
}

// Name returns what messages call the file at path.
func Name(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

// ReadBytes reads a file, or stdin if path is "-", of at most limit bytes. The
// limit is a whole number of MiB.
func ReadBytes(path string, stdin io.Reader, limit int64) ([]byte, error) {
	tooLarge := badinput.Errorf("%s is larger than the limit of %d MiB", Name(path), limit>>20)
	reader := stdin
	if path != "-" || stdin == nil {
		file, err := os.Open(path)
		if err != nil {
			return nil, badinput.Wrap(err)
		}
		defer file.Close()
		if info, err := file.Stat(); err == nil && info.IsDir() {
			return nil, badinput.Errorf("%s is a folder, not a file", path)
		} else if err == nil && info.Size() > limit {
			return nil, tooLarge
		}
		reader = file
	}
	data, err := io.ReadAll(io.LimitReader(reader, limit+1))
	if err != nil {
		return nil, fmt.Errorf("reading %s: %w", Name(path), err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge
	}
	return data, nil
}

// Quote returns a user's text as messages show it: quoted, and cut if long.
func Quote(text string) string {
	const most = 60
	count := 0
	for i := range text {
		if count++; count > most {
			return fmt.Sprintf("%q...", text[:i])
		}
	}
	return fmt.Sprintf("%q", text)
}

// Printable reports whether text is one line that a terminal shows as it is.
func Printable(text string) bool {
	return utf8.ValidString(text) && !strings.ContainsFunc(text, func(r rune) bool {
		return unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
	})
}
