package contact_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func anyContact(r testgeom.Source) contact.Contact {
	s, t := int32(r.IntN(2)), int32(r.IntN(2))
	if r.IntN(2) == 0 {
		return contact.OnSegment(0, s, t)
	}
	return contact.OnEdge(0, r.IntN(2), s, t)
}

func holds(c contact.Contact, curve, points geometry.Points, eps float64) bool {
	a, b, start, end := curve.At(int(c.I)), curve.At(int(c.J)), points.At(int(c.S)), points.At(int(c.T))
	if c.OnCurve {
		a, b, start, end = start, end, a, b
	}
	loA, hiA := vec.Interval(a, start, end, eps)
	loB, hiB := vec.Interval(b, start, end, eps)
	return loA <= hiA && loB <= hiB && loA <= hiB
}

func TestValueIsTheLeastDistanceAtWhichAContactHolds(t *testing.T) {
	for seed := range 5000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 4)
		curve, points, c := r.Points(2, dim), r.Points(2, dim), anyContact(r)
		want := testgeom.Least(func(eps float64) bool { return holds(c, curve, points, eps) })
		c.Stray = float64(seed%2) * r.Float64()
		if got := c.Value(curve, points); math.Abs(got+c.Stray-want) > 1e-9 {
			t.Fatalf("seed %d: %+v has the value %g, want %g", seed, c, got, want)
		}
	}
}

func TestTheWorstContactIsTheFirstWithTheLargestValue(t *testing.T) {
	curve, points := geometry.Points{Dim: 1, Coords: []float64{0}}, geometry.Points{Dim: 1, Coords: []float64{0, 3, -3, 1}}
	all := []contact.Contact{contact.Pair(0, 0), contact.Pair(0, 1), contact.Pair(0, 2), contact.Pair(0, 3)}
	for count, want := range []struct {
		index int
		value float64
	}{{-1, 0}, {0, 0}, {1, 3}, {1, 3}, {1, 3}} {
		if index, value := contact.Worst(all[:count], curve, points); index != want.index || value != want.value {
			t.Errorf("of %d contacts, number %d is the worst with %g", count, index, value)
		}
	}
}
