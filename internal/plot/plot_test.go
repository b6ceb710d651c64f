package plot

import (
	"bytes"
	"encoding/xml"
	"image/color"
	"image/png"
	"io"
	"math"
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

func TestTwoCurvesHaveLeashesAndACloseUpIfTheyNeedOne(t *testing.T) {
	for _, c := range []struct {
		vertices, dimension int
		options             solver.Options
		want                string
		closeUps            int
	}{
		{1, 2, solver.Options{Closed: true}, "1 and 1 vertices; metric continuous, transform none, closed", 0},
		{9, 1, solver.Options{Metric: solver.Discrete}, "metric discrete", 0},
		{9, 2, solver.Options{Outliers: 2}, "dropped", 0},
		{9, 3, solver.Options{Closed: true, Partial: true, EitherWay: true}, "not matched", 0},
		{50_000, 2, solver.Options{}, "long curves are thinned", 1},
	} {
		p := solver.Problem{Curve: geometry.Points{Dim: c.dimension}, Points: geometry.Points{Dim: c.dimension}}
		for k := range c.vertices * c.dimension {
			x := math.Sqrt(float64(k)) * math.Sin(float64(k%c.dimension)+float64(k)/float64(1+c.vertices/9))
			p.Curve.Coords, p.Points.Coords = append(p.Curve.Coords, x), append(p.Points.Coords, x+math.Cos(float64(k*k)))
		}
		c.options.Coupling = true
		result, err := solver.Distance(t.Context(), p.Curve, p.Points, c.options)
		if err != nil {
			t.Fatal(err)
		}
		text, size := texts(t, Match{Problem: p, Result: result}.SVG)
		if !strings.Contains(text, c.want) || !strings.Contains(text, "leashes") || strings.Count(text, "Close-up") != c.closeUps || size > 500_000 {
			t.Errorf("%+v: %d bytes, with the text %q", c, size, text)
		}
	}
}

// strokes is a canvas that keeps the lines of each colour.
type strokes struct {
	canvas
	lines map[color.RGBA][]line
}

func (s strokes) stroke(lines []line, _ float64, colour color.RGBA, _ box) {
	s.lines[colour] = append(s.lines[colour], lines...)
}

func TestLeashesJoinThePositionsOfTheCoupling(t *testing.T) {
	drawn := strokes{lines: map[color.RGBA][]line{}}
	s := scene{canvas: drawn, placed: geometry.Points{Dim: 2, Coords: []float64{0, 0, 100, 0}}}
	s.Problem.Points = geometry.Points{Dim: 2, Coords: []float64{50, 7, 100, 7, 0, 7}}
	s.Result = solver.Result{Dropped: []int{1}, Coupling: [][2]float64{{0, 2}, {0.5, 0}, {2, 1}}}
	s.couple()
	s.drawLeashes(panel{box: box{-500, -500, 500, 500}, axes: [2]int{0, 1}, scale: 1})
	for k, l := range drawn.lines[cloud] {
		if x := float64(k) * leashGap / 2; math.Abs(l.from.x-x)+math.Abs(l.to.x-x) > 1e-9 || l.from.y != 0 || l.to.y != -7 {
			t.Errorf("leash %d is %v", k, l)
		}
	}
	if len(drawn.lines[cloud]) != 9 {
		t.Errorf("got %v", drawn.lines)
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
