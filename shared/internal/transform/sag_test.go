package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// anyCell returns a cell of a family that does not shear. It is thin half the time, and in 3D its first
// angle often turns about a line of its own.
func anyCell(r testgeom.Source) (*transform.Space, transform.Cell) {
	family := r.Family()
	family.Shears = false
	space := box(family, r.Between(2, 3))
	cell := r.Cell(space, r.Size(0.1, 30))
	if r.IntN(2) == 0 {
		cell = thinCell(r, space)
	}
	for k := range angles(space, cell.Half) {
		angles(space, cell.Half)[k] *= float64(1 + 5*r.IntN(2)*r.IntN(2)) // as wide as those of a cover
	}
	if space.Rotates && space.Curve.Dim == 3 && r.IntN(2) == 0 {
		space.IgnoreSpin(r.Direction(3))
	}
	return space, cell
}

// A quantity is a smooth function of the parameters.
type quantity func(transform.Sample) float64

// by returns the derivative by parameter k, from a difference.
func (f quantity) by(k int) quantity {
	const step = 1e-4
	return func(x transform.Sample) float64 {
		before, after := x, x
		before.X, after.X = slices.Clone(x.X), slices.Clone(x.X)
		before.X[k], after.X[k] = x.X[k]-step, x.X[k]+step
		return (f(after) - f(before)) / (2 * step)
	}
}

// differenceRounding exceeds the error of second differences in the widest cells.
const differenceRounding = 1e-4

// taylor bounds the linear term of a quantity in the angles of a cell, and how far it falls below that.
// The quantity is the product of a fixed vector of the given size with an arm that turns.
func (f quantity) taylor(space *transform.Space, c transform.Cell, size float64, arm []float64) (swing, sag float64) {
	h := angles(space, c.Half)
	if h == nil {
		return 0, 0
	}
	first := len(c.X) - len(h)
	for j := first; j < len(c.X); j++ {
		swing += math.Abs(f.by(j)(c.Sample)) * c.Half[j]
		sag += max(0, -f.by(j).by(j)(c.Sample)) * c.Half[j] * c.Half[j] / 2
		for i := first; i < j; i++ {
			sag += math.Abs(f.by(j).by(i)(c.Sample)) * c.Half[i] * c.Half[j]
		}
	}
	derivative := func(order float64) float64 {
		if len(h) == 1 {
			return size * math.Pow(h[0], order) * vec.Norm(arm)
		}
		tilt, whole := math.Pow(h[0]+h[1], order), math.Pow(h[0]+h[1]+h[2], order)
		return size * (tilt*vec.Norm(arm) + (whole-tilt)*vec.Norm(arm[1:]))
	}
	return swing, min(sag+derivative(3)/6, derivative(2)/2)
}

// scaleOf returns the scale of a cell's centre, and how much it changes.
func scaleOf(space *transform.Space, c transform.Cell) (scale, stretch float64) {
	if !space.Scales {
		return 1, 0
	}
	k := len(c.X) - len(angles(space, c.X)) - 1
	return c.X[k], c.Half[k]
}

func height(space *transform.Space, i int, g []float64) quantity {
	pose := space.NewPose()
	return func(x transform.Sample) float64 {
		pose.Place(x)
		vertex, _ := pose.At(i)
		return vec.Dot(g, vertex)
	}
}

// deepest returns the most that a quantity is below a linear model, at the corners of a cell and some other samples.
func (f quantity) deepest(r testgeom.Source, c transform.Cell, value float64, slopes []float64) float64 {
	depth := math.Inf(-1)
	for corner := range 1<<len(slopes) + 4 {
		delta := r.Delta(len(slopes))
		for k := 0; k < len(delta) && corner < 1<<len(slopes); k++ {
			delta[k] = float64(corner>>k&1*2 - 1)
		}
		depth = max(depth, value+vec.Dot(slopes, delta)-f(testgeom.At(c, delta)))
	}
	return depth
}

func TestSagIsWhatTheDerivativesGive(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		space, cell := anyCell(r)
		pose, i, g := spread(space, cell), r.IntN(space.Curve.Len()), r.Delta(space.Curve.Dim)
		scale, stretch := scaleOf(space, cell)
		swing, sag := height(space, i, g).taylor(space, cell, scale*vec.Norm(g), space.Curve.At(i))
		want := min(sag+(swing+sag)*stretch/scale, vec.Norm(g)*pose.Bend(i))
		if got := pose.Sag(i, g); !testgeom.Close(got, want, differenceRounding) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestNoVertexFallsBelowItsSagAndManyComeClose(t *testing.T) {
	attained := 0
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		space, cell := anyCell(r)
		pose, i, g, slopes := spread(space, cell), r.IntN(space.Curve.Len()), r.Delta(space.Curve.Dim), make([]float64, len(cell.X))
		depth, sag := height(space, i, g).deepest(r, cell, pose.Linearise(i, g, slopes), slopes), pose.Sag(i, g)
		if !(depth <= sag+1e-12) {
			t.Fatalf("seed %d: the vertex falls by %g, and its sag is %g", seed, depth, sag)
		}
		if sag > 1e-9 && depth > 0.99*sag {
			attained++
		}
	}
	if attained < 50 {
		t.Errorf("only %d sags were attained", attained)
	}
}

// Along its own way a vertex moves by the sine of the angle, which has no term of second order.
func TestASagOfThirdOrderIsAttained(t *testing.T) {
	const angle = 0.01
	space := box(transform.Family{Rotates: true}, 2)
	last := space.Curve.Len() - 1
	pose := spread(space, transform.Cell{Sample: space.NewSample(), Half: []float64{angle}})
	if share := 160 * (angle - math.Sin(angle)) / pose.Sag(last, []float64{-4, 12}); !(share > 0.9999 && share <= 1) {
		t.Errorf("the vertex falls by %g of its sag", share)
	}
}

func TestAnAffineMapDoesNotSag(t *testing.T) {
	r, space := testgeom.Seeded(1), box(affine(0.5, 2), 3)
	if sag := spread(space, r.Cell(space, 1)).Sag(0, r.Direction(3)); sag != 0 {
		t.Errorf("got %g", sag)
	}
}
