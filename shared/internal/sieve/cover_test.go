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

// bench is a sieve for the rigid motions of a planar curve, with the cells that it has given up.
type bench struct {
	*sieve.Sieve
	space  *transform.Space
	limits cpsm.Limits
	task   sieve.Task
	cells  []transform.Cell
}

func newBench(curve, points []float64, eps float64) *bench {
	origin := []float64{0, 0}
	b := &bench{space: transform.NewSpace(transform.Family{Translates: true, Rotates: true, Reflect: true}, geometry.Points{Dim: 2, Coords: curve}, origin, origin)}
	b.Sieve = sieve.New(b.space, spatial.NewTree(geometry.Points{Dim: 2, Coords: points}), &b.limits)
	b.task = sieve.Task{Marks: landmark.Place(b.space, landmark.Vertices(b.space.Curve)...), Eps: eps, Take: func(c transform.Cell) {
		b.cells = append(b.cells, clone(c))
	}}
	return b
}

func (b *bench) finish(c transform.Cell) {
	for b.Add(c); b.Len() > 0; {
		b.Step(&b.task)
	}
}

func (b *bench) holds(x transform.Sample) bool {
	return slices.ContainsFunc(b.cells, func(c transform.Cell) bool { return testgeom.Holds(b.space, c, x) })
}

func cellOf(x, half []float64) transform.Cell {
	return transform.Cell{Sample: transform.Sample{Chart: transform.Mirrored, X: x}, Half: half}
}

// everywhere returns a bench on which every placement matches.
func everywhere() *bench {
	var points []float64
	for i := range 1600 {
		points = append(points, float64(i%40), float64(i/40))
	}
	return newBench([]float64{-0.5, 0, 0.5, 0}, points, 0.71)
}

func TestNothingIsLostWhenTheSieveIsDrained(t *testing.T) {
	r, b, whole := testgeom.Seeded(1), everywhere(), cellOf([]float64{20, 20, 0}, []float64{17, 15, math.Pi})
	for steps := range 12 {
		b.Add(whole)
		for range steps {
			if steps%2 == 0 {
				b.Step(&b.task)
				continue
			}
			b.Generation(&b.task, func(size int, visit func(int) int) {
				for member := range size {
					visit(member)
				}
			})
		}
		b.Drain(b.task.Take)
		for range 100 {
			if x := r.Inside(whole); !b.holds(x) {
				t.Fatalf("after %d steps, %v is lost", steps, x)
			}
		}
		b.cells = nil
	}
}

// The match is a corner of the cell, and its point lies straight on along the diagonal.
func TestAMatchAtTheFullReachIsKeptAndAnEmptyCellIsDropped(t *testing.T) {
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		half, eps, x, y := r.Size(0.3, 3), r.Size(0.3, 3), r.Signed(), r.Signed()
		away := half + eps/math.Sqrt2
		for _, share := range []float64{1, 1.5} {
			b := newBench([]float64{0, 0}, []float64{x + share*away, y + share*away, 9, 8}, eps+1e-12)
			b.finish(cellOf([]float64{x, y, 0}, []float64{half, half, 0}))
			if corner := cellOf([]float64{x + half, y + half, 0}, nil).Sample; share == 1 && !b.holds(corner) || share > 1 && half+eps > 2 && len(b.cells) > 0 {
				t.Fatalf("seed %d: at %g times the reach, %v are left", seed, share, b.cells)
			}
			if b.limits.Steady() <= 0 || b.Tried == 0 {
				t.Fatalf("seed %d: %d cells took the work %d", seed, b.Tried, b.limits.Steady())
			}
		}
	}
}

// The cell is a billion times as wide as the points, so the bits of a code end before the tiles are small.
func TestATileThatCannotBeHalvedIsHandedOn(t *testing.T) {
	b := newBench([]float64{0, 0}, []float64{0, 0, 1, 1}, 0.1)
	if b.finish(cellOf([]float64{5, 5, 0}, []float64{1e9, 1e9, 0})); !b.holds(cellOf([]float64{1, 1, 0}, nil).Sample) {
		t.Errorf("the match is in none of %v", b.cells)
	}
}
