package textfile

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Numbers reads the numbers of one file. "1,234" means what the file's other
// numbers show it to mean, and is refused where they don't. The zero value
// expects decimal points.
type Numbers struct {
	delimiter rune
	// mark is the decimal mark, or zero if no number gives it away.
	mark byte
	// markLine is where it was first seen.
	markLine int
}

var (
	// Word processors and spreadsheets type a true minus, and group digits with
	// apostrophes or special spaces.
	typography = strings.NewReplacer("\u2212", "-", "\u00a0", "'", "\u202f", "'", "\u2009", "'", "\u2019", "'")
	// grouped matches the whole part of a number that is in groups of three.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+|(?:\.\d{3})+|(?:'\d{3})+|(?:_\d{3})+)$`)
	ungroup = strings.NewReplacer(",", "", ".", "", "'", "", "_", "")
)

// spelled is a number taken apart.
type spelled struct {
	value float64
	// mark is the decimal mark that value assumes, or zero if there is none.
	mark byte
	// ambiguous is set if the mark could also be grouping thousands.
	ambiguous bool
}

func spell(cell string) (number spelled, ok bool) {
	// A double in plain digits has at most 1,077 characters.
	const longest = 2000
	if len(cell) > longest {
		return spelled{}, false
	}
	text := cell
	if strings.ContainsFunc(cell, func(r rune) bool { return r > '~' }) {
		text = typography.Replace(cell)
	}
	at := strings.LastIndexAny(text, ".,")
	if at < 0 || strings.IndexByte(text, text[at]) < at {
		// With no mark, or the same one twice, the number is whole.
		number.value, ok = parseFloat(withoutGroups(text))
		return number, ok
	}
	number.mark = text[at]
	number.ambiguous = len(text)-at == 4 && grouped.MatchString(text)
	if whole := withoutGroups(text[:at]); number.mark == ',' || len(whole) < at {
		text = whole + "." + text[at+1:]
	}
	number.value, ok = parseFloat(text)
	return number, ok
}

func withoutGroups(whole string) string {
	if len(whole) > 4 && grouped.MatchString(whole) {
		return ungroup.Replace(whole)
	}
	return whole
}

// parseFloat accepts decimal numbers, NaN and infinities, but not Go's
// hexadecimal ones.
func parseFloat(text string) (float64, bool) {
	value, err := strconv.ParseFloat(text, 64)
	return value, (err == nil || errors.Is(err, strconv.ErrRange)) && !strings.ContainsAny(text, "xX_")
}

// IsNumber reports whether a cell is a number in any spelling, finite or not.
func IsNumber(cell string) bool {
	_, ok := spell(cell)
	return ok
}

// learn looks at a cell, and reports whether the decimal mark is now known.
func (n *Numbers) learn(cell string, line int) bool {
	if number, ok := spell(cell); ok && n.mark == 0 && number.mark != 0 && !number.ambiguous {
		n.mark, n.markLine = number.mark, line
	}
	return n.mark != 0
}

// Parse reads a finite number. Its error does not name the place.
func (n Numbers) Parse(cell string) (float64, error) {
	number, ok := spell(cell)
	switch {
	case cell == "":
		return 0, errors.New("the cell is empty")
	case !ok:
		return 0, fmt.Errorf("%s is not a number", Quote(cell))
	case math.IsNaN(number.value) || math.IsInf(number.value, 0):
		return 0, fmt.Errorf("%s is not a finite number", Quote(cell))
	case number.mark == 0 || number.mark == n.decimalMark():
		return number.value, nil
	case number.ambiguous:
		return 0, fmt.Errorf("%s may be a fraction or thousands; write %s0 or %s", Quote(cell), cell, ungroup.Replace(cell))
	}
	return 0, fmt.Errorf("%s has the decimal mark %q, but line %d has %q", Quote(cell), number.mark, n.markLine, n.mark)
}

// ParseInfinite is Parse, but also reads an infinity that is written as a word.
func (n Numbers) ParseInfinite(cell string) (float64, error) {
	value, err := n.Parse(cell)
	if err != nil && !strings.ContainsAny(cell, "0123456789") {
		if number, ok := spell(cell); ok && math.IsInf(number.value, 0) {
			return number.value, nil
		}
	}
	return value, err
}

// decimalMark falls back on what goes with the delimiter: spreadsheets write
// semicolons where the comma is taken.
func (n Numbers) decimalMark() byte {
	switch {
	case n.mark != 0:
		return n.mark
	case n.delimiter == ';':
		return ','
	}
	return '.'
}

// Whole reads a whole number that is not negative, however it is written:
// 10000, 1e4, 10000.0, 10_000, or "10,000" where the comma is no decimal mark.
func (n Numbers) Whole(cell string) (uint64, bool) {
	if value, err := strconv.ParseUint(cell, 10, 64); err == nil {
		return value, true
	}
	number, ok := spell(cell)
	if number.ambiguous {
		// "12.000" may be twelve, padded, or twelve thousand.
		if number.mark == n.decimalMark() {
			return 0, false
		}
		number.value, ok = parseFloat(ungroup.Replace(cell))
	}
	const exact = 1 << 53
	if !ok || number.value < 0 || number.value >= exact || number.value != math.Trunc(number.value) {
		return 0, false
	}
	return uint64(number.value), true
}

// Whole reads a whole number that is in no file, or in one with decimal points.
func Whole(text string) (uint64, bool) { return Numbers{}.Whole(text) }
