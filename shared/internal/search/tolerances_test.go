package search_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// lopsided returns a problem in which any one of the cloud, the curve and the pivot may dwarf the others.
func lopsided(r testgeom.Source) search.Spec {
	spec := anySpec(r)
	for _, coords := range [][]float64{spec.Curve.Coords, spec.Points.Coords, spec.Pivot} {
		vec.Scale(coords, []float64{1, 1, r.Size(1e-12, 1e12)}[r.IntN(3)])
	}
	if spec.Pivot != nil && r.IntN(2) == 0 {
		vec.AddScaled(spec.Pivot, r.Size(1, 1e12), r.Direction(len(spec.Pivot)))
		spec.Curve.Coords = slices.Concat(spec.Pivot, spec.Pivot)
		spec.Curve.Coords[0]++
	}
	return spec
}

// placements returns the curve as some members of an instance's family place it, but for a translation.
func placements(r testgeom.Source, in *search.Instance) (placed []geometry.Points) {
	for range 4 {
		x := r.Inside(r.Cell(in.Space, 1e3))
		if in.Space.Confine(x); in.Space.Translates {
			clear(x.X[:in.Points.Dim])
		}
		placed = append(placed, testgeom.Placed(in.Space, x).Vertices())
	}
	return placed
}

func farthest(p geometry.Points) (length float64) {
	for i := range p.Len() {
		length = max(length, vec.Norm(p.At(i)))
	}
	return length
}

func TestTheMarginIs64UnitsOfEveryLength(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		for _, in := range regionsOf(lopsided(r)) {
			if limits := in.NewThread(search.NewBest(), false).Limits; limits.Rounding > in.Margin/2 {
				t.Fatalf("seed %d: a check may round by %g of the margin %g", seed, limits.Rounding, in.Margin)
			}
			for _, placed := range placements(r, in) {
				length := farthest(placed) + farthest(in.Centred()) // between a vertex and a point
				if least := 64 * 0x1p-52 * length * (1 - 1e-9); !(in.Margin >= least && in.Clearance() >= 2*least) || math.Pow(in.Margin, 4) < 0x1p-1022 {
					t.Fatalf("seed %d: the margin is %g beside the length %g", seed, in.Margin, length)
				}
			}
		}
	}
}

func TestTheSlackIsAtMostThatOfAnyMatch(t *testing.T) {
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		spec := anySpec(r)
		spec.Epsilon = float64(r.IntN(2)) * r.Size(0.1, 100)
		for _, in := range regionsOf(spec) {
			for _, placed := range placements(r, in) {
				if !in.Space.Translates {
					placed.Coords = append(placed.Coords, in.Space.Pivot()...)
				}
				if most := 1e-9 * max(vec.Dist(placed.Bounds()), spec.Epsilon); !(in.Slack > 0 && in.Slack <= most*(1+1e-9)+1e-72) {
					t.Fatalf("seed %d: the slack is %g, but a match has %g", seed, in.Slack, most)
				}
			}
		}
	}
}

func TestAGoalBacksItsStatus(t *testing.T) {
	in := atOne(false)
	for _, ceiling := range []float64{0, in.Slack / 3, in.Slack, 1e-3, 1, 1e9} {
		// A distance is recomputed, and may then be higher by some of the slack.
		goal, distance := in.Goal(ceiling), ceiling+in.Slack/2
		if goal < 0 || goal > max(0, ceiling*(1-in.Tolerance/2)-in.Slack/4) || distance-goal > in.Tolerance*distance+in.Slack {
			t.Errorf("the ceiling %g has the goal %g", ceiling, goal)
		}
	}
	in = atOne(true)
	if near, far := in.Goal(0.5+0.4*in.Slack), in.Goal(0.5+0.6*in.Slack); near != 0 || far != 0.5 {
		t.Errorf("a decision at 0.5 has the goals %g and %g", near, far)
	}
	if in.Epsilon = 0; !(in.Goal(1) > 0 && in.Goal(1) < in.Slack/2) {
		t.Errorf("a decision at 0 has the goal %g", in.Goal(1))
	}
}
