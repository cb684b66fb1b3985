package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/phrase"
)

// Sizes are the objectives, dimension, population and evaluations that a user asks for. Zero is any.
type Sizes [4]int

// CutSizes takes the sizes off the end of a problem's name or pattern. Each follows
// ":" or a space, as in "dtlz2:M=5:d=30" and "dtlz2 M=5 d=30". A number alone after
// ":" is the dimension.
func CutSizes(text string) (problem string, sizes Sizes) {
	for {
		at := strings.LastIndexAny(text, ": ")
		if at < 0 {
			return text, sizes
		}
		symbol, digits, named := strings.Cut(text[at+1:], "=")
		if !named && text[at] == ':' {
			symbol, digits = "d", symbol
		}
		field := slices.IndexFunc(sizeSymbols[:], func(known string) bool { return strings.EqualFold(known, symbol) })
		size, err := strconv.Atoi(digits)
		if field < 0 || err != nil || size <= 0 || sizes[field] != 0 {
			return text, sizes
		}
		text, sizes[field] = text[:at], size
	}
}

// Fit reports whether a shape has the sizes, as far as it is known.
func (s Sizes) Fit(shape Shape) bool {
	for field, size := range shape.Sizes() {
		if s[field] != 0 && size != 0 && size != s[field] {
			return false
		}
	}
	return true
}

func (s Sizes) String() string {
	var items []string
	for field, size := range s {
		if size != 0 {
			items = append(items, fmt.Sprintf("%s %d", sizeNames[field], size))
		}
	}
	return phrase.List(items)
}
