package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"hash/crc32"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

const front = "0.1 0.8\n0.5 0.4\n0.9 0.1\n"

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fixture(t testing.TB, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	must(t, err)
	return data
}

func gzipped(t testing.TB, data []byte) []byte {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	_, err := writer.Write(data)
	must(t, err)
	must(t, writer.Close())
	return packed.Bytes()
}

func packedFronts(t testing.TB) map[string][]byte {
	return map[string][]byte{"gzip": gzipped(t, []byte(front)), "bzip2": fixture(t, "front.bz2"), "xz": fixture(t, "front.xz")}
}

func wantError(t *testing.T, data []byte, limit int64, sheet, want string) {
	t.Helper()
	if _, err := Open(data, limit, sheet); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestCompressedFiles(t *testing.T) {
	for method, data := range packedFronts(t) {
		for want, data := range map[string][]byte{front: gzipped(t, data), front + front: slices.Concat(data, data)} {
			if got, err := Open(data, 1<<20, ""); err != nil || string(got.Data) != want {
				t.Errorf("%s: got %q, %v", method, got.Data, err)
			}
		}
		wantError(t, data[:len(data)-5], 1<<20, "", method+", but is damaged or cut short")
		wantError(t, gzipped(t, gzipped(t, data)), 1<<20, "", "more than 2 times")
	}
}

func TestLimitIsOnWhatUnpacks(t *testing.T) {
	data := bytes.Repeat(fixture(t, "ones.bz2"), 3)
	if got, err := Open(data, 12<<20, ""); err != nil || bytes.Count(got.Data, []byte("1")) != 12<<20 {
		t.Errorf("got %d bytes, %v", len(got.Data), err)
	}
	wantError(t, data, 11<<20, "", "unpacks to more than the limit of 11 MiB")
}

func TestHundredGigabytesAreRefusedInLittleMemory(t *testing.T) {
	const limit = 64 << 20
	ones := bytes.Repeat([]byte("1"), 4<<20)
	for method, piece := range map[string][]byte{"gzip": gzipped(t, ones), "bzip2": fixture(t, "ones.bz2"), "xz": fixture(t, "ones.xz")} {
		data := bytes.Repeat(piece, 100<<8)
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		wantError(t, data, limit, "", "unpacks to more than the limit")
		// xz drops a dictionary after each stream, which counts here but is not held.
		if runtime.ReadMemStats(&after); method != "xz" && after.TotalAlloc-before.TotalAlloc > limit/2 {
			t.Errorf("%s: allocated %d MiB", method, (after.TotalAlloc-before.TotalAlloc)>>20)
		}
	}
}

// workbook has a blank sheet, a hidden one, and then "Runs" and "Notes".
func workbook(t testing.TB) []byte {
	book := excelize.NewFile()
	for _, name := range []string{"Hidden", "Runs", "Notes"} {
		_, err := book.NewSheet(name)
		must(t, err)
		must(t, book.SetCellStr(name, "A1", name))
	}
	must(t, book.SetSheetVisible("Hidden", false))
	must(t, book.SetCellStr("Runs", "A3", "a, \"b\"\nc"))
	must(t, book.SetCellFloat("Runs", "B3", 0.1234567890123457, 16, 64))
	must(t, book.SetCellInt("Runs", "B4", 2))
	must(t, book.MergeCell("Runs", "A3", "A4"))
	twoDigits, err := book.NewStyle(&excelize.Style{NumFmt: 2})
	must(t, err)
	must(t, book.SetCellStyle("Runs", "B3", "B3", twoDigits))
	data, err := book.WriteToBuffer()
	must(t, err)
	return data.Bytes()
}

func TestWorkbook(t *testing.T) {
	const want = "Runs\n\n" + `"a, ""b"" c"` + "\t0.1234567890123457\n" + `"a, ""b"" c"` + "\t2\n"
	data := workbook(t)
	got, err := Open(gzipped(t, data), 1<<20, "")
	if err != nil || string(got.Data) != want || got.Sheet != "Runs" || !slices.Equal(got.OtherSheets, []string{"Sheet1", "Hidden", "Notes"}) {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := Open(data, 1<<20, "hidden"); err != nil || string(got.Data) != "Hidden\n" {
		t.Errorf("got %q, %v", got, err)
	}
	wantError(t, data, 1<<20, "Front", `has no sheet "Front"; its sheets are ["Sheet1" "Hidden" "Runs" "Notes"]`)
}

const runsPart = "xl/worksheets/sheet3.xml"

// withPart returns a workbook with one part written anew.
func withPart(t testing.TB, data []byte, name string, write func(*zip.Writer) error) []byte {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(t, err)
	var changed bytes.Buffer
	writer := zip.NewWriter(&changed)
	for _, part := range archive.File {
		if part.Name != name {
			must(t, writer.Copy(part))
		}
	}
	must(t, write(writer))
	must(t, writer.Close())
	return changed.Bytes()
}

func withText(t testing.TB, data []byte, name, text string) []byte {
	return withPart(t, data, name, func(writer *zip.Writer) error {
		part, err := writer.Create(name)
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		return err
	})
}

func TestWorkbooksPastTheLimits(t *testing.T) {
	data := workbook(t)
	declaring := func(size uint64) []byte {
		return withPart(t, data, runsPart, func(writer *zip.Writer) error {
			part, err := writer.CreateRaw(&zip.FileHeader{Name: runsPart, UncompressedSize64: size, CompressedSize64: 1000})
			if err == nil {
				_, err = part.Write(make([]byte, 1000))
			}
			return err
		})
	}
	wantError(t, declaring(100e9), 512<<20, "", "unpacks to more than the limit of 128 MiB")
	wantError(t, declaring(10), 512<<20, "", "is damaged")
	farCells := "<worksheet><sheetData>" + strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 100) + "</sheetData></worksheet>"
	wantError(t, withText(t, data, runsPart, farCells), 1<<20, "", "unpacks to more than the limit of 1 MiB")
	wantError(t, withText(t, data, runsPart, farCells[:100]), 1<<20, "", "is damaged")
	wantError(t, withText(t, data, "xl/sharedStrings.xml", strings.Repeat("<si/>", maxSharedTags)), 1<<20, "", "XML tags")
}

func TestFormatNamesWhatIsNotText(t *testing.T) {
	zipped := func(member string) string {
		return string(withText(t, []byte("PK\x05\x06"+strings.Repeat("\x00", 18)), member, ""))
	}
	for data, want := range map[string]string{
		"MATLAB 7.3 MAT-file": "MATLAB", "\x93NUMPY\x01\x00": "NumPy array", "PAR1\x15\x00": "Parquet", "\xd0\xcf\x11\xe0\xa1": ".xls",
		"\x28\xb5\x2f\xfd": "zstd", "\x89HDF\r\n\x1a\n": "HDF5", "X\n\x00\x00\x00\x03": "RDS", "\x80\x05\x95": "pickle", "ARROW1\x00\x00": "Feather",
		strings.Repeat("\x00", 257) + "ustar": "tar", zipped("runs.csv"): "zip archive", zipped("arr_0.npy"): ".npz", zipped("META-INF/manifest.xml"): ".ods",
		"PAR1,PAR2\n1,2\n": "", "BZh,x\n": "",
	} {
		if got := Format([]byte(data)); !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%.20q: got %q, want %q", data, got, want)
		}
	}
}

func wantWithinLimit(t *testing.T, data []byte) {
	const limit = 1 << 20
	// A sheet's last line end comes after the check.
	if content, err := Open(data, limit, ""); err == nil && len(content.Data) > max(2*limit, len(data)) {
		t.Fatalf("unpacked to %d bytes", len(content.Data))
	}
	Format(data)
}

func FuzzOpen(f *testing.F) {
	for _, data := range packedFronts(f) {
		f.Add(data)
	}
	f.Add(fixture(f, "ones.bz2"))
	f.Add(workbook(f))
	f.Fuzz(wantWithinLimit)
}

// FuzzWorkbook changes the XML inside, which checksums would hide from FuzzOpen.
func FuzzWorkbook(f *testing.F) {
	data := workbook(f)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	must(f, err)
	parts := []string{runsPart, "xl/workbook.xml", "xl/sharedStrings.xml", "xl/_rels/workbook.xml.rels"}
	for i, name := range parts {
		part, err := archive.Open(name)
		must(f, err)
		text, err := io.ReadAll(part)
		must(f, err)
		f.Add(uint8(i), string(text))
	}
	f.Fuzz(func(t *testing.T, part uint8, text string) {
		wantWithinLimit(t, withText(t, data, parts[int(part)%len(parts)], text))
	})
}

func TestALargeDictionaryIsNotCalledDamage(t *testing.T) {
	data, err := os.ReadFile("testdata/front.xz")
	if err != nil {
		t.Fatal(err)
	}
	// The block's header follows the stream's 12 bytes, and ends in its checksum. The code 30 is 128 MiB.
	header := data[12:][:4*int(data[12])]
	header[bytes.Index(header, []byte{0x21, 1})+2] = 30
	binary.LittleEndian.PutUint32(data[12+len(header):], crc32.ChecksumIEEE(header))
	if _, err := Open(data, 1<<20, ""); err == nil || !strings.HasSuffix(err.Error(), "limit of 64 MiB; unpack it first") {
		t.Errorf("got %v", err)
	}
}
