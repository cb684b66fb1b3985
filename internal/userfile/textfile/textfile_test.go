package textfile

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/paretogrid/paretogrid/internal/dev/texttest"
	"github.com/paretogrid/paretogrid/internal/userfile/badinput"
)

func wantBadInput(t *testing.T, err error, want string) {
	t.Helper()
	if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want bad input with %q", err, want)
	}
}

// readMatrix takes every column.
func readMatrix(text string) (Matrix, error) {
	matrix, err := File{Name: "f", Text: text}.Matrix()
	if err != nil {
		return matrix, err
	}
	var all []int
	for column := range matrix.Columns {
		all = append(all, column)
	}
	return matrix, matrix.Check(all)
}

func TestEveryEncodingDecodesAlike(t *testing.T) {
	const text = "name,value\n变体 😀,1\n\nlast,2"
	for name, data := range texttest.Encodings(text) {
		if file, err := Decode("f", data); err != nil || file.Text != text {
			t.Errorf("%s: got %q, %v", name, file.Text, err)
		}
	}
}

func TestDecodeNamesWhatItCannotRead(t *testing.T) {
	for data, want := range map[string]string{
		"a\nGr\xf6\xdfe\n":       "f:2: byte 0xf6 is not UTF-8",
		"PK\x03\x04rest":         "a workbook or zip archive that is damaged",
		"MATLAB 5.0 MAT-file":    "MATLAB file",
		"\xff\xfea\x00b":         "cut short",
		"plain text\nand a \x00": "f:2: this is not a text file",
	} {
		_, err := Decode("f", []byte(data))
		wantBadInput(t, err, want)
	}
}

func TestOpenRefusesWhatIsTooLargeOrNoFile(t *testing.T) {
	folder, large := t.TempDir(), strings.Repeat("x", 1<<20+1)
	path := filepath.Join(folder, "large")
	if err := os.WriteFile(path, []byte(large), 0o600); err != nil {
		t.Fatal(err)
	}
	for path, want := range map[string]string{
		path: "limit of 1 MiB", "-": "stdin is larger", folder: "is a folder", path + "-gone": "large-gone",
	} {
		_, err := Options{Stdin: strings.NewReader(large), Limit: 1 << 20}.Open(path)
		wantBadInput(t, err, want)
	}
}

func TestNumbersFollowTheirFile(t *testing.T) {
	for _, c := range []struct {
		text string
		want float64
	}{
		{"1.234,7\n", 1.234},
		{"1,234;7\n", 1.234},
		{"1.234;0.5\n", 1.234},
		{"1,234\t7\n0,5\t7\n", 1.234},
		{"1.234,5;7\n", 1234.5},
		{`"1,234.5",7`, 1234.5},
		{`"1,234,567",7`, 1234567},
		{"1'234.5;7\n", 1234.5},
		{"1\u00a0234,5;7\n", 1234.5},
		{"5,57E-4;7\n", 5.57e-4},
		{"+.5 7\n", 0.5},
	} {
		matrix, err := readMatrix(c.text)
		if err != nil || matrix.Rows[0].Values[0] != c.want || len(matrix.Rows[0].Values) != 2 {
			t.Errorf("%q: got %v, %v; want %g and one more", c.text, matrix.Rows, err, c.want)
		}
	}
}

func TestMatrixRefusesWhatItCouldMisread(t *testing.T) {
	for text, want := range map[string]string{
		"1.234;7\n":            `f:1: column 1: "1.234" may be a fraction or thousands; write 1.2340 or 1234`,
		"1,234\t7\n":           "may be a fraction or thousands",
		"0,5;1.234\n":          "may be a fraction or thousands",
		"0,5;7\n0.5;7\n":       `f:2: column 1: "0.5" has the decimal mark '.', but line 1 has ','`,
		"0.1,O.2\n0.3,0.4\n":   `f:1: column 2: "O.2" is not a number`,
		"0.1,oops\n0.3,0.4\n":  `f:1: column 2: "oops" is not a number`,
		"NA,0.2\n0.3,0.4\n":    `f:1: column 1: "NA" is not a number`,
		"0.1,,0.2\n1,2,3\n":    "f:1: column 2: the cell is empty",
		"0.1,0.2\nNaN,0.4\n":   `f:2: column 1: "NaN" is not a finite number`,
		"0.1,1e999\n":          "not a finite number",
		"0.1,0.2\n0x10,1\n":    "not a number",
		"0.1,0.2\n0.3\n":       "f:2: a row of length 1, but line 1 has 2",
		"0.1,0.2\nmean,0.3\n":  `f:2: column 1: "mean" is not a number`,
		"0,1,2\n0.1,0.2,0.3\n": "may be column numbers",
		"\n# nothing\n":        "f holds no numbers",
		"a,b\n1,2,ok\n3,4,no":  `f:2: expected rows of nothing but numbers, got "ok"`,
		"#DIV/0!,2\n3,4":       `f:1: column 1: "#DIV/0!" is not a number`,
		"1,2\n#N/A,4":          `f:2: column 1: "#N/A" is not a number`,
	} {
		_, err := readMatrix(text)
		wantBadInput(t, err, want)
	}
}

func TestWhole(t *testing.T) {
	for text, want := range map[string]uint64{
		"010": 10, "1e4": 1e4, "10000.0": 1e4, "10,000": 1e4, "10_000": 1e4, "1.000.000": 1e6, "3,0": 3, "18446744073709551615": math.MaxUint64,
	} {
		if got, ok := Whole(text); !ok || got != want {
			t.Errorf("%q: got %d, %t; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"", "-1", "1.5", "12.000", "1e30", "NaN", "ten"} {
		if got, ok := Whole(text); ok {
			t.Errorf("%q: got %d, want a refusal", text, got)
		}
	}
}

func TestWholeWithDecimalCommas(t *testing.T) {
	commas := Numbers{mark: ','}
	if got, ok := commas.Whole("10.000"); !ok || got != 10000 {
		t.Errorf("10.000: got %d, %t", got, ok)
	}
	if got, ok := commas.Whole("10,000"); ok {
		t.Errorf("10,000: got %d, want a refusal", got)
	}
}

func TestNumbersKeepEveryBit(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.Float64().Draw(t, "value")
		text := strconv.FormatFloat(want, rapid.SampledFrom([]byte("gEf")).Draw(t, "format"), -1, 64)
		for _, line := range []string{text + ",0.5", strings.ReplaceAll(text, ".", ",") + ";0,5"} {
			matrix, err := readMatrix(line)
			if err != nil || math.Float64bits(matrix.Rows[0].Values[0]) != math.Float64bits(want) {
				t.Fatalf("%q: got %v, %v", line, matrix.Rows, err)
			}
		}
	})
}

func TestGuardedNamesComeBack(t *testing.T) {
	for name, want := range map[string]string{"=SUM(A1)": "'=SUM(A1)", "'=a": "''=a", "'a": "'a", "a-b": "a-b"} {
		if got := GuardName(name); got != want || UnguardName(got) != name {
			t.Errorf("%q became %q, then %q", name, got, UnguardName(got))
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, data := range texttest.Encodings("a,b\n1,变\n") {
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Decode("f", data)
		if err != nil && !badinput.Is(err) {
			t.Fatalf("%v is not marked as bad input", err)
		}
		if !utf8.ValidString(file.Text) || strings.ContainsAny(file.Text, "\r\x00") {
			t.Fatalf("decoded to %q", file.Text)
		}
	})
}
