package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// cage is pairs whose From are at distance 1 from an axis, along which they spread in 3D. Turning
// about the axis is then the cheapest turn, and uses up all radii at once.
type cage struct {
	space        *transform.Space
	centre, axis vec.XYZ
	spokes       []vec.XYZ
	rotation     vec.Matrix
	scale        float64
}

func newCage(r testgeom.Source, family transform.Family) cage {
	dim := r.Between(2, 3)
	frame := rotation(r, dim)
	a, b := vec.Solid(frame[0][:]), vec.Solid(frame[1][:])
	c := cage{space: box(family, dim), centre: a.Times(r.Size(0.01, 100)), axis: vec.XYZ{Z: 1}, rotation: rotation(r, dim)}
	c.scale = vec.Clamp(r.Size(c.space.MinScale/2, 2*c.space.MaxScale), c.space.MinScale, c.space.MaxScale)
	along := vec.Solid(frame[2][:]).Times(2)
	if dim == 3 {
		c.axis = along.Times(0.5)
	}
	for _, spoke := range []vec.XYZ{a, b, a.Times(-1), b.Times(-1)} {
		c.spokes = append(c.spokes, spoke.Add(along), spoke.Sub(along))
	}
	return c
}

func (c cage) pin(radius float64) []transform.Cell {
	var pairs []transform.Pair
	for _, spoke := range c.spokes {
		pairs = append(pairs, transform.Pair{From: c.centre.Add(spoke), To: c.rotation.Apply(spoke).Times(c.scale), Radius: radius})
	}
	return c.space.Pin(pairs, nil)
}

// turned returns the fit of the pairs, after a turn about the axis.
func (c cage) turned(angle float64) transform.Sample {
	turn := vec.Rotation(math.Cos(angle/2), c.axis.Times(math.Sin(angle/2)))
	x, both := c.space.NewSample(), c.rotation.Mul(&turn)
	c.space.Orient(&x, both, c.scale, false)
	shift := both.Apply(c.centre).Times(-c.scale).Array()
	copy(x.X, shift[:c.space.Curve.Dim])
	return x
}

func TestPinnedCellsHoldTheWidestTurnThatMeetsThePairs(t *testing.T) {
	for seed := range 4000 {
		r := testgeom.Seeded(seed)
		c, angle := newCage(r, []transform.Family{rigid, similarity}[seed%2]), r.Size(0.03, math.Pi)
		cells := c.pin(2*c.scale*math.Sin(angle/2) + 1e-12)
		for _, x := range []transform.Sample{c.turned(angle), c.turned(-angle)} {
			if !slices.ContainsFunc(cells, func(cell transform.Cell) bool { return testgeom.Holds(c.space, cell, x) }) {
				t.Fatalf("seed %d: turned by %g, %v is in none of %v", seed, angle, x, cells)
			}
		}
	}
}

// The pairs fit exactly, so all of the radius is room for the shift, the scale or the turn.
func TestAPinnedCellIsAsWideAsTheRoomAllows(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		c, radius := newCage(r, similarity), r.Size(0.01, 10)
		dim, change := c.space.Curve.Dim, radius/c.spokes[0].Norm()
		lo, hi := max(similarity.MinScale, c.scale-change), min(similarity.MaxScale, c.scale+change)
		sin := min(1, radius/(2*math.Sqrt(lo*c.scale)))
		shift, turn := radius+(max(hi-c.scale, c.scale-lo)+2*c.scale*sin)*c.centre.Norm(), 2*math.Asin(sin)
		if sin == 1 {
			shift = radius + hi*c.centre.Norm()
		}
		cell := c.pin(radius)[0]
		want := append(slices.Repeat([]float64{shift}, dim), (hi-lo)/2, turn)
		if wider := turn / math.Cos(math.Abs(cell.X[len(cell.X)-2])+turn); dim == 3 && turn <= 0.5 {
			want = append(want[:dim+1], wider, turn, wider)
		} else if dim == 3 {
			want = append(want[:dim+1], c.space.Cover()[0].Half[dim+1:]...)
		}
		if !(vec.Dist(cell.Half, want) < 1e-6*vec.Norm(want)) {
			t.Fatalf("seed %d: got %v, want %v", seed, cell.Half, want)
		}
	}
}

// A shift uses up every radius, and so does a change of one entry for pairs at the corners of a cube.
func TestAnAffineCellEndsWhereTheRadiiDo(t *testing.T) {
	const radius, side = 1e-3, 4
	for dim := 2; dim <= 3; dim++ {
		var pairs []transform.Pair
		for corner := range 1 << dim {
			var from [3]float64
			for d := range dim {
				from[d] = side * float64(corner>>d&1*2-1)
			}
			pairs = append(pairs, transform.Pair{From: vec.Solid(from[:]), To: vec.Solid(from[:]), Radius: radius})
		}
		want := append(slices.Repeat([]float64{radius}, dim), slices.Repeat([]float64{radius / side}, dim*dim)...)
		if cells := box(affine(0.5, 2), dim).Pin(pairs, nil); len(cells) != 1 || !(vec.Dist(cells[0].Half, want) < 1e-3*radius) {
			t.Errorf("got %v, want the halves %v", cells, want)
		}
	}
}

func TestOnePairPinsOnlyAPosition(t *testing.T) {
	cells := box(similarity, 2).Pin([]transform.Pair{{From: vec.XYZ{X: 2}, To: vec.XYZ{Y: 7}, Radius: 1}}, nil)
	if len(cells) != 1 || !slices.Equal(cells[0].X[:3], []float64{0, 7, 2.25}) || !(vec.Dist(cells[0].Half, []float64{9, 9, 1.75, math.Pi}) < 1e-12) {
		t.Errorf("got %v", cells)
	}
}

func TestCellsAreAbsorbedIfTheyTouch(t *testing.T) {
	cell := func(chart int, x, half float64) transform.Cell {
		return transform.Cell{Sample: transform.Sample{Chart: chart, X: []float64{x}}, Half: []float64{half}}
	}
	c := cell(0, 10, 1)
	if c.Absorb(cell(0, 14, 2)) || c.Absorb(cell(transform.Mirrored, 10, 2)) || !c.Absorb(cell(0, 13, 2)) || c.X[0] != 12 || c.Half[0] != 3 {
		t.Errorf("got %v", c)
	}
}
