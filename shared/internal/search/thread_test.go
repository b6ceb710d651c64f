package search_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// rounding is above that of the slow distances, for coordinates of up to a few thousand.
const rounding = 1e-7

// checkBest tests that the ceiling has a placement behind it, which is in the family and has its distance.
func checkBest(t *testing.T, seed int, spec search.Spec, best *search.Best, factor float64) {
	t.Helper()
	p := best.Placement()
	if p == nil {
		t.Fatalf("seed %d: no placement has the ceiling %g", seed, best.Ceiling())
	}
	if got := distanceOf(spec, p); got > p.Distance+rounding || p.Distance > factor*best.Ceiling()+rounding {
		t.Fatalf("seed %d: %+v has the distance %g, under the ceiling %g", seed, p, got, best.Ceiling())
	}
	if spec.Version.AllPoints && !testgeom.VisitsAll(p.Path, spec.Points.Len()) || spec.Version.TwoCurves != (p.Path == nil) {
		t.Fatalf("seed %d: the path is %v", seed, p.Path)
	}
	var m vec.Matrix
	for d, row := range p.Matrix {
		copy(m[d][:], row)
	}
	family, sigma := spec.Version.Family, m.Decompose(len(p.Matrix)).Sigma
	if family.Scales && (sigma[0] > family.MaxScale+rounding || math.Abs(sigma[len(p.Matrix)-1]) < family.MinScale-rounding) {
		t.Fatalf("seed %d: the scales %v are not in %+v", seed, sigma, family)
	}
}

// Regions hold only the matches within their limit, so a bound holds only below it.
func TestTheSeedIsAPlacementWithinTheLimit(t *testing.T) {
	for seed := range 1200 {
		r := testgeom.Seeded(seed)
		spec, relaxed, factor := anySpec(r), r.IntN(2) == 0, 1.0
		if relaxed && spec.Version.Hard() {
			factor = 3
		}
		thread := regionsOf(spec)[0].NewThread(search.NewBest(), relaxed)
		thread.Polish = seed%8 == 0
		thread.Seed()
		checkBest(t, seed, spec, thread.Best, factor)
		_, limit := region.Split(region.Problem{
			Curve: spec.Curve, Points: spec.Points, Family: spec.Version.Family, Pivot: spec.FixedPoint(),
			Whole: spec.Version.AllPoints || spec.Version.TwoCurves,
		}, region.All(spec.Points))
		if thread.Best.Ceiling() > limit+rounding {
			t.Fatalf("seed %d: the ceiling %g is above the limit %g", seed, thread.Best.Ceiling(), limit)
		}
	}
}

// The samples may have any scale, and lie in any group of a region or between two.
func TestWhatAThreadRecordsIsAPlacement(t *testing.T) {
	inGroups := 0
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		spec := anySpec(r)
		for _, in := range regionsOf(spec) {
			thread := in.NewThread(search.NewBest(), false)
			x := r.Inside(r.Cell(in.Space, 3))
			if thread.Polish = seed%4 == 0; in.Space.Translates {
				vec.AddScaled(x.X[:spec.Points.Dim], 1, in.Centred().At(r.IntN(in.Centred().Len())))
			}
			if in.Roams() && r.IntN(2) == 0 {
				thread.Descend(x)
			} else {
				thread.Improve(x, 1e5)
			}
			if thread.Best.Ceiling() < search.Unbounded {
				checkBest(t, seed, spec, thread.Best, 1)
				inGroups += min(1, len(in.Region.Groups)-1)
			}
		}
	}
	if inGroups < 10 {
		t.Errorf("only %d placements were in regions of several groups", inGroups)
	}
}

// The relaxed value is only a lower bound, and the path that is recorded may be farther.
func TestARelaxedThreadRecordsTheDistanceOfItsPath(t *testing.T) {
	farther := 0
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		spec := search.Spec{Version: search.Version{AllPoints: true}, Curve: r.Points(6, 2), Points: r.Points(8, 2), Tolerance: 1e-6}
		in := search.NewInstance(spec)
		thread := in.NewThread(search.NewBest(), true)
		thread.Improve(in.Space.Identity(), 10)
		if checkBest(t, seed, spec, thread.Best, 3); thread.Best.Placement().Distance > thread.Best.Ceiling()+rounding {
			farther++
		}
	}
	if farther == 0 {
		t.Error("no path is farther than its relaxed value")
	}
}

func TestEachVersionHasItsCheck(t *testing.T) {
	curve, cloud := points(2, 0, 0, 5, 1, 10, 0), points(2, 0, 0, 10, 0, 0, -3)
	for _, c := range []struct {
		search.Version
		want float64
	}{
		{search.Version{}, 1}, {search.Version{Discrete: true}, math.Sqrt(26)}, {search.Version{AllPoints: true}, 3},
		{search.Version{TwoCurves: true}, math.Sqrt(109)},
	} {
		for _, relaxed := range []bool{false, true} {
			in := search.NewInstance(search.Spec{Version: c.Version, Curve: curve, Points: cloud})
			thread, x := in.NewThread(search.NewBest(), relaxed), in.Space.Identity()
			if thread.Try(x, c.want+1e-9) != cpsm.Yes || thread.Try(x, c.want-1e-9) != cpsm.No || thread.Samples != 2 {
				t.Errorf("%+v, relaxed %v: the check has another distance", c, relaxed)
			}
		}
	}
}

func TestAStoppedThreadKeepsToWhatItChecked(t *testing.T) {
	for seed := range 200 {
		spec := anySpec(testgeom.Seeded(seed))
		in := regionsOf(spec)[0]
		thread := in.NewThread(search.NewBest(), false)
		thread.Probe = &stopping{thread.Probe, thread, 1 + seed%5}
		if thread.Improve(in.Space.Identity(), 1e5); thread.Best.Ceiling() < search.Unbounded {
			checkBest(t, seed, spec, thread.Best, 1)
		}
	}
}

// stopping is a check that stops its thread after some answers.
type stopping struct {
	cpsm.Check
	thread *search.Thread
	left   int
}

func (s *stopping) Within(curve cpsm.Curve, eps float64) cpsm.Verdict {
	verdict := s.Check.Within(curve, eps)
	if s.left--; s.left == 0 {
		s.thread.Limits.Stop.Store(true)
	}
	return verdict
}

func TestPolishingFindsALocalMinimum(t *testing.T) {
	spec := search.Spec{
		Version: search.Version{Discrete: true, Family: transform.Family{Translates: true, Rotates: true}},
		Curve:   points(2, 0, 0, 10, 0), Points: points(2, 0, 0.5, 12, 1), Tolerance: 1e-9,
	}
	in := search.NewInstance(spec)
	thread := in.NewThread(search.NewBest(), false)
	thread.Improve(in.Space.Identity(), 5)
	if want := (math.Hypot(12, 0.5) - 10) / 2; !testgeom.Close(thread.Best.Ceiling(), want, 1e-8) || thread.Goal() >= want {
		t.Errorf("got %g with the goal %g, want %g", thread.Best.Ceiling(), thread.Goal(), want)
	}
}

func TestAThreadPausesWhenAskedAndStopsAtOnce(t *testing.T) {
	thread := search.NewInstance(search.Spec{Curve: points(1, 0), Points: points(1, 0)}).NewThread(search.NewBest(), false)
	for _, c := range []struct {
		yield, stop bool
		want        int
	}{{false, false, 0}, {true, false, 2}, {false, true, 64}} {
		thread.Yield = func() bool { return c.yield }
		thread.Limits.Stop.Store(c.stop)
		pauses := 0
		for range 64 {
			if thread.Pause() {
				pauses++
			}
		}
		if pauses != c.want {
			t.Errorf("%+v: %d pauses", c, pauses)
		}
	}
}

func TestTheFallbackIsAPlacement(t *testing.T) {
	for seed := range 100 {
		spec := anySpec(testgeom.Seeded(seed))
		p := regionsOf(spec)[0].Fallback()
		if spec.Version.AllPoints && !testgeom.VisitsAll(p.Path, spec.Points.Len()) || spec.Version.TwoCurves != (p.Path == nil) || distanceOf(spec, p) > 1e5 {
			t.Errorf("seed %d: %+v", seed, p)
		}
	}
}
