package contact

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The segment is 5 long, and the point 3 away from the nearest position, which for the second is an end.
// No motion attains all terms at once, so these are worked out from the derivation.
func TestTheRangeOfAFoot(t *testing.T) {
	const reach, sway = 0.25, 0.5
	const change, shortest2 = 3*sway + reach*5.5, 4.5 * 4.5
	start, end := []float64{1, 1}, []float64{6, 1}
	for _, c := range []struct {
		p      []float64
		lo, hi float64
	}{
		{[]float64{3, 4}, 0.4 - change/shortest2, 0.4 + change/shortest2},
		{[]float64{1 - 3*0.07, 1 + 3*math.Sqrt(1-0.07*0.07)}, 0, (change - 5*3*0.07) / shortest2},
		{[]float64{9, 1}, 1, 1},
	} {
		if lo, hi := footRange(c.p, start, end, reach, sway); !testgeom.Close(lo, c.lo, 1e-12) || !testgeom.Close(hi, c.hi, 1e-12) {
			t.Errorf("%v has the range [%g, %g], not [%g, %g]", c.p, lo, hi, c.lo, c.hi)
		}
	}
	if lo, hi := footRange(start, start, end, 0, 5); lo != 0 || hi != 1 {
		t.Errorf("a segment that may vanish has the range [%g, %g]", lo, hi)
	}
}

func TestAFootStaysInItsRangeAndAShiftTakesItToTheEnd(t *testing.T) {
	for seed := range 5000 {
		r := testgeom.Seeded(seed)
		dim, size := r.Between(1, 3), r.Size(0.01, 2)
		p, moves := r.Points(3, dim), geometry.Points{Dim: dim, Coords: r.Delta(2 * dim)}
		shifts := seed%4 == 0
		if shifts {
			vec.Sub(moves.At(0), p.At(2), p.At(1))
			copy(moves.At(1), moves.At(0))
			size *= r.Sign() / 4
		}
		vec.Scale(moves.Coords, size)
		lo, hi := footRange(p.At(0), p.At(1), p.At(2), max(vec.Norm(moves.At(0)), vec.Norm(moves.At(1))), vec.Dist(moves.At(0), moves.At(1)))
		vec.AddScaled(p.Coords[dim:], 1, moves.Coords)
		foot, _ := vec.Foot(p.At(0), p.At(1), p.At(2))
		if foot = vec.Clamp(foot, 0, 1); !(foot >= lo-1e-12 && foot <= hi+1e-12) || shifts && min(foot-lo, hi-foot) > 1e-12 {
			t.Fatalf("seed %d: the foot is at %g, and its range is [%g, %g]", seed, foot, lo, hi)
		}
	}
}

// slowSlide tries the ordered matches on a grid, and reports whether there are any.
func slowSlide(m *meeting, ga, gb []float64, cell *transform.Pose, eps float64) (loss float64, holds bool) {
	const steps = 6
	start, reachI := cell.At(0)
	end, reachJ := cell.At(1)
	reach, sway := max(reachI, reachJ), cell.Sway(0, 1)
	lo, _ := vec.Interval(m.a, start, end, eps+reach)
	_, hi := vec.Interval(m.b, start, end, eps+reach)
	if alone := map[float64][]float64{1: m.a, 0: m.b}[m.share]; alone != nil {
		lo, hi = footRange(alone, start, end, reach, sway)
	}
	loss, g := math.Inf(-1), make([]float64, len(ga))
	for b := range steps + 1 {
		for a := range b + 1 {
			clear(g)
			vec.AddScaled(g, lo+(hi-lo)*float64(a)/steps-m.atA, ga)
			vec.AddScaled(g, lo+(hi-lo)*float64(b)/steps-m.atB, gb)
			loss = max(loss, vec.Dot(g, end)-vec.Dot(g, start)+vec.Norm(g)*sway)
		}
	}
	return loss, lo <= hi
}

func TestASlideIsTheWorstOverAllOrderedMatches(t *testing.T) {
	affine := transform.Family{Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: 0.5, MaxScale: 2}
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		dim, c := r.Between(2, 3), OnSegment(0, 0, 1)
		curve, points := r.Points(2, dim), r.Points(2, dim)
		space := transform.NewSpace(affine, curve, r.Points(1, dim).Coords, make([]float64, dim))
		cell, pose, k := r.Cell(space, r.Size(0.01, 1)), space.NewPose(), NewCutter(points)
		pose.Spread(cell)
		m := c.meet(testgeom.Placed(space, r.Inside(cell)).Vertices(), points)
		m.pulls(k.ga, k.gb)
		eps := m.value * r.Size(0.5, 1.5)
		want, holds := slowSlide(&m, k.ga, k.gb, pose, eps)
		if got := k.slide(c, &m, pose, eps); holds && !testgeom.Close(got, want, 1e-12) || !holds && !(got <= 0) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}
