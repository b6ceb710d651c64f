package search_test

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func points(dim int, coords ...float64) geometry.Points {
	return geometry.Points{Dim: dim, Coords: coords}
}

// anySpec returns a small problem of any version. Half of them have copies of some points far away.
func anySpec(r testgeom.Source) search.Spec {
	dim := r.Between(2, 3)
	spec := search.Spec{
		Version: search.Version{Discrete: r.IntN(2) == 0, AllPoints: r.IntN(3) == 0, Family: r.Family()},
		Curve:   r.Awkward(r.Between(1, 4), dim), Points: r.Awkward(r.Between(1, 6), dim), Tolerance: 1e-6,
	}
	spec.Version.TwoCurves = !spec.Version.AllPoints && r.IntN(4) == 0
	if r.IntN(2) == 0 {
		spec.Pivot = r.Points(1, dim).Coords
	}
	for range 3 * r.IntN(2) {
		copies, away := r.Awkward(r.Between(1, 3), dim), r.Direction(dim)
		for i := range copies.Len() {
			vec.AddScaled(copies.At(i), 1000, away)
		}
		spec.Points.Coords = append(spec.Points.Coords, copies.Coords...)
	}
	return spec
}

func regionsOf(spec search.Spec) []*search.Instance {
	return search.NewInstances(spec, region.All(spec.Points))
}

// distanceOf measures a placement slowly, in the inputs' own coordinates.
func distanceOf(spec search.Spec, p *search.Placement) float64 {
	placed, path := geometry.Points{Dim: spec.Curve.Dim}, spec.Points
	for i := range spec.Curve.Len() {
		for d, row := range p.Matrix {
			placed.Coords = append(placed.Coords, vec.Dot(row, spec.Curve.At(i))+p.Translation[d])
		}
	}
	if !spec.Version.TwoCurves {
		path = spec.Points.Select(p.Path)
	}
	return testgeom.Least(func(eps float64) bool { return testgeom.Within(placed, path, spec.Version.Discrete, eps) })
}

// The points are on a small grid, so that many repeat, and many meet in the table of hashes.
func TestTheIndexHasEachPointOnce(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		spec := search.Spec{Curve: points(2, 0, 0), Points: points(2, -3, -3, 3, 3)}
		want := map[[2]float64]bool{{-3, -3}: true, {3, 3}: true}
		for range r.IntN(60) {
			p := [2]float64{r.Sign() * float64(r.IntN(4)), r.Sign() * float64(r.IntN(4))}
			want[p], spec.Points.Coords = true, append(spec.Points.Coords, p[:]...)
		}
		in, got := search.NewInstance(spec), map[[2]float64]bool{}
		for s := range in.Centred().Len() {
			if p := [2]float64(in.Centred().At(s)); want[p] {
				got[p] = true
			}
		}
		if len(got) != len(want) || in.Shape().Points != len(want) {
			t.Fatalf("seed %d: got %v of %v", seed, in.Centred(), spec.Points)
		}
	}
}

func TestOnlyPausesLeaveACurve(t *testing.T) {
	curve := points(2, 0, 0, 0, 0, 0, 2, 0, 2, 0, 0, 2, 0)
	in := search.NewInstance(search.Spec{Version: search.Version{TwoCurves: true}, Curve: curve, Points: curve})
	if want := []float64{-1, -1, -1, 1, -1, -1, 1, -1}; !slices.Equal(in.Centred().Coords, want) || in.Shape().Vertices != 4 {
		t.Errorf("got %v and %v", in.Centred(), in.Space.Curve)
	}
}

// A continuous match may pass any vertex but the ends far from all points, and a pivot is no vertex.
func TestTheAnchorIsAVertexThatNeedsAPoint(t *testing.T) {
	curve, moves := points(2, 0, 0, 0, 0, 9, 0, 4, 1, 5, 7), transform.Family{Translates: true}
	for want, versions := range map[int][]search.Version{
		-1: {{}, {Family: moves, AllPoints: true}, {Family: moves, TwoCurves: true}, {Family: transform.Family{Translates: true, Rotates: true}}},
		0:  {{Family: moves}},
		2:  {{Family: moves, Discrete: true}},
	} {
		for _, version := range versions {
			in := search.NewInstance(search.Spec{Version: version, Curve: curve, Points: curve})
			if in.Anchor != want || want >= 0 && vec.Norm(in.Space.Curve.At(want)) != 0 {
				t.Errorf("%+v has the anchor %d of %v, not %d", version, in.Anchor, in.Space.Curve, want)
			}
		}
	}
}

// The discrete distance is the larger, so it may stand in only where the two are the same.
func TestTheMetricsAgreeOnlyOnOnePlace(t *testing.T) {
	one, two := points(1, 5, 5), points(1, 5, math.Nextafter(5, 6))
	for _, c := range []struct {
		curve, points geometry.Points
		discrete      bool
	}{{one, two, true}, {two, one, true}, {two, two, false}} {
		if in := search.NewInstance(search.Spec{Curve: c.curve, Points: c.points}); in.Version.Discrete != c.discrete {
			t.Errorf("%+v has the version %+v", c, in.Version)
		}
	}
}

func TestOnlyAFreeCurveInASubsetRoams(t *testing.T) {
	rigid := transform.Family{Translates: true, Rotates: true}
	corner, line, point := points(3, 0, 0, 0, 1, 0, 0, 1, 1, 0), points(3, 0, 0, 0, 1, 0, 0), points(3, 0, 0, 0)
	for i, c := range []struct {
		search.Version
		curve, points geometry.Points
	}{
		{search.Version{Family: rigid}, corner, corner},
		{search.Version{Family: transform.Family{Translates: true}}, corner, corner},
		{search.Version{Family: transform.Family{Rotates: true}}, corner, corner},
		{search.Version{Family: rigid, AllPoints: true}, corner, corner},
		{search.Version{Family: rigid, TwoCurves: true}, corner, corner},
		{search.Version{Family: rigid}, point, corner},
		{search.Version{Family: rigid}, corner, point},
		{search.Version{Family: rigid}, corner, line},
	} {
		spec := search.Spec{Version: c.Version, Curve: c.curve, Points: c.points}
		// Only a region ignores the spin about a line.
		if narrow, plain := regionsOf(spec)[0].Roams(), search.NewInstance(spec).Roams(); narrow != (i == 0) || plain != (i == 0 || c.points.Len() == 2) {
			t.Errorf("%+v: %v and %v", c, narrow, plain)
		}
	}
}

func TestALargeIndexIsPrepared(t *testing.T) {
	in := search.NewInstance(search.Spec{Curve: points(1, 0), Points: testgeom.Seeded(1).Points(1<<16, 1)})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if small := search.NewInstance(search.Spec{Curve: points(1, 0), Points: points(1, 0)}); !small.Prepare(ended) || !in.Prepare(t.Context()) {
		t.Error("an index is missing")
	}
}
