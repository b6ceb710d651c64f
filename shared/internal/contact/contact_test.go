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
		if got := c.Value(curve, points); math.Abs(got-want) > 1e-9 {
			t.Fatalf("seed %d: %+v has the value %g, want %g", seed, c, got, want)
		}
	}
}

func TestACutIsBelowTheValueAndTouchesItInASmallCell(t *testing.T) {
	loose := 0
	const seeds = 60_000
	for seed := range seeds {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(2, dim)), r.Points(2, dim), anyContact(r)
		size := math.Pow(0.1, float64(seed%5))
		cell, spread := r.Cell(space, size), space.NewPose()
		spread.Spread(cell)
		at, slopes := testgeom.Placed(space, r.Inside(cell)), make([]float64, space.Freedoms())
		at.Vertices()
		delta := r.Delta(space.Freedoms())
		value := c.Value(testgeom.Placed(space, testgeom.At(cell, delta)).Vertices(), points)
		cut := contact.NewCutter(points).Cut(c, at, spread, value+1e-12, slopes) + vec.Dot(slopes, delta)
		if cut > value+1e-11 {
			t.Fatalf("seed %d: %+v has the value %g but the cut %g", seed, c, value, cut)
		}
		if seed%5 == 4 && value-cut > size/50 {
			loose++
		}
	}
	if loose > seeds/5/10 {
		t.Errorf("%d cuts in tiny cells were no better than first order", loose)
	}
}

func TestAClauseKeepsAContactThatHoldsWheneverADroppedOneDoes(t *testing.T) {
	dropped := 0
	for seed := 0; seed < 9000; seed += 3 {
		r := testgeom.Seeded(seed)
		points, curve := r.Points(4, 1+seed%2), r.Points(2, 1+seed%2)
		var clause contact.Clause
		clause.Reset(points)
		all, kept := math.Inf(1), math.Inf(1)
		for range 4 {
			c := contact.OnEdge(0, r.IntN(2), int32(r.IntN(4)), int32(r.IntN(4)))
			clause.Add(c)
			all = min(all, c.Value(curve, points))
		}
		for _, c := range clause.Contacts() {
			kept = min(kept, c.Value(curve, points))
		}
		if dropped += 4 - len(clause.Contacts()); kept > all+1e-12 {
			t.Fatalf("seed %d: the clause holds at %g, its contacts at %g", seed, kept, all)
		}
	}
	if dropped == 0 {
		t.Error("no contact was ever dropped")
	}
}
