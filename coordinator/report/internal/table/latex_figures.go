package table

import (
	"fmt"
	"io"

	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/layout"
)

// Picture is a figure's PDF file, without its folder and extension.
type Picture struct {
	Name, Caption string
	Width         vg.Length
}

// LaTeXFigures writes a float for each picture, which shows it unscaled above its caption.
func LaTeXFigures(w io.Writer, style layout.Style, pictures []Picture) error {
	out := newFloatWriter(w, style, `\usepackage{graphicx} and the folder figures/ in \graphicspath`)
	for _, picture := range pictures {
		out.float(style.Float("figure", picture.Width), func() {
			fmt.Fprintf(out, "\\includegraphics{%[1]s.pdf}\n\\caption{%[2]s}\n\\label{fig:%[1]s}\n", picture.Name, escapeLaTeX(picture.Caption))
		})
	}
	return out.Flush()
}
