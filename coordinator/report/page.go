package report

import (
	"bufio"
	_ "embed" // for the style sheet
	"fmt"
	"html"
	"io"
	"os"
	"path/filepath"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/canvas"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/gallery"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
)

// mostEmbeddedBytes of figures keep the page quick to open and small enough to
// mail. Later figures are linked.
const mostEmbeddedBytes = 8 << 20

//go:embed page.css
var pageStyle string

const pageHead = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'">
<link rel="icon" href="data:,">
<title>%[1]s · paretogrid report</title>
<style>
%[2]s</style>
</head>
<body>
<h1>%[1]s</h1>
<nav><a href="#tables">Tables</a> <a href="#figures">Figures</a> <a href="#methods">Methods</a></nav>
`

// page is report.html, which has no script and needs no other file.
type page struct {
	doc   table.Document
	plan  gallery.Gallery
	drawn map[string]*drawnFigure
	// dir has the figures' files, which are read back so that none is held in memory.
	dir string

	// embedded counts the bytes of the figures so far, and numbered the figures.
	embedded, numbered int
}

func escaped(text string) string { return html.EscapeString(canvas.Clean(text)) }

func (p *page) write(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, pageHead, escaped(p.doc.Title), pageStyle)
	writeParagraphs(out, "note", p.doc.Notes)
	fmt.Fprint(out, "<h2 id=\"tables\">Tables</h2>\n<nav>")
	for n, t := range p.doc.Tables {
		fmt.Fprintf(out, "<a href=\"#%s\" title=\"%s\">Table %d</a> ", t.ID, escaped(t.Title()), n+1)
	}
	fmt.Fprint(out, "</nav>\n")
	if err := table.HTML(out, p.doc.Tables...); err != nil {
		return err
	}
	if err := p.writeGallery(out); err != nil {
		return err
	}
	fmt.Fprint(out, "<h2 id=\"methods\">Methods</h2>\n")
	writeParagraphs(out, "prose", p.doc.Methods)
	fmt.Fprint(out, "</body>\n</html>\n")
	return out.Flush()
}

func writeParagraphs(out io.Writer, class string, paragraphs []string) {
	for _, paragraph := range paragraphs {
		fmt.Fprintf(out, "<p class=\"%s\">%s</p>\n", class, escaped(paragraph))
	}
}

func (p *page) writeGallery(out io.Writer) error {
	fmt.Fprint(out, "<h2 id=\"figures\">Figures</h2>\n")
	writeParagraphs(out, "note", p.galleryNotes())
	fmt.Fprint(out, "<nav>")
	for n, section := range p.plan.Sections {
		fmt.Fprintf(out, "<a href=\"#figures-%d\">%s</a> ", n+1, escaped(section.Title))
	}
	fmt.Fprint(out, "</nav>\n")
	for n, section := range p.plan.Sections {
		fmt.Fprintf(out, "<h3 id=\"figures-%d\">%s</h3>\n<div class=\"figures\">\n", n+1, escaped(section.Title))
		for _, f := range section.Figures {
			if err := p.writeFigure(out, f); err != nil {
				return err
			}
		}
		fmt.Fprint(out, "</div>\n")
	}
	return nil
}

func (p *page) galleryNotes() []string {
	if len(p.plan.Sections) == 0 {
		return []string{"There are no runs to draw yet."}
	}
	total := 0
	for _, drawn := range p.drawn {
		total += drawn.svgBytes
	}
	if total <= mostEmbeddedBytes {
		return p.plan.Notes
	}
	return append([]string{"To keep this page small, the later figures are only linked; they are in the folder figures/."}, p.plan.Notes...)
}

func (p *page) writeFigure(out io.Writer, f gallery.Figure) error {
	drawn := p.drawn[f.Name]
	if drawn.unavailable != nil {
		writeParagraphs(out, "note", []string{f.Caption + " Not drawn: " + drawn.unavailable.Error() + "."})
		return nil
	}
	p.embedded += drawn.svgBytes
	p.numbered++
	fmt.Fprintf(out, "<figure class=\"plot\" id=\"figure-%s\" style=\"--width:%d\">\n", f.Name, int(drawn.width))
	if p.embedded <= mostEmbeddedBytes {
		svg, err := os.ReadFile(filepath.Join(p.dir, figurePath(f.Name, "svg")))
		if err != nil {
			return err
		}
		fmt.Fprintf(out, "<div class=\"scroll\">%s</div>\n", svg)
	}
	fmt.Fprintf(out, "<figcaption>Figure %d. %s", p.numbered, escaped(drawn.caption))
	for _, format := range figureFormats() {
		fmt.Fprintf(out, " <a href=\"%s/%s.%s\">%[3]s</a>", figuresFolder, f.Name, format)
	}
	fmt.Fprint(out, "</figcaption>\n</figure>\n")
	return nil
}
