package cpsm_test

import (
	"math"
	"runtime"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

func TestTubesThatAreNotKeptChangeNothing(t *testing.T) {
	t.Parallel()
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 4)
		curve, tree := r.Points(r.Between(2, 7), dim), spatial.NewTree(r.Points(r.Between(2, 14), dim))
		pose, unkept := testgeom.Fixed(curve), cpsm.WithCrowded(cpsm.NewExact(curve.Len(), tree, unlimited()), r.IntN(6))
		got, want := value(unkept, pose), value(cpsm.NewExact(curve.Len(), tree, unlimited()), pose)
		path := rows(unkept.Path())
		if math.Abs(got-want) > 1e-9 || !testgeom.Within(curve, tree.Points.Select(path), false, got+1e-9) || !testgeom.VisitsAll(path, tree.Points.Len()) {
			t.Fatalf("seed %d: got %g and the path %v, want %g", seed, got, path, want)
		}
	}
}

// It is not parallel, since it counts what the whole process allocates.
func TestAllPointsInEveryTubeTakeMemoryForOneTube(t *testing.T) {
	const points, vertices, bytesPerPoint = 50_000, 50, 100
	r := testgeom.Seeded(1)
	pose, tree := testgeom.Fixed(r.Points(vertices, 3)), spatial.NewTree(r.Points(points, 3))
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	verdict := cpsm.NewExact(vertices, tree, unlimited()).Within(pose, 100)
	runtime.ReadMemStats(&after)
	if bytes := after.TotalAlloc - before.TotalAlloc; verdict != cpsm.Yes || bytes > bytesPerPoint*points {
		t.Errorf("got %v with %d bytes", verdict, bytes)
	}
}

func TestNearestSegmentGivesEachPointItsNearestHome(t *testing.T) {
	t.Parallel()
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		curve, tree := r.Points(r.Between(3, 4), 2), spatial.NewTree(r.Points(r.Between(3, 8), 2))
		if r.Grid {
			continue // its points are often equally near to two segments
		}
		check, pose := cpsm.NewNearestSegment(curve.Len(), tree, unlimited()), still(curve)
		if eps := least(check, pose, 20); cpsm.TryNearestHomes(check, pose, eps+1e-9) != cpsm.Yes || cpsm.TryNearestHomes(check, pose, eps-1e-4) != cpsm.No {
			t.Fatalf("seed %d: the nearest homes disagree with %g", seed, eps)
		}
	}
}
