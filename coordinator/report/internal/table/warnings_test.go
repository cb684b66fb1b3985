package table

import (
	"strings"
	"testing"
)

func TestWarningsAreFirstInMarkdownAndLastOnATerminal(t *testing.T) {
	const warning = "The program is noisy."
	doc := Document{Title: "Beams", Notes: []string{warning, "IGD is a distance."}, Warnings: []string{warning}}
	var markdown, text strings.Builder
	if err := Markdown(&markdown, doc); err != nil || !strings.HasPrefix(markdown.String(), "# Beams\n\n> "+warning+"\n") {
		t.Errorf("got %q, %v", &markdown, err)
	}
	if err := Text(&text, doc, 80); err != nil || text.String() != "Note: IGD is a distance.\nNote: "+warning+"\n" {
		t.Errorf("got %q, %v", &text, err)
	}
}
