package plot

import (
	"strings"
	"testing"
)

func sure(at int, low, middle, high float64) Point {
	return Point{At: at, Sure: &Spread{low, middle, high}, Finished: 1}
}

func TestChartsKeepNamesAsText(t *testing.T) {
	series := []Series{{"<a>", []Point{sure(0, 0, 0, 0)}}, {"b", []Point{sure(1, 1e-3, 1, 1e3)}}}
	for _, positions := range [][]float64{nil, {10, 1000}, {5, 5}} {
		text, _ := texts(t, Chart{Title: "</svg>&", Parameter: "<p>", Labels: []string{"x", "y"}, Positions: positions, Series: series}.SVG)
		if !strings.Contains(text, "</svg>&\n") || !strings.Contains(text, "<a>") {
			t.Errorf("got %q", text)
		}
	}
	if text, _ := texts(t, HeatMap{Rows: []string{"<r>\x01"}, Columns: []string{"a rather long <c>"}}.SVG); !strings.Contains(text, "<r>") || !strings.Contains(text, "<c>") {
		t.Errorf("got %q", text)
	}
}

func TestChartsTakeAnyNumbers(t *testing.T) {
	numbers := []float64{0, 5e-324, 1e-310, 1e-40, 1, 1 + 0x1p-52, 1e40, 1e300}
	for i, low := range numbers {
		for _, high := range numbers[i:] {
			series := []Series{{"", []Point{sure(0, low, low, low), sure(1, low, high, high)}}}
			if text, _ := texts(t, Chart{Labels: []string{"", ""}, Positions: []float64{low, high}, Series: series}.SVG); strings.TrimSpace(text) == "" {
				t.Errorf("%g to %g has no ticks", low, high)
			}
			cells := []Heat{{Value: low, Sure: true}, {Column: 1, Value: high, Sure: true}}
			if text, _ := texts(t, HeatMap{Rows: []string{""}, Columns: []string{"", ""}, Cells: cells}.SVG); !strings.Contains(text, brief(high)) {
				t.Errorf("%g to %g gives %q", low, high, text)
			}
		}
	}
}

func TestBoundsAndTheShareThatFinishedAreShownOnlyIfThereAreAny(t *testing.T) {
	for _, p := range []Point{sure(0, 1, 2, 3), {Bound: &Spread{1, 2, 3}}} {
		for _, positions := range [][]float64{nil, {7}} {
			text, _ := texts(t, Chart{Bounds: "timed out", Labels: []string{"a"}, Positions: positions, Series: []Series{{"", []Point{p}}}}.SVG)
			if want := p.Sure == nil; strings.Contains(text, "timed out") != want || strings.Contains(text, "finished") != want {
				t.Errorf("%+v gives %q", p, text)
			}
		}
	}
	if text, _ := texts(t, HeatMap{Rows: []string{"a"}, Columns: []string{"b"}, Cells: []Heat{{Value: 2.5}}}.SVG); !strings.Contains(text, "not proven\n") || !strings.Contains(text, "≤2.5") {
		t.Errorf("got %q", text)
	}
}

func TestAShortenedNameKeepsBothEnds(t *testing.T) {
	if got := shorten("queries/writer-3/sample-0041", 10, 70); !strings.HasPrefix(got, "quer") || !strings.HasSuffix(got, "0041") || textWidth(got, 10) > 70 {
		t.Errorf("got %q", got)
	}
}

func TestAParameterGetsTheScaleThatSpreadsItsValues(t *testing.T) {
	if !isGeometric([]float64{25, 50, 100, 200, 1600}) || isGeometric([]float64{0.1, 0.4, 0.8, 1.2, 2}) || isGeometric([]float64{0, 1, 100}) {
		t.Error("the wrong scale")
	}
}
