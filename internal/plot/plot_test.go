package plot

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// texts returns the text of a picture, which must be well-formed and have only finite numbers.
func texts(t *testing.T, draw func(io.Writer) error) (text string, size int) {
	t.Helper()
	var out bytes.Buffer
	var picture struct {
		Text []string `xml:"text"`
	}
	if err := draw(&out); err != nil || xml.Unmarshal(out.Bytes(), &picture) != nil || strings.Contains(out.String(), "NaN") || strings.Contains(out.String(), "Inf") {
		t.Fatalf("%v: %.2000s", err, &out)
	}
	return strings.Join(picture.Text, "\n"), out.Len()
}

func match(t *testing.T, p solver.Problem, family solver.Family) Match {
	result, err := solver.Solve(t.Context(), p, solver.Options{Metric: solver.Discrete, Transform: family})
	if err != nil {
		t.Fatal(err)
	}
	return Match{Problem: p, Result: result}
}

func TestPanelsFollowTheInput(t *testing.T) {
	for _, c := range []struct{ points, dimension, panels, closeUps int }{{10, 1, 1, 0}, {12, 2, 1, 0}, {1_000_000, 2, 2, 1}, {20, 3, 3, 0}, {200_000, 3, 6, 3}, {20, 5, 3, 0}} {
		in := planted.Params{Vertices: 10, Points: c.points, Dimension: c.dimension, Noise: 0.1, Motion: "none"}.Generate()
		m := match(t, solver.Problem{Curve: in.Curve, Points: in.Points}, solver.None)
		text, size := texts(t, m.SVG)
		if strings.Count(text, " across") != c.panels || strings.Count(text, "Close-up") != c.closeUps || !strings.Contains(text, "where it is reached") || size > 300_000 {
			t.Errorf("%+v: %d bytes, with the text %q", c, size, text)
		}
	}
}

func TestAFarPointChangesOnlyTheCaption(t *testing.T) {
	in := planted.Default().Generate()
	m := match(t, solver.Problem{Curve: in.Curve, Points: in.Points}, solver.Translation)
	clean, _ := texts(t, m.SVG)
	m.Problem.Points.Coords = append(m.Problem.Points.Coords, -3.4e38, 0)
	dirty, _ := texts(t, m.SVG)
	caption := regexp.MustCompile(`.* vertices, .*`)
	if !strings.HasSuffix(caption.FindString(dirty), "far points left out: 1") || caption.ReplaceAllString(dirty, "") != caption.ReplaceAllString(clean, "") {
		t.Errorf("%q became %q", clean, dirty)
	}
}

func TestAPNGHasTheCurveAndThePath(t *testing.T) {
	in, out := planted.Default().Generate(), new(bytes.Buffer)
	if err := match(t, solver.Problem{Curve: in.Curve, Points: in.Points}, solver.Translation).PNG(out); err != nil {
		t.Fatal(err)
	}
	picture, err := png.Decode(out)
	if err != nil {
		t.Fatal(err)
	}
	count := map[any]int{}
	for y := range picture.Bounds().Dy() - density*2*legendHeight {
		for x := range picture.Bounds().Dx() {
			count[picture.At(x, y)]++
		}
	}
	if count[blue] < 500 || count[vermilion] < 500 || count[cloud] < 500 {
		t.Errorf("%d pixels of the curve, %d of the path, %d of the points", count[blue], count[vermilion], count[cloud])
	}
}

func TestASinglePointHasAxes(t *testing.T) {
	for _, x := range []float64{0, 1e-30, 5e6, 1e50} {
		point := geometry.Points{Dim: 2, Coords: []float64{x, x}}
		if text, _ := texts(t, match(t, solver.Problem{Curve: point, Points: point}, solver.None).SVG); !strings.Contains(text, "Distance 0,") {
			t.Errorf("at %g: %q", x, text)
		}
	}
}

func TestChartsKeepNamesAsText(t *testing.T) {
	series := []Series{{"<a>", []Quartiles{{0, 0, 0, 0}}}, {"b", []Quartiles{{1, 1e-3, 1, 1e3}}}}
	for _, positions := range [][]float64{nil, {10, 1000}, {5, 5}} {
		if text, _ := texts(t, Chart{"</svg>&", []string{"x", "y"}, positions, series}.SVG); !strings.Contains(text, "</svg>&\n") || !strings.Contains(text, "<a>") {
			t.Errorf("got %q", text)
		}
	}
}

func TestChartsTakeAnyNumbers(t *testing.T) {
	numbers := []float64{0, 5e-324, 1e-310, 1e-40, 1, 1 + 0x1p-52, 1e40, 1e300}
	for i, low := range numbers {
		for _, high := range numbers[i:] {
			series := []Series{{"", []Quartiles{{0, low, low, low}, {1, low, high, high}}}}
			if text, _ := texts(t, Chart{"", []string{"", ""}, []float64{low, high}, series}.SVG); strings.TrimSpace(text) == "" {
				t.Errorf("%g to %g has no ticks", low, high)
			}
		}
	}
}
