package geometry_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

func TestFromRowsNamesTheBadRow(t *testing.T) {
	for want, rows := range map[string][][]float64{
		"no points":                    nil,
		"row 1 has 1 coordinates":      {{1, 2}, {3}},
		"row 1 has the coordinate NaN": {{1, 2}, {3, math.NaN()}},
		"row 0 has the coordinate 1e+": {{1e200, 2}},
	} {
		if _, err := geometry.FromRows(rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("FromRows(%v): got %v, want %q", rows, err, want)
		}
	}
}

func TestBoundsAndMean(t *testing.T) {
	p := geometry.Points{Dim: 2, Coords: []float64{1e15, 5, 1e15 + 3, -1, 1e15, 2}}
	lo, hi := p.Bounds()
	if !slices.Equal(lo, []float64{1e15, -1}) || !slices.Equal(hi, []float64{1e15 + 3, 5}) {
		t.Errorf("bounds are %v to %v", lo, hi)
	}
	if mean := p.Mean(); !slices.Equal(mean, []float64{1e15 + 1, 2}) {
		t.Errorf("mean is %v", mean)
	}
}
