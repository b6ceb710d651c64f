package sieve_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/sieve"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

func clone(c transform.Cell) transform.Cell {
	return transform.Cell{Sample: transform.Sample{Chart: c.Chart, X: slices.Clone(c.X)}, Half: slices.Clone(c.Half)}
}

// around returns a cell with x somewhere in it, often on its boundary, and with wide translations.
func around(r testgeom.Source, space *transform.Space, x transform.Sample) transform.Cell {
	c := space.NewCell()
	space.Around(x, 6/math.Pow(float64(space.Freedoms()), 1.3), &c)
	for k := range c.X {
		if k < space.Curve.Dim {
			c.Half[k] = 4 * r.Float64()
		}
		c.X[k] = x.X[k] + r.Signed()*c.Half[k]
	}
	return c
}

// The sieve is also drained and filled again now and then, as when a part is handed back.
func TestEveryMatchIsHandedOn(t *testing.T) {
	t.Parallel()
	var tried, handed int64
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Awkward(r.Between(2, 12), r.Between(2, 3)))
		noise := math.Pow(0.1, 1+4*r.Float64())
		dropped := r.Perm(space.Curve.Len())[:seed%2*r.IntN(space.Curve.Len()/3+1)]
		points := r.Plant(testgeom.Without(testgeom.Placed(space, x).Vertices(), dropped), noise, r.Between(30, 100))
		s, held := sieve.New(space, spatial.NewTree(points), new(cpsm.Limits)), false
		task := sieve.Task{Marks: landmark.Place(space, landmark.Vertices(space.Curve)...), Eps: noise + 1e-12, Outliers: len(dropped), Take: func(c transform.Cell) {
			handed, held = handed+1, held || testgeom.Holds(space, c, x)
		}}
		for s.Add(around(r, space, x)); s.Len() > 0 && !held; {
			if s.Step(&task); r.IntN(8) == 0 {
				var rest []transform.Cell
				s.Drain(func(c transform.Cell) { rest = append(rest, clone(c)) })
				for _, c := range slices.DeleteFunc(rest, func(c transform.Cell) bool { return !testgeom.Holds(space, c, x) }) {
					s.Add(c)
				}
			}
		}
		if tried += s.Tried; !held {
			t.Fatalf("seed %d: the match %v is lost", seed, x)
		}
	}
	if handed > tried*2/3 {
		t.Errorf("%d of %d cells were handed on", handed, tried)
	}
}

// With a point near everything nothing is dropped, and the volumes must add up.
func TestTheCellsThatAreHandedOnTileTheWhole(t *testing.T) {
	t.Parallel()
	volume := func(c transform.Cell) float64 {
		product := 1.0
		for _, half := range c.Half {
			product *= half
		}
		return product
	}
	points := geometry.Points{Dim: 2}
	for i := range 1600 {
		points.Coords = append(points.Coords, float64(i%40), float64(i/40))
	}
	curve := geometry.Points{Dim: 2, Coords: []float64{0, 0, 1, 0}}
	space := transform.NewSpace(transform.Family{Translates: true, Rotates: true}, curve, curve.Mean(), []float64{0, 0})
	whole := transform.Cell{Sample: transform.Sample{X: []float64{20, 20, 0}}, Half: []float64{17, 15, math.Pi}}
	s, sum, count := sieve.New(space, spatial.NewTree(points), new(cpsm.Limits)), 0.0, 0
	task := sieve.Task{Marks: landmark.Place(space, landmark.Vertices(space.Curve)...), Eps: 0.71, Take: func(c transform.Cell) {
		sum, count = sum+volume(c), count+1
	}}
	for s.Add(whole); s.Len() > 0; {
		s.Step(&task)
	}
	if math.Abs(sum/volume(whole)-1) > 1e-9 || count < 1000 {
		t.Errorf("%d cells have the volume %g of %g", count, sum, volume(whole))
	}
}

// The cell is small, and each vertex that has no point is far from all.
func TestACellGoesWhenOneLandmarkTooManyFails(t *testing.T) {
	t.Parallel()
	curve, origin := geometry.Points{Dim: 2, Coords: []float64{0, 0, 10, 0, 10, 10, 5, 5, 0, 10, 5, 0}}, []float64{0, 0}
	space := transform.NewSpace(transform.Family{Translates: true, Rotates: true}, curve, origin, origin)
	tree := spatial.NewTree(testgeom.Without(curve, []int{3, 5}))
	for outliers, want := range map[int]bool{1: false, 2: true} {
		s, handed := sieve.New(space, tree, new(cpsm.Limits)), false
		task := sieve.Task{Marks: landmark.Place(space, landmark.Vertices(space.Curve)...), Eps: 0.5, Outliers: outliers, Take: func(transform.Cell) { handed = true }}
		for s.Add(transform.Cell{Sample: space.NewSample(), Half: []float64{0.1, 0.1, 0.01}}); s.Len() > 0; {
			s.Step(&task)
		}
		if handed != want {
			t.Errorf("with %d outliers, the cell is handed on: %v", outliers, handed)
		}
	}
}
