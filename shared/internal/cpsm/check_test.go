package cpsm_test

import (
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

type version struct {
	discrete, allPoints, twoCurves bool
	make                           func(int, *spatial.Tree, *cpsm.Limits) cpsm.Check
}

var versions = map[string]version{
	"discrete subset": {discrete: true, make: func(n int, t *spatial.Tree, l *cpsm.Limits) cpsm.Check {
		return cpsm.Variant{Discrete: true}.New(n, t, l)
	}},
	"discrete all": {discrete: true, allPoints: true, make: func(n int, t *spatial.Tree, l *cpsm.Limits) cpsm.Check {
		return cpsm.Variant{Discrete: true, AllPoints: true}.New(n, t, l)
	}},
	"continuous subset": {make: cpsm.NewContinuous},
	"continuous all":    {allPoints: true, make: cpsm.NewExact},
	"continuous all, in bundles": {allPoints: true, make: func(n int, t *spatial.Tree, l *cpsm.Limits) cpsm.Check {
		return cpsm.WithCrowded(cpsm.NewExact(n, t, l), 0)
	}},
	"discrete curves": {discrete: true, twoCurves: true, make: func(n int, t *spatial.Tree, l *cpsm.Limits) cpsm.Check {
		return anyCurves(n, t, true, 0, l)
	}},
	"continuous curves": {twoCurves: true, make: func(n int, t *spatial.Tree, l *cpsm.Limits) cpsm.Check {
		return anyCurves(n, t, false, 0, l)
	}},
}

func anyCurves(vertices int, path *spatial.Tree, discrete bool, outliers int, limits *cpsm.Limits) cpsm.Check {
	first, second := freespace.AnyShape(vertices, path.Points.Dim), freespace.NewShape(path.Points)
	return cpsm.NewTwoCurves(first, second, frechet.Rule{Discrete: discrete}, outliers, limits)
}

func unlimited() *cpsm.Limits {
	return &cpsm.Limits{Stop: new(atomic.Bool), Effort: math.MaxInt, Rounding: 1e-12}
}

// index leaves a path in its order.
func (v version) index(points geometry.Points) *spatial.Tree {
	if v.twoCurves {
		return &spatial.Tree{Points: points}
	}
	return spatial.NewTree(points)
}

// value returns the least distance at which a check says Yes, and leaves it just above that.
func value(check cpsm.Check, curve cpsm.Curve) float64 {
	least := testgeom.Least(func(eps float64) bool { return check.Within(curve, eps) == cpsm.Yes })
	check.Within(curve, least+1e-10)
	return least
}

func rows(path []int32) (out []int) {
	for _, s := range path {
		out = append(out, int(s))
	}
	return out
}

func forEachVersion(t *testing.T, test func(t *testing.T, v version)) {
	for name, v := range versions {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, v)
		})
	}
}

// A best path stands on at most two points in each tube, beside those that it must visit.
func TestChecksAgreeWithEnumeration(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		for seed := range 250 {
			r := testgeom.Seeded(seed)
			dim, n, k := r.Between(1, 4), r.Between(2, 5), r.Between(2, 4)
			switch {
			case v.twoCurves && seed%2 == 0:
				checkTwoCurves(t, v, r.Walk(25, dim), r.Walk(30, dim))
			case v.twoCurves:
				checkTwoCurves(t, v, r.Points(n+2, dim), r.Points(k+2, dim))
			default:
				checkAgainstAllPaths(t, v, r.Points(n, dim), spatial.NewTree(r.Points(k, dim)))
			}
		}
	})
}

func checkTwoCurves(t *testing.T, v version, p, q geometry.Points) {
	check := v.make(p.Len(), v.index(q), unlimited())
	got := value(check, testgeom.Fixed(p))
	if _, worst := contact.Worst(check.Contacts(nil), p, q); math.Abs(worst-got) > 1e-8 {
		t.Fatalf("%v and %v: the contacts have %g, not %g", p, q, worst, got)
	}
	if want := testgeom.Least(func(eps float64) bool { return testgeom.Within(p, q, v.discrete, eps) }); math.Abs(got-want) > 1e-9 {
		t.Fatalf("%v and %v: got %g, want %g", p, q, got, want)
	}
}

func checkAgainstAllPaths(t *testing.T, v version, curve geometry.Points, tree *spatial.Tree) {
	check, points := v.make(curve.Len(), tree, unlimited()), tree.Points
	got := value(check, testgeom.Fixed(curve))
	path := rows(check.Path())
	if !testgeom.Within(curve, points.Select(path), v.discrete, got+1e-9) || v.allPoints && !testgeom.VisitsAll(path, points.Len()) {
		t.Fatalf("%v in %v: the path %v is not a match at %g", curve, points, path, got)
	}
	if got > 1e-6 && testgeom.AnyPath(curve, points, v.discrete, v.allPoints, 8, got-1e-7) {
		t.Fatalf("%v in %v: some path beats %g", curve, points, got)
	}
}

// plainContinuous is the recurrence with no index, cones or short cuts.
func plainContinuous(curve, points geometry.Points, eps float64) bool {
	last := curve.Len() - 1
	entry := slices.Repeat([]float64{math.Inf(1)}, last)
	interval := func(i, s int) (lo, hi float64) { return vec.Interval(points.At(s), curve.At(i), curve.At(i+1), eps) }
	ends := false
	for s := range points.Len() {
		if ends = ends || vec.Dist(points.At(s), curve.At(last)) <= eps; vec.Dist(points.At(s), curve.At(0)) <= eps {
			entry[0] = 0
		}
	}
	for i := range last {
		for pair := range points.Len() * points.Len() {
			v, u, at := pair/points.Len(), pair%points.Len(), 0.0
			lo, hi := interval(i, v)
			for j := i + 1; j < last && lo <= hi && hi >= entry[i]; j++ {
				from, to := vec.Interval(curve.At(j), points.At(v), points.At(u), eps)
				if at = max(at, from); at > to {
					break
				}
				if from, to = interval(j, u); from <= to {
					entry[j] = min(entry[j], from)
				}
			}
		}
	}
	return ends && entry[last-1] <= 1
}

func TestPruningInTheContinuousCheckChangesNothing(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		curve, points := r.Walk(r.Between(5, 25), dim), r.Points(r.Between(2, 40), dim)
		if seed%4 == 0 { // corners that stick out of a crowd
			curve, points = r.Points(4, dim), r.Points(90, dim)
			for p := range slices.Chunk(points.Coords, dim) {
				vec.Resize(p, 2*r.Float64()+1)
			}
		}
		points.Coords = slices.Concat(points.Coords, curve.At(0), curve.At(curve.Len()-1))
		got := value(cpsm.NewContinuous(curve.Len(), spatial.NewTree(points), unlimited()), testgeom.Fixed(curve))
		if !plainContinuous(curve, points, got+1e-9) || got > 1e-6 && plainContinuous(curve, points, got-1e-9) {
			t.Fatalf("seed %d: the plain recurrence disagrees with %g", seed, got)
		}
	}
}

func TestNearestSegmentIsWithinThreeTimesTheRelaxedValue(t *testing.T) {
	t.Parallel()
	strict := 0
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		curve, tree := r.Points(r.Between(2, 7), 2), spatial.NewTree(r.Points(r.Between(2, 7), 2))
		pose, nearest := testgeom.Fixed(curve), cpsm.NewNearestSegment(curve.Len(), tree, unlimited())
		lower := value(cpsm.NewRelaxed(curve.Len(), tree, unlimited()), pose)
		exact, upper := value(cpsm.NewExact(curve.Len(), tree, unlimited()), pose), value(nearest, pose)
		if lower > exact+1e-9 || exact > upper+1e-9 || upper > 3*lower+1e-9 {
			t.Fatalf("seed %d: L = %g, f = %g, NS = %g", seed, lower, exact, upper)
		}
		path := rows(nearest.Path())
		if !testgeom.Within(curve, tree.Points.Select(path), false, upper+1e-9) || !testgeom.VisitsAll(path, tree.Points.Len()) {
			t.Fatalf("seed %d: the path %v is not a match at %g", seed, path, upper)
		}
		if lower < exact-1e-6 && exact < upper-1e-6 {
			strict++
		}
	}
	if strict == 0 {
		t.Error("no instance told the three values apart")
	}
}

// Two samples of one cell, a better and a worse, and a distance between their values: the cell must
// pass, and the clause that explains the worse must hold at the better.
func TestReachAndClausesSpareEveryMatchInACell(t *testing.T) {
	forEachVersion(t, func(t *testing.T, v version) {
		explained := 0
		for seed := range 400 {
			r := testgeom.Seeded(seed)
			dim, n := r.Between(2, 3), r.Between(2, 7)
			space, tree := r.Space(r.Points(n, dim)), v.index(r.Points(r.Between(2, 9), dim))
			cell, spread := r.Cell(space, math.Pow(0.1, 2.5*r.Float64())), space.NewPose()
			spread.Spread(cell)
			check, probe := v.make(n, tree, unlimited()), v.make(n, tree, unlimited())
			good, bad := testgeom.Placed(space, r.Inside(cell)), testgeom.Placed(space, r.Inside(cell))
			low, high := value(probe, good), value(probe, bad)
			if low > high {
				good, bad, low, high = bad, good, high, low
			}
			eps := low + 1e-9 + (high-low)*r.Float64()*r.Float64()
			if check.Within(spread, eps) != cpsm.Yes {
				t.Fatalf("seed %d: the cell fails at %g, but holds a match at %g", seed, eps, low)
			}
			var clause contact.Clause
			if clause.Reset(tree.Points); probe.Within(bad, eps) != cpsm.No {
				continue
			}
			if check.Explain(probe, &clause); clause.Abandoned() {
				continue
			}
			explained++
			if !holds(&clause, good.Vertices(), tree.Points, eps) {
				t.Fatalf("seed %d: a match has none of %+v", seed, clause.Contacts())
			}
		}
		if explained < 240 {
			t.Errorf("only %d failures were explained", explained)
		}
	})
}

func TestWarmChecksAllocateNothing(t *testing.T) {
	for name, v := range versions {
		r := testgeom.Seeded(1)
		curve := testgeom.Fixed(r.Points(8, 2))
		check := v.make(8, v.index(r.Points(60, 2)), unlimited())
		least := value(check, curve)
		if got := testing.AllocsPerRun(10, func() { check.Within(curve, least*0.99); check.Within(curve, least*1.01) }); got > 0 {
			t.Errorf("%s allocates %g times", name, got)
		}
	}
}
