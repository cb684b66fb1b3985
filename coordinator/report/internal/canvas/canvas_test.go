package canvas

import (
	"bytes"
	"encoding/xml"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/paretogrid/paretogrid/internal/dev/testenv"
)

const awkward = `<b>&"(\) 50% é η`

// everything draws each kind of shape in a place of its own.
func everything(face *Typeface) *Canvas {
	s := New("</title>\x00"+awkward, face, 144, 144)
	c := draw.New(s)
	red, blue := color.NRGBA{R: 200, A: 0xff}, color.NRGBA{B: 200, A: 0xff}
	c.FillPolygon(red, []vg.Point{{X: 10, Y: 10}, {X: 40, Y: 10}, {X: 25, Y: 40}})
	c.FillPolygon(color.NRGBA{B: 200, A: 0x80}, []vg.Point{{X: 50, Y: 10}, {X: 80, Y: 10}, {X: 80, Y: 40}, {X: 50, Y: 40}})
	c.StrokeLines(draw.LineStyle{Color: blue, Width: 2, Dashes: []vg.Length{9, 7}}, []vg.Point{{X: 90, Y: 10}, {X: 130, Y: 20}, {X: 95, Y: 45}})
	for marker := Dot; marker <= Star; marker++ {
		s.Markers(marker, 4, red, vg.Point{X: 12 + 15*vg.Length(marker), Y: 60})
	}
	style := s.TextStyle(Font{face, 12, 9})
	c.FillText(style, vg.Point{X: 8, Y: 80}, awkward)
	style.XAlign = text.XRight
	c.FillText(style, vg.Point{X: 110, Y: 110}, Power("变 10", "−3"))
	style.Rotation = 1
	c.FillText(style, vg.Point{X: 136, Y: 136}, "Upward")
	return s
}

func decode(t *testing.T, data []byte) image.Image {
	t.Helper()
	picture, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return picture
}

func TestPNGHasEachColourInItsPlace(t *testing.T) {
	picture := decode(t, everything(Sans).PNG())
	if size := picture.Bounds().Size(); size != (image.Point{600, 600}) {
		t.Fatalf("two inches are %v pixels", size)
	}
	for at, want := range map[vg.Point]color.RGBA{
		{X: 25, Y: 20}: {200, 0, 0, 255}, {X: 12, Y: 38}: {255, 255, 255, 255}, {X: 60, Y: 20}: {127, 127, 227, 255},
		{X: 94, Y: 11}: {0, 0, 200, 255}, {X: 102, Y: 13}: {255, 255, 255, 255}, {X: 12, Y: 60}: {200, 0, 0, 255},
	} {
		if got := picture.At(int(at.X*pixelsPerPoint), int((144-at.Y)*pixelsPerPoint)); got != want {
			t.Errorf("at %v: %v, want %v", at, got, want)
		}
	}
}

func TestSVGIsWellFormedAndKeepsText(t *testing.T) {
	var parsed struct {
		Title string   `xml:"title"`
		Texts []string `xml:"text"`
	}
	if err := xml.Unmarshal(everything(Sans).SVG(), &parsed); err != nil {
		t.Fatal(err)
	}
	if parsed.Title != "</title> "+awkward || !slices.Equal(parsed.Texts, []string{awkward, "变 10", "Upward"}) {
		t.Errorf("got %+v", parsed)
	}
}

func poppler(t *testing.T, program string, args ...string) []byte {
	t.Helper()
	command := exec.Command(testenv.Need(t, program), args...)
	var complaints bytes.Buffer
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v\n%s", program, err, &complaints)
	}
	return output
}

func TestPDFLooksLikeThePNGAndHasRealText(t *testing.T) {
	for _, face := range []*Typeface{Sans, Times, Libertine, ComputerModern} {
		t.Run(face.name, func(t *testing.T) { comparePDF(t, face) })
	}
}

func comparePDF(t *testing.T, face *Typeface) {
	s, path := everything(face), filepath.Join(t.TempDir(), "figure.pdf")
	if err := os.WriteFile(path, s.PDF(), 0o644); err != nil {
		t.Fatal(err)
	}
	ours, theirs := decode(t, s.PNG()), decode(t, poppler(t, "pdftoppm", "-png", "-r", "300", path))
	// Blocks forgive a shift by one pixel, but no missing letter or dash.
	const block = 15
	for y := 0; y < 600; y += block {
		for x := 0; x < 600; x += block {
			area := image.Rect(x, y, x+block, y+block)
			if a, b := ink(ours, area), ink(theirs, area); max(a-b, b-a) > 0.17 {
				t.Errorf("%v is %.2f inked in the PNG and %.2f in the PDF", area, a, b)
			}
		}
	}
	words := string(poppler(t, "pdftotext", path, "-"))
	for _, want := range []string{awkward, "[53D8] 10", "Upward"} {
		if !strings.Contains(words, want) {
			t.Errorf("%q is not in %q", want, words)
		}
	}
	if fonts := string(poppler(t, "pdffonts", path)); !strings.Contains(fonts, "yes yes yes") || !strings.Contains(fonts, face.name) {
		t.Errorf("the font is not an embedded subset:\n%s", fonts)
	}
}

func ink(picture image.Image, area image.Rectangle) float64 {
	sum := 0.0
	for y := area.Min.Y; y < area.Max.Y; y++ {
		for x := area.Min.X; x < area.Max.X; x++ {
			_, green, _, _ := picture.At(x, y).RGBA()
			sum += 1 - float64(green)/0xffff
		}
	}
	return sum / float64(area.Dx()*area.Dy())
}

func TestThinningKeepsCorners(t *testing.T) {
	var path vg.Path
	for x := vg.Length(0); x <= 100; x++ {
		path.Line(vg.Point{X: x, Y: min(x, 30)})
	}
	if got, want := corners(path), []vg.Point{{}, {X: 30, Y: 30}, {X: 100, Y: 30}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
