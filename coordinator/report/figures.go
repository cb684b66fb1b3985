package report

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/paretogrid/paretogrid/coordinator/report/internal/gallery"
)

const (
	figuresFolder = "figures"
	// mostPainters bounds memory on large machines: each holds an image of up to 15 MB.
	mostPainters = 6
)

// drawnFigure is what the page needs to know of a figure.
type drawnFigure struct {
	width, svgBytes int
	// unavailable says why the figure has no files, if it has none.
	unavailable error
}

// writeFigures adds figures/ and report.html to dir. The traces have been read.
func (r *Report) writeFigures(ctx context.Context, dir string) error {
	p, err := r.drawPage(ctx, filepath.Join(dir, figuresFolder))
	if err != nil {
		return err
	}
	return writeFile(filepath.Join(dir, "report.html"), p.write)
}

// drawPage fills the folder with the figures, and returns the page that shows them.
func (r *Report) drawPage(ctx context.Context, folder string) (*page, error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	plan := gallery.Plan(r.study, r.options.Catalog)
	drawn, err := drawFigures(ctx, folder, plan)
	if err != nil {
		return nil, err
	}
	if err := removeStaleFigures(folder, plan, drawn); err != nil {
		return nil, err
	}
	return &page{doc: r.document(), plan: plan, drawn: drawn, folder: folder}, nil
}

// drawFigures writes every figure's files, and returns the figures by name.
func drawFigures(ctx context.Context, folder string, plan gallery.Gallery) (map[string]*drawnFigure, error) {
	drawn := map[string]*drawnFigure{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), mostPainters))
	for _, section := range plan.Sections {
		for _, f := range section.Figures {
			result := &drawnFigure{}
			drawn[f.Name] = result
			group.Go(func() error { return result.draw(ctx, folder, f) })
		}
	}
	return drawn, group.Wait()
}

func (d *drawnFigure) draw(ctx context.Context, folder string, f gallery.Figure) error {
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
	width, _ := canvas.Size()
	svg, base := canvas.SVG(), filepath.Join(folder, f.Name)
	d.width, d.svgBytes = int(width), len(svg)
	return errors.Join(writeBytes(base+".svg", svg), writeBytes(base+".pdf", canvas.PDF()), writeBytes(base+".png", canvas.PNG()))
}

func writeBytes(path string, data []byte) error {
	return writeFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// The list tells a report's own figures from files that the user keeps beside them.
const (
	figureListName   = ".written"
	figureListHeader = "paretogrid figures, version 1\n"
)

func figureFormats() []string { return []string{"svg", "pdf", "png"} }

// removeStaleFigures deletes what an earlier report drew and this one has not,
// which would pass for current, and lists the present figures for the next.
func removeStaleFigures(folder string, plan gallery.Gallery, drawn map[string]*drawnFigure) error {
	path := filepath.Join(folder, figureListName)
	current := func(name string) bool { return drawn[name] != nil && drawn[name].unavailable == nil }
	earlier, _ := os.ReadFile(path) // Without a list, nothing is known to be ours.
	if names, ours := strings.CutPrefix(string(earlier), figureListHeader); ours {
		plainName := regexp.MustCompile(`^[a-z0-9_-]+$`)
		for name := range strings.FieldsSeq(names) {
			if current(name) || !plainName.MatchString(name) {
				continue
			}
			for _, format := range figureFormats() {
				if err := os.Remove(filepath.Join(folder, name+"."+format)); err != nil && !errors.Is(err, fs.ErrNotExist) {
					return err
				}
			}
		}
	}
	list := []byte(figureListHeader)
	for _, section := range plan.Sections {
		for _, f := range section.Figures {
			if current(f.Name) {
				list = append(list, f.Name+"\n"...)
			}
		}
	}
	return writeBytes(path, list)
}
