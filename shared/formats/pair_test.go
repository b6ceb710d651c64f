package formats_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func TestFrames(t *testing.T) {
	file := func(selector, rows string) formats.File {
		f, err := read(t, "a.csv"+selector, "lon,lat\n"+rows, formats.AsPoints)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	// At the pole a degree is 111,694 m, from the ellipsoid's radius of curvature a²/b.
	pair, err := formats.NewPair(file("", "10,89.5\n"), file("", "-170,89.5\n"))
	if err != nil || math.Abs(math.Hypot(pair.First.Coords[0]-pair.Second.Coords[0], pair.First.Coords[1]-pair.Second.Coords[1])-111_694) > 5 {
		t.Fatalf("across the pole: %v, %+v", err, pair)
	}
	if lon, lat := pair.Frame.LonLat(pair.Second.Coords); math.Abs(lon+170) > 1e-9 || math.Abs(lat-89.5) > 1e-11 {
		t.Errorf("came back as %g, %g", lon, lat)
	}
	if _, err := formats.NewPair(file("", "0,0\n"), file("", "180,0\n")); err == nil || !strings.Contains(err.Error(), "#frame=sphere") {
		t.Errorf("antipodes: %v", err)
	}
	if pair, err := formats.NewPair(file("#frame=sphere", "0,0\n"), file("", "180,0\n")); err != nil || pair.Second.Coords[0] != -6378137 {
		t.Errorf("antipodes in 3D: %v, %+v", err, pair)
	}
	if _, err := formats.NewPair(file("#frame=planar", "0,0\n"), file("", "0,0\n")); err == nil || !strings.Contains(err.Error(), "#frame=geographic") {
		t.Errorf("one planar: %v", err)
	}
}

func pairOf(t *testing.T, curveSelector, curve, selector, second string, as formats.Role) (formats.Pair, error) {
	t.Helper()
	a, errA := formats.ReadBytes(t.Context(), "a.csv", curveSelector, []byte(curve), formats.AsCurve)
	b, errB := formats.ReadBytes(t.Context(), "b.csv", selector, []byte(second), as)
	if errA != nil || errB != nil {
		t.Fatal(errA, errB)
	}
	return formats.NewPair(a, b)
}

func solved(t *testing.T, pair formats.Pair, o solver.Options, twoCurves bool) solver.Result {
	t.Helper()
	problem, o, err := pair.Pose(o)
	var r solver.Result
	if err == nil && twoCurves {
		r, err = solver.Distance(t.Context(), problem.Curve, problem.Points, o)
	} else if err == nil {
		r, err = solver.Solve(t.Context(), problem, o)
	}
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestSegmentsOnTheGlobeAreGreatCircles(t *testing.T) {
	const ends, radius = "lon,lat\n0,0\n60,0\n", 6371008.8
	along := "lon,lat\n" + rowsOf(61, "%d,0\n")
	sag := radius * (1 - math.Cos(math.Pi/6))
	for _, c := range []struct {
		frame       string
		as          formats.Role
		options     solver.Options
		least, most float64
	}{
		{"globe", formats.AsCurve, solver.Options{}, 0, 5},
		{"sphere", formats.AsCurve, solver.Options{}, sag, 1.01 * sag},
		// The discrete metric has no segments: the middle of one curve is 30° from both vertices of the other.
		{"globe", formats.AsCurve, solver.Options{Metric: solver.Discrete}, 2*radius*math.Sin(math.Pi/12) - 1, 2*radius*math.Sin(math.Pi/12) + 1},
		{"globe", formats.AsPoints, solver.Options{Transform: solver.None}, 0, 1e-6},
		// The path's own chords of 1° sag by 243 m.
		{"globe", formats.AsPoints, solver.Options{Transform: solver.None, Cover: solver.AllPoints}, 0, 250},
	} {
		pair, err := pairOf(t, "frame="+c.frame, ends, "", along, c.as)
		if err != nil {
			t.Fatal(err)
		}
		if got := solved(t, pair, c.options, c.as == formats.AsCurve).Distance; got < c.least || got > c.most {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}

// starry returns 300 random stars, and then a figure about the north pole, as stars and as a camera sees it there.
func starry() (stars, turned, flat string) {
	random := rand.New(rand.NewPCG(1, 2))
	stars, turned = "ra,dec\n", "ra,dec\n"
	for range 300 {
		stars += fmt.Sprintf("%g,%g\n", 360*random.Float64(), math.Asin(2*random.Float64()-1)*180/math.Pi)
	}
	for _, star := range [][2]float64{{10, 80}, {70, 84}, {130, 78}, {200, 87}, {250, 79}, {300, 83}} {
		stars += fmt.Sprintf("%g,%g\n", star[0], star[1])
		turned += fmt.Sprintf("%g,%g\n", 200-star[0], -star[1]) // half a turn about an axis in the equator
		sin, cos := math.Sincos(star[0] * math.Pi / 180)
		away := 180 / math.Pi / math.Tan(star[1]*math.Pi/180)
		flat += fmt.Sprintf("%g,%g\n", -away*cos, away*sin) // from within
	}
	return stars, turned, flat
}

func TestAFigureIsFoundAmongTheStars(t *testing.T) {
	stars, turned, flat := starry()
	for _, c := range []struct {
		curve, selector string
		options         solver.Options
	}{
		{turned, "", solver.Options{}},
		{turned, "frame=sky", solver.Options{Transform: solver.Rigid, Metric: solver.Discrete}},
		{flat, "frame=sky", solver.Options{Transform: solver.Rigid}},
		{flat, "frame=sky", solver.Options{Transform: solver.Similarity, Metric: solver.Discrete}},
	} {
		pair, err := pairOf(t, "", c.curve, c.selector, stars, formats.AsPoints)
		if err != nil {
			t.Fatal(err)
		}
		r := solved(t, pair, c.options, false)
		if r.Distance > 1e-6 || !slices.Equal(slices.Compact(r.Path), []int{300, 301, 302, 303, 304, 305}) {
			t.Fatalf("%+v: distance %g through %v", c.options, r.Distance, r.Path)
		}
		var text strings.Builder
		if err := formats.WriteCSV(&text, pair.Second.Select([]int{305}), nil, pair.Frame); err != nil || !strings.HasPrefix(text.String(), "ra,dec\n300") && !strings.HasPrefix(text.String(), "ra,dec\n299.99999") {
			t.Errorf("wrote %q, %v", text.String(), err)
		}
	}
}

func TestShapesFromDifferentPlacesAreComparedInMetres(t *testing.T) {
	// At 60° a degree of longitude is 55,800 m and one of latitude 111,412 m. At the equator they are 111,319 m and 110,574 m.
	north := fmt.Sprintf("lon,lat\n10,60\n%.12f,60\n10,%.12f\n", 10+1000/55800.0, 60+500/111412.0)
	equator := fmt.Sprintf("lon,lat\n-70,0\n%.12f,0\n-70,%.12f\n", -70+1000/111319.0, 500/110574.0)
	for _, second := range []string{equator, "0,0\n1000,0\n0,500\n"} {
		pair, err := pairOf(t, "frame=local", north, "", second, formats.AsCurve)
		if err != nil {
			t.Fatal(err)
		}
		if got := solved(t, pair, solver.Options{Transform: solver.Translation}, true).Distance; got > 0.1 || (pair.Frame != nil) != (second == equator) {
			t.Errorf("got %g m in %q", got, pair.Frame)
		}
	}
	wide, err := pairOf(t, "", equator, "frame=local", "lon,lat\n0,10\n40,30\n", formats.AsPoints)
	if lon, lat := wide.Frame.LonLat(wide.Second.At(1)); err != nil || math.Hypot(lon-40, lat-30) > 1e-9 || !strings.Contains(fmt.Sprint(wide.Notes), "shortens it by") {
		t.Errorf("came back as %g, %g, with %q and %v", lon, lat, wide.Notes, err)
	}
}

func TestASmallPartOfTheSkyIsFlatInDegrees(t *testing.T) {
	pair, err := pairOf(t, "", "ra,dec\n359.9,60\n", "", "ra,dec\n0.1,60\n", formats.AsPoints)
	if err != nil || pair.First.Dim != 2 || math.Abs(pair.Second.Coords[0]-pair.First.Coords[0]-0.1) > 1e-6 {
		t.Errorf("%v, %+v", err, pair)
	}
	if pair, err = pairOf(t, "", "1,2\n", "", "ra,dec\n100,60\n", formats.AsPoints); err != nil || pair.Second.Coords[0] != 100 || pair.Notes == nil {
		t.Errorf("against a flat curve: %v, %+v", err, pair)
	}
}

func TestFramesThatDoNotGoTogetherAreRefused(t *testing.T) {
	const here, there = "lon,lat\n8,47\n9,47\n", "lon,lat\n-172,-47\n8,47\n"
	for want, c := range map[string]struct {
		first, second, content string
		options                solver.Options
	}{
		"one is enough for both":  {"frame=globe", "frame=sky", here, solver.Options{}},
		"only the curve that is":  {"frame=globe", "frame=planar", here, solver.Options{}},
		"#frame=local to compare": {"", "", there, solver.Options{}},
		"#missing=skip leaves":    {"", "", here + "0,0\n", solver.Options{}},
		"a flat frame holds":      {"frame=local", "", there, solver.Options{}},
		"off the sphere":          {"frame=globe", "", here, solver.Options{Transform: solver.Translation}},
		"takes no pivot":          {"frame=globe", "", here, solver.Options{Transform: solver.Rotation, Pivot: []float64{1, 0, 0}}},
		"are opposite each other": {"frame=globe", "", there, solver.Options{}},
		"more than 60° from its":  {"frame=planar", "frame=sky", here, solver.Options{Transform: solver.Similarity, MinScale: 1000, MaxScale: 1000}},
	} {
		pair, err := pairOf(t, c.first, here, c.second, c.content, formats.AsCurve)
		if err == nil {
			_, _, err = pair.Pose(c.options)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
