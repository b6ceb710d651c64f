package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// rotation returns a random one.
func rotation(r testgeom.Source, dim int) vec.Matrix {
	if dim == 3 {
		return vec.Rotation(r.NormFloat64(), vec.XYZ{X: r.NormFloat64(), Y: r.NormFloat64(), Z: r.NormFloat64()})
	}
	sin, cos := math.Sincos(2 * math.Pi * r.Float64())
	return vec.Matrix{{cos, -sin}, {sin, cos}}
}

func TestCoverHoldsEveryRotationScaleAndMirrorImage(t *testing.T) {
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		space := box(r.Family(), r.Between(2, 3))
		x, turn := space.NewSample(), rotation(r, space.Curve.Dim)
		space.Orient(&x, turn, []float64{space.MinScale, space.MaxScale}[r.IntN(2)], space.Reflect && r.IntN(2) == 0)
		if !slices.ContainsFunc(space.Cover(), func(c transform.Cell) bool { return testgeom.Holds(space, c, x) }) {
			t.Fatalf("seed %d: %v is in none of %v", seed, x, space.Cover())
		}
	}
}

// Cells and their centres are taken for members of the family unless it shears.
func TestCoverAndAroundKeepToTheScaleRange(t *testing.T) {
	space := box(transform.Family{Scales: true, MinScale: 0.5, MaxScale: 4, Reflect: true}, 3)
	wide := space.NewCell()
	space.Around(transform.Sample{X: []float64{1}}, 1000, &wide)
	cells := append(space.Cover(), wide)
	if len(cells) != 2 || slices.ContainsFunc(cells, func(c transform.Cell) bool { return c.X[0] != 2.25 || c.Half[0] != 1.75 }) {
		t.Errorf("got %v", cells)
	}
	x := transform.Sample{X: []float64{9}}
	if space.Confine(x); x.X[0] != 4 {
		t.Errorf("the scale is confined to %g", x.X[0])
	}
}

func TestOnlyTranslationsOnlyTranslate(t *testing.T) {
	for bits := range 8 {
		if f := (transform.Family{Translates: bits&1 != 0, Rotates: bits&2 != 0, Scales: bits&4 != 0}); f.OnlyTranslates() != (bits == 1) {
			t.Errorf("%+v is misjudged", f)
		}
	}
}

func TestTheLongAxisComesFirst(t *testing.T) {
	curve, origin := geometry.Points{Dim: 3, Coords: []float64{3, 4, 12, -3, -4, -12, 4, -3, 0}}, make([]float64, 3)
	if first := transform.NewSpace(rigid, curve, origin, origin).Curve.At(0); !testgeom.Close(math.Abs(first[0]), 13, 1e-12) {
		t.Errorf("the first vertex is %v", first)
	}
}

func TestEachParameterAroundASampleMovesTheCurveByAboutTheDistance(t *testing.T) {
	const distance = 1e-3
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		family := r.Family()
		family.MinScale, family.MaxScale = 10, 20
		space := box(family, r.Between(2, 3))
		x, cell := r.Cell(space, 0).Sample, space.NewCell()
		space.Around(x, distance, &cell)
		k := r.IntN(space.Freedoms())
		delta := make([]float64, space.Freedoms())
		delta[k] = 1
		before, after := spread(space, cell).Vertices(), testgeom.Placed(space, testgeom.At(cell, delta)).Vertices()
		if typical := vec.Dist(before.Coords, after.Coords) / math.Sqrt(float64(before.Len())); !(typical > distance/4 && typical < 1.01*distance) {
			t.Fatalf("seed %d: parameter %d moves a typical vertex by %g", seed, k, typical)
		}
		cell.Half[k] *= 4
		if widest, most := space.Widest(cell); widest != k || !(most > 1.9*distance && most < 4.1*distance) {
			t.Fatalf("seed %d: parameter %d is the widest, with %g, and not %d", seed, widest, most, k)
		}
	}
}

func TestAroundBoundsAnglesAndLeavesIdleParametersAlone(t *testing.T) {
	curve, origin := geometry.Points{Dim: 3, Coords: []float64{1, 0, 0, -1, 0, 0}}, make([]float64, 3)
	space := transform.NewSpace(rigid, curve, origin, origin)
	cell := space.NewCell()
	if space.Around(space.NewSample(), 100, &cell); !slices.Equal(cell.Half, []float64{100, 100, 100, 0.5, 0.5, 0}) {
		t.Errorf("got %v", cell.Half)
	}
}
