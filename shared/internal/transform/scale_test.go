package transform_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// brink is an affine map whose singular values are at both ends of the scale range.
type brink struct {
	*transform.Space
	vec.SVD
	last int
}

// newBrink takes ranges of any size, so that an allowance must be in proportion to them.
func newBrink(r testgeom.Source) brink {
	dim, size := r.Between(2, 3), r.Size(1e-6, 1e6)
	b := brink{box(affine(size, 3*size), dim), vec.SVD{U: rotation(r, dim), V: rotation(r, dim), Sigma: [3]float64{3 * size, 2 * size}}, dim - 1}
	if b.Sigma[b.last] = size; r.Grid {
		b.U, b.V = vec.Identity(dim), vec.Identity(dim)
	}
	return b
}

// cell returns the single map that has one singular value changed.
func (b brink) cell(k int, change float64) transform.Cell {
	b.Sigma[k] += change
	c := b.NewCell()
	b.Orient(&c.Sample, b.Compose(), 1, false)
	return c
}

// beyond returns a cell whose centre is out of the range at one end, and which extends some share of the
// way back. With a share of 1, the brink is its corner δ.
func (b brink) beyond(k int, share float64) (c transform.Cell, delta []float64) {
	change := b.MinScale / 8
	if k == b.last {
		change = -change
	}
	c, delta = b.cell(k, change), make([]float64, b.Freedoms())
	for at, x := range b.cell(k, 0).X {
		c.Half[at], delta[at] = share*math.Abs(x-c.X[at]), math.Copysign(1, x-c.X[at])
	}
	return c, delta
}

func TestACellIsExcludedOnceItEndsShortOfTheScaleRange(t *testing.T) {
	for seed := range 500 {
		b := newBrink(testgeom.Seeded(seed))
		for _, k := range []int{0, b.last} {
			touching, _ := b.beyond(k, 1)
			if short, _ := b.beyond(k, 0.999); b.Excludes(b.cell(k, 0)) || b.Excludes(touching) || !b.Excludes(short) {
				t.Fatalf("seed %d: singular value %d is misjudged", seed, k)
			}
		}
	}
}

func TestOneColumnOrTheDeterminantExcludesACell(t *testing.T) {
	space := box(affine(5, 10), 2)
	for name, entries := range map[string][2][]float64{
		"a short column": {{2, 1, 2, 9}, {0.99, 20, 2, 20}},
		"a long column":  {{7, 1, 9, 9}, {0.99, 20, 1, 20}},
		"a mirror image": {{7, 0, 0, -7}, {1, 1, 1, 1}},
	} {
		c := space.NewCell()
		copy(c.X[2:], entries[0])
		if copy(c.Half[2:], entries[1]); !space.Excludes(c) {
			t.Errorf("%s is not excluded", name)
		}
	}
}

func TestAFenceTouchesTheScaleRange(t *testing.T) {
	for seed := range 500 {
		b := newBrink(testgeom.Seeded(seed))
		for _, k := range []int{0, b.last} {
			c, delta := b.beyond(k, 1)
			pose, slopes := spread(b.Space, c), make([]float64, len(delta))
			if _, found := pose.Fence(b.cell(k, 0).Sample, false, slopes); found {
				t.Fatalf("seed %d: a member is fenced off", seed)
			}
			// What lies across the least singular vector is at most the change, MinScale/8.
			room := (1 - math.Sqrt(1-1.0/64)) * float64(min(k, 1))
			value, found := pose.Fence(c.Sample, true, slopes)
			if at := value + vec.Dot(slopes, delta); !found || !(value > 0 && at < 0) || !testgeom.Close(at/b.MinScale, -room, 1e-9) {
				t.Fatalf("seed %d: the fence of singular value %d is %g at the centre and %g at the brink", seed, k, value, at)
			}
		}
	}
}

// The cell is one member, whose shortest image is turned away from that of the sample.
func TestTheLowerFenceAllowsForAnImageThatTurns(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		b := newBrink(r)
		outside, angle := b.cell(b.last, -0.99*b.MinScale).Sample, math.Pi*r.Float64()
		sin, cos := math.Sincos(angle)
		for d := range b.U {
			b.U[0][d], b.U[b.last][d] = cos*b.U[0][d]-sin*b.U[b.last][d], sin*b.U[0][d]+cos*b.U[b.last][d]
		}
		value, found := spread(b.Space, b.cell(0, 0)).Fence(outside, true, make([]float64, b.Freedoms()))
		if angle < 1.4 && !found || found && !(value < 0 && value > -1e-9*b.MinScale) {
			t.Fatalf("seed %d: turned by %g, the member has the value %g: %v", seed, angle, value, found)
		}
	}
}
