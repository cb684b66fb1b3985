package textfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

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

// QuoteAll lists texts, or the ends of a long list.
func QuoteAll(texts []string) string {
	const most = 8
	if len(texts) > most {
		return fmt.Sprintf("%s, ..., %s (%d in all)", QuoteAll(texts[:most/2]), Quote(texts[len(texts)-1]), len(texts))
	}
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = Quote(text)
	}
	return strings.Join(quoted, ", ")
}

// Escape spells out whatever in a message would steer a terminal. It keeps line ends and tabs.
func Escape(message string) string {
	var escaped strings.Builder
	for _, r := range message {
		if character := string(r); r == '\n' || r == '\t' || Printable(character) {
			escaped.WriteString(character)
		} else {
			escaped.WriteString(strings.Trim(fmt.Sprintf("%+q", character), `"`))
		}
	}
	return escaped.String()
}
