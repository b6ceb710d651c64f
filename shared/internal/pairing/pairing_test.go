package pairing_test

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/pairing"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// planted returns an instance, and a distance that polishing reaches from its plant. The points are a
// member of the family with noise, in any order, and for a subset some clutter. Some curves have a vertex to drop.
func planted(r testgeom.Source) (*search.Instance, float64) {
	dim := r.Between(2, 3)
	curve := r.Points(r.Between(dim+1, 5), dim)
	space, x := r.Roaming(curve)
	version := search.Version{Discrete: true, AllPoints: r.IntN(2) == 0, Family: space.Family}
	placed := testgeom.Placed(space, x).Vertices()
	points := placed.Select(append(r.Perm(curve.Len()), r.IntN(curve.Len())))
	for s := range points.Len() {
		vec.AddScaled(points.At(s), 0.1, r.Direction(dim))
	}
	if !version.AllPoints {
		points.Coords = append(r.Points(r.IntN(2), dim).Coords, points.Coords...)
	}
	// A rigid motion of the plant is in the family too.
	rigid := search.Version{Discrete: true, AllPoints: version.AllPoints, Family: transform.Family{Translates: true, Rotates: true}}
	fixed := search.NewInstance(search.Spec{Version: rigid, Curve: placed, Points: points, Tolerance: 1e-9})
	thread := fixed.NewThread(search.NewBest(), false)
	thread.Improve(fixed.Space.Identity(), 0.11)
	if version.Outliers = r.IntN(3) / 2; version.Outliers > 0 {
		curve.Coords = slices.Insert(curve.Coords, dim*r.IntN(curve.Len()+1), r.Points(1, dim).Coords...)
	}
	return search.NewInstance(search.Spec{Version: version, Curve: curve, Points: points, Tolerance: 1e-4}), thread.Best.Ceiling()
}

func threadAt(in *search.Instance, ceiling float64) *search.Thread {
	t := in.NewThread(search.NewBest(), false)
	t.Best.Lower(ceiling)
	return t
}

// No placement is taken here, so a match that the tree skips shows in its bound.
func TestTheBoundIsNotAboveAMatch(t *testing.T) {
	near := 0
	for seed := 1; seed < 450; seed += 3 { // not on a grid, where other pairs are as good
		in, reached := planted(testgeom.Seeded(seed))
		bound := pairing.Bound(threadAt(in, 1.05*reached), func() float64 { return 0 })
		if bound > reached {
			t.Fatalf("seed %d: the bound %g is above the distance %g", seed, bound, reached)
		}
		if bound > 0.5*reached {
			near++
		}
	}
	if near < 75 {
		t.Errorf("only %d bounds are half the distance", near)
	}
}

func TestACurveThatLiesOnThePointsHasNoBound(t *testing.T) {
	curve := geometry.Points{Dim: 2, Coords: []float64{-1, -1, 1, -1, 1, 1, -1, 1}}
	affine := transform.Family{Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: 1, MaxScale: 2}
	in := search.NewInstance(search.Spec{Version: search.Version{Discrete: true, Family: affine}, Curve: curve, Points: curve})
	if bound := pairing.Bound(threadAt(in, 0.1), func() float64 { return -1 }); bound != 0 {
		t.Errorf("the bound is %g", bound)
	}
}

func TestTheBoundMostlyMeetsItsGoal(t *testing.T) {
	met := 0
	for seed := range 150 {
		in, reached := planted(testgeom.Seeded(seed))
		thread := threadAt(in, 10)
		bound := pairing.Bound(thread, func() float64 { return thread.Best.Ceiling() * (1 - in.Tolerance/2) })
		if bound > reached || bound > thread.Goal() {
			t.Fatalf("seed %d: the bound %g is above the distance %g or the goal %g", seed, bound, reached, thread.Goal())
		}
		if bound == thread.Goal() {
			met++
		}
	}
	if met < 140 {
		t.Errorf("only %d bounds meet their goal", met)
	}
}

// The thread is stopped, or runs out of work, after some fits.
func TestATreeThatIsCutShortClaimsNothingOfTheRest(t *testing.T) {
	for seed := 1; seed < 300; seed += 3 {
		in, reached := planted(testgeom.Seeded(seed))
		thread, fits := threadAt(in, 1.05*reached), 0
		bound := pairing.Bound(thread, func() float64 {
			if fits++; fits > seed%5 && seed%2 == 0 {
				thread.Limits.Stop.Store(true)
			} else if fits > seed%5 {
				thread.Limits.Work += 1e12
			}
			return 0
		})
		if bound > reached || fits > seed%5+1 {
			t.Fatalf("seed %d: the bound is %g beside the distance %g, after %d fits", seed, bound, reached, fits)
		}
	}
}

// Pairs say nothing of a continuous match or of two curves, least squares need a rotation, and a ball needs all shifts to be alike.
func TestOnlyATinyDiscreteInstanceWithManyFreedomsOrOnlyShiftsSuits(t *testing.T) {
	rigid, shifts, r := transform.Family{Translates: true, Rotates: true}, transform.Family{Translates: true}, testgeom.Seeded(1)
	for i, c := range []struct {
		search.Version
		vertices, points, dim int
	}{
		{search.Version{Discrete: true, Family: rigid}, 16, 16, 3},
		{search.Version{Discrete: true, Family: shifts}, 16, 64, 3},
		{search.Version{Discrete: true, Family: shifts}, 17, 64, 3},
		{search.Version{Discrete: true, Family: shifts}, 16, 65, 3},
		{search.Version{Discrete: true, Family: shifts}, 4, 4, 4},
		{search.Version{Discrete: true, AllPoints: true, Family: shifts}, 4, 4, 2},
		{search.Version{Family: shifts}, 4, 4, 2},
		{search.Version{Discrete: true, Outliers: 1, Family: shifts}, 4, 4, 2},
		{search.Version{Discrete: true, TwoCurves: true, Family: shifts}, 4, 4, 2},
		{search.Version{Discrete: true, Family: transform.Family{Translates: true, Scales: true, MinScale: 1, MaxScale: 2}}, 4, 4, 2},
		{search.Version{Discrete: true, Family: rigid}, 17, 16, 3},
		{search.Version{Discrete: true, Family: rigid}, 16, 17, 3},
		{search.Version{Discrete: true, Family: rigid}, 4, 4, 2},
		{search.Version{Family: rigid}, 4, 4, 3},
		{search.Version{Discrete: true, TwoCurves: true, Family: rigid}, 4, 4, 3},
		{search.Version{Discrete: true, Family: shifts}, 4, 4, 7},
	} {
		in := search.NewInstance(search.Spec{Version: c.Version, Curve: r.Points(c.vertices, c.dim), Points: r.Points(c.points, c.dim)})
		if got := pairing.Suits(in); got != (i < 2) {
			t.Errorf("%+v: %v", c, got)
		}
	}
}
