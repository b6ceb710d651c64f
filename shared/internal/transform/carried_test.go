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

// carrying returns a space whose curve leads from the reference point along g.
func carrying(space *transform.Space, g []float64) *transform.Space {
	return space.Carrying(geometry.Points{Dim: len(g), Coords: append(make([]float64, len(g)), g...)})
}

// carry returns g as the pose of its carrying space turns it.
func carry(pose *transform.Pose, g []float64) []float64 {
	ends, way := pose.Vertices(), make([]float64, len(g))
	vec.Sub(way, ends.At(1), ends.At(0))
	vec.Resize(way, vec.Norm(g))
	return way
}

// lead is g·(q - vertex i), where g turns with the curve.
type lead struct {
	space *transform.Space
	cell  transform.Cell
	g, q  []float64
	i     int
}

func anyLead(r testgeom.Source) lead {
	space, cell := anyCell(r)
	l := lead{space, cell, r.Direction(space.Curve.Dim), r.Direction(space.Curve.Dim), r.IntN(space.Curve.Len())}
	vec.Scale(l.g, r.Size(0.2, 2))
	vec.Scale(l.q, r.Size(1, 20)*float64(r.IntN(2))) // at the reference point, the drag is all that is lost
	vec.AddScaled(l.q, 1, l.reference())
	return l
}

func (l lead) reference() []float64 {
	return testgeom.Placed(carrying(l.space, l.g), l.cell.Sample).Vertices().At(0)
}

func (l lead) quantity() quantity {
	pose, carrier := l.space.NewPose(), carrying(l.space, l.g).NewPose()
	return func(x transform.Sample) float64 {
		pose.Place(x)
		carrier.Place(x)
		g := carry(carrier, l.g)
		vertex, _ := pose.At(l.i)
		return vec.Dot(g, l.q) - vec.Dot(g, vertex)
	}
}

func (l lead) linearise(slopes []float64) float64 {
	return spread(l.space, l.cell).LineariseCarried(l.g, l.q, vec.Dot(l.g, l.space.Curve.At(l.i)), slopes)
}

// drag bounds the terms that have both an angle and a translation.
func (l lead) drag() float64 {
	h, shifts := angles(l.space, l.cell.Half), l.cell.Half[:min(len(l.cell.Half), len(l.g))]
	if !l.space.Translates || h == nil {
		return 0
	}
	f, linear, whole := l.quantity(), 0.0, 0.0
	for k := len(l.cell.X) - len(h); k < len(l.cell.X); k++ {
		whole += l.cell.Half[k]
		for d, shift := range shifts {
			linear += math.Abs(f.by(k).by(d)(l.cell.Sample)) * l.cell.Half[k] * shift
		}
	}
	unscaled := transform.Cell{Sample: transform.Sample{Chart: l.cell.Chart, X: slices.Clone(l.cell.X)}, Half: slices.Clone(l.cell.Half)}
	if l.space.Scales {
		unscaled.X[len(shifts)], unscaled.Half[len(shifts)] = 1, 0
	}
	change := spread(carrying(l.space, l.g), unscaled).Sway(0, 1)
	return min(linear+whole*whole/2*vec.Norm(l.g)*vec.Norm(shifts), change*vec.Norm(shifts))
}

func TestACarriedModelIsWhatTheDerivativesGive(t *testing.T) {
	for seed := range 1000 {
		l := anyLead(testgeom.Seeded(seed))
		f, slopes := l.quantity(), slices.Repeat([]float64{1}, len(l.cell.X))
		got := l.linearise(slopes)
		_, sag := f.taylor(l.space, l.cell, vec.Dist(l.q, l.reference()), l.g)
		if want := f(l.cell.Sample) - sag - l.drag(); !testgeom.Close(got, want, 10*differenceRounding) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
		for k, slope := range slopes {
			if want := 1 + f.by(k)(l.cell.Sample)*l.cell.Half[k]; !testgeom.Close(slope, want, differenceRounding) {
				t.Fatalf("seed %d: slope %d is %g, not %g", seed, k, slope, want)
			}
		}
	}
}

func TestACarriedModelIsBelowItsQuantityAndOftenClose(t *testing.T) {
	attained := 0
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		l := anyLead(r)
		f, slopes := l.quantity(), make([]float64, len(l.cell.X))
		value := l.linearise(slopes)
		excess, loss := f.deepest(r, l.cell, value, slopes), f(l.cell.Sample)-value
		if !(excess <= 1e-12) {
			t.Fatalf("seed %d: the model is too high by %g", seed, excess)
		}
		if loss > 1e-9 && excess > -loss/100 {
			attained++
		}
	}
	if attained < 50 {
		t.Errorf("only %d models were attained", attained)
	}
}

func TestUnturnUndoesTheTurn(t *testing.T) {
	for seed := range 300 {
		l := anyLead(testgeom.Seeded(seed))
		got := carry(testgeom.Placed(carrying(l.space, l.g), l.cell.Sample), l.g)
		if testgeom.Placed(l.space, l.cell.Sample).Unturn(got); !(vec.Dist(got, l.g) < 1e-12) {
			t.Fatalf("seed %d: %v comes back as %v", seed, l.g, got)
		}
	}
}
