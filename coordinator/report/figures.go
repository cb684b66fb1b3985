package report

import (
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/plot/vg"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/gallery"
	"github.com/paretogrid/paretogrid/coordinator/report/internal/table"
	"github.com/paretogrid/paretogrid/internal/run/evaluator"
)

const (
	figuresFolder = "figures"
	// mostPainters bounds memory on large machines: each holds an image of up to 20 MB.
	mostPainters = 6
)

func figureFormats() []string { return []string{"svg", "pdf", "png"} }

func figurePath(name, format string) string { return filepath.Join(figuresFolder, name+"."+format) }

// drawnFigure is what the page needs to know of a figure.
type drawnFigure struct {
	// caption is the figure's, with whatever its drawing left to it.
	caption  string
	width    vg.Length
	svgBytes int
	// unavailable says why the figure has no files, if it has none.
	unavailable error
}

// writeFigures adds figures/ and report.html, and for a journal figures.tex. The traces have been read.
func (r *Report) writeFigures(ctx context.Context, out *outputFolder, doc table.Document) error {
	p, err := r.drawPage(ctx, out, doc)
	if err != nil {
		return err
	}
	if err := out.write("report.html", p.write); err != nil || !r.look.writes("figures.tex", r.options.TablesOnly) {
		return err
	}
	var pictures []table.Picture
	for _, section := range p.plan.Sections {
		for _, f := range section.Figures {
			if drawn := p.drawn[f.Name]; drawn.unavailable == nil {
				pictures = append(pictures, table.Picture{Name: f.Name, Caption: drawn.caption, Width: drawn.width})
			}
		}
	}
	return out.write("figures.tex", func(w io.Writer) error { return table.LaTeXFigures(w, doc.Style, pictures) })
}

// planFigures needs programs only if the figures are to be drawn.
func (r *Report) planFigures(programs *evaluator.Pool) gallery.Gallery {
	return gallery.Plan(r.study, gallery.Options{Catalog: r.options.Catalog, Programs: programs, Style: r.look.style, Curves: r.look.curves})
}

// drawPage writes every figure's files, and returns the page that shows them.
func (r *Report) drawPage(ctx context.Context, out *outputFolder, doc table.Document) (*page, error) {
	if err := os.MkdirAll(filepath.Join(out.dir, figuresFolder), 0o777); err != nil {
		return nil, err
	}
	if err := r.study.ReadLogs(ctx); err != nil {
		return nil, err
	}
	programs, err := evaluator.Start(ctx, nil, evaluator.Options{Algorithms: r.options.Algorithms, AlgorithmTimeout: r.options.AlgorithmTimeout})
	if err != nil {
		return nil, err
	}
	defer programs.Close()
	plan := r.planFigures(programs)
	p := &page{doc: doc, plan: plan, drawn: map[string]*drawnFigure{}, dir: out.dir}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), mostPainters))
	for _, section := range plan.Sections {
		for _, f := range section.Figures {
			result := &drawnFigure{caption: f.Caption}
			p.drawn[f.Name] = result
			group.Go(func() error { return result.draw(ctx, out, f) })
		}
	}
	return p, group.Wait()
}

func (d *drawnFigure) draw(ctx context.Context, out *outputFolder, f gallery.Figure) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	canvas, err := f.Draw(ctx)
	if _, ok := errors.AsType[gallery.Unavailable](err); ok {
		d.unavailable = err
		return nil
	}
	if err != nil {
		return err
	}
	svg := canvas.SVG()
	d.width, _ = canvas.Size()
	d.caption, d.svgBytes = strings.TrimSpace(f.Caption+" "+canvas.Note), len(svg)
	if err := out.writeBytes(figurePath(f.Name, "svg"), svg); err != nil {
		return err
	}
	if out.isHeld(figurePath(f.Name, "svg")) {
		// The page would show the earlier file.
		d.unavailable = errors.New("its SVG file could not be replaced")
	}
	return errors.Join(
		out.writeBytes(figurePath(f.Name, "pdf"), canvas.PDF()),
		out.writeBytes(figurePath(f.Name, "png"), canvas.PNG()))
}
