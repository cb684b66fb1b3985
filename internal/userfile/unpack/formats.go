package unpack

import (
	"archive/zip"
	"bytes"
	"slices"
	"strings"
	"unicode/utf8"
)

const (
	zipMagic     = "PK\x03\x04"
	matlabFile   = "a MATLAB file; write it as text with writematrix, or see docs/importing.md for PlatEMO's"
	rFile        = "an R data file (RDS or RData); write it with write.csv"
	arrowFile    = "a Feather or Arrow file; write it as CSV"
	picklingFile = "a Python pickle; write it with numpy.savetxt or to_csv"
	saveTheSheet = "; save the sheet as .xlsx or CSV"
)

type signature struct {
	offset      int
	magic, what string
}

// textFormats are made of text, but hold no rows.
var textFormats = []signature{
	{0, "MATLAB 5.0 MAT", matlabFile},
	{0, "MATLAB 7.3 MAT", matlabFile},
	{0, `{\rtf`, "rich text; save it as plain text"},
	{0, "%PDF-", "a PDF document, not a text file"},
	{0, "version https://git-lfs.", "a Git LFS pointer, not the file itself; fetch that with git lfs pull"},
}

// binaryFormats count only for data that is not text, since a column may well
// be called PAR1.
var binaryFormats = []signature{
	{0, "\xd0\xcf\x11\xe0", "an Excel 97 workbook (.xls), or an Office file with a password" + saveTheSheet},
	{0, "\x1f\x8b", "compressed with gzip; unpack it first"},
	{0, "BZh", "compressed with bzip2; unpack it first"},
	{0, "\xfd7zXZ\x00", "compressed with xz; unpack it first"},
	{0, "\x28\xb5\x2f\xfd", "compressed with zstd; unpack it first"},
	{0, "\x04\x22\x4d\x18", "compressed with LZ4; unpack it first"},
	{0, "\x5d\x00\x00", "compressed with LZMA; unpack it first"},
	{0, "7z\xbc\xaf\x27\x1c", "a 7-Zip archive; unpack it first"},
	{0, "Rar!\x1a\x07", "a RAR archive; unpack it first"},
	{257, "ustar", "a tar archive; unpack it first"},
	{0, "SQLite format 3\x00", "an SQLite database, not text"},
	{0, "\x93NUMPY", "a NumPy array (.npy); write it with numpy.savetxt"},
	{0, "\x89HDF\r\n", "an HDF5 file; write the table as CSV"},
	{0, "Octave-1-", "an Octave binary file; write it with csvwrite"},
	{0, "PAR1", "a Parquet file; write it as CSV"},
	{0, "ARROW1", arrowFile},
	{0, "FEA1", arrowFile},
	{0, "X\n\x00\x00\x00", rFile},
	{0, "RDX2\n", rFile},
	{0, "RDX3\n", rFile},
	{0, "\x80\x02", picklingFile},
	{0, "\x80\x03", picklingFile},
	{0, "\x80\x04", picklingFile},
	{0, "\x80\x05", picklingFile},
	{0, "<stata_dta>", "a Stata file; write it as CSV"},
	{0, "\x89PNG", "a PNG image, not text"},
	{0, "\xff\xd8\xff", "a JPEG image, not text"},
}

// zipFormats are told by the end of a member's name.
var zipFormats = []struct{ member, what string }{
	{"xl/workbook.xml", "a workbook; save the sheet as CSV"},
	{"xl/workbook.bin", "a binary Excel workbook (.xlsb)" + saveTheSheet},
	{"META-INF/manifest.xml", "an OpenDocument file, such as .ods" + saveTheSheet},
	{".iwa", "an Apple Numbers file" + saveTheSheet},
	{"word/document.xml", "a Word document; save it as plain text"},
	{".npy", "a NumPy archive (.npz); write the array with numpy.savetxt"},
}

// Format says what data is and what to do about it, in words that follow "is".
// It is empty for text, and for formats that it does not know.
func Format(data []byte) string {
	if holds(data, 0, zipMagic) {
		return zipFormat(data)
	}
	matches := func(s signature) bool { return holds(data, s.offset, s.magic) }
	if at := slices.IndexFunc(textFormats, matches); at >= 0 {
		return textFormats[at].what
	}
	if at := slices.IndexFunc(binaryFormats, matches); at >= 0 && (bytes.IndexByte(data, 0) >= 0 || !utf8.Valid(data)) {
		return binaryFormats[at].what
	}
	return ""
}

func zipFormat(data []byte) string {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return "a workbook or zip archive that is damaged or cut short"
	}
	for _, format := range zipFormats {
		if slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(memberName(f), format.member) }) {
			return format.what
		}
	}
	return "a zip archive; unpack it first"
}

// memberName mends the backslashes that some Windows programs write.
func memberName(member *zip.File) string { return strings.ReplaceAll(member.Name, `\`, "/") }
