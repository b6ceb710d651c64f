package arrangement

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// closeness allows for the margin, which moves a root far where a contact is nearly tangent.
const closeness = 1e-4

var translations = transform.Family{Translates: true}

// general returns the source of a seed without its grid, where roots are not isolated.
func general(seed int) testgeom.Source { return testgeom.Source{Rand: testgeom.Seeded(seed).Rand} }

func smallInstance(r testgeom.Source, version search.Version, dim int) *search.Instance {
	return search.NewInstance(search.Spec{Version: version, Curve: r.Points(r.Between(2, 3), dim), Points: r.Points(r.Between(2, 3), dim), Tolerance: 1e-9})
}

func anyContact(r testgeom.Source, shape search.Shape) contact.Contact {
	i, s, t := r.IntN(shape.Vertices), r.Int32N(int32(shape.Points)), r.Int32N(int32(shape.Points))
	switch {
	case shape.Discrete:
		return contact.Pair(i, s)
	case i+1 < shape.Vertices && r.IntN(2) == 0:
		return contact.OnSegment(i, s, t)
	}
	return contact.OnEdge(i, r.Between(i, shape.Vertices-1), s, t)
}

func hasSample(samples []geometry.Points, in *search.Instance, x transform.Sample) bool {
	want := testgeom.Placed(in.Space, x).Vertices()
	return slices.ContainsFunc(samples, func(got geometry.Points) bool { return vec.Dist(got.Coords, want.Coords) < closeness })
}

// The distance is the value of some contact at some parameter, which is thereby critical.
func TestEveryCriticalParameterAndBothEndsAreSampled(t *testing.T) {
	for seed := range 2000 {
		r := general(seed)
		family, dim := transform.Family{Rotates: true, Reflect: r.IntN(2) == 0}, 2
		if seed%2 == 0 {
			least := r.Size(0.3, 3)
			family, dim = transform.Family{Scales: true, MinScale: least, MaxScale: least * r.Size(1.01, 3)}, r.Between(1, 3)
		}
		in := smallInstance(r, search.Version{Discrete: r.IntN(8) == 0, Family: family}, dim)
		whole := in.Space.Cover()[r.IntN(len(in.Space.Cover()))]
		c, delta := anyContact(r, in.Shape()), 2*r.Float64()-1
		value := func(delta float64) float64 {
			return c.Value(testgeom.Placed(in.Space, testgeom.At(whole, []float64{delta})).Vertices(), in.Centred())
		}
		if math.Abs(value(delta+1e-6)-value(delta)) < 1e-9 {
			continue
		}
		samples := methodtest.Samples(in, New(in), value(delta), r.IntN(8))
		for _, at := range []float64{delta, -1, 1} {
			if !hasSample(samples, in, testgeom.At(whole, []float64{at})) {
				t.Fatalf("seed %d: for %+v, no sample is at %g of the range", seed, c, at)
			}
		}
	}
}

func TestTheSamplesOfARoundAreCountedBeforeItIsRefused(t *testing.T) {
	rotations := transform.Family{Rotates: true}
	for _, c := range []struct {
		version search.Version
		dim     int
		samples float64
	}{
		{search.Version{Discrete: true, Family: translations}, 2, 12 * 12}, {search.Version{Discrete: true, Family: translations}, 3, 12 + 66 + 220},
		{search.Version{Discrete: true, Family: rotations}, 2, 2 * 12}, {search.Version{Family: rotations}, 2, 4 * 3 * 4 * 4},
	} {
		shape := search.Shape{Version: c.version, Vertices: 3, Points: 4, Dim: c.dim}
		if _, got := size(shape); !testgeom.Close(got, c.samples, 1e-9) {
			t.Errorf("%+v has %g samples", shape, got)
		}
		if shape.Vertices, shape.Points = 2000, 2000; Refuse(shape) == nil {
			t.Errorf("%+v is taken", shape)
		}
	}
	if Refuse(search.Shape{Version: search.Version{Discrete: true, Family: translations}, Vertices: 4, Points: 5, Dim: 15}) == nil {
		t.Error("a round is taken whose numbers overflow")
	}
}
