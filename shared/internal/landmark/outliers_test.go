package landmark_test

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// assumes reports whether a set is one for the matches that drop some vertices.
func assumes(set landmark.Set, dropped []int) bool {
	inside := slices.DeleteFunc(slices.Clone(dropped), func(i int) bool { return i < set.First || i >= set.End })
	slices.Sort(inside)
	return slices.Equal(inside, set.Lost)
}

// The dropped vertices are often next to each other, and the path cuts the corners that are left.
func TestAMatchWithOutliersLacksFewLandmarksAndNoneOfItsSets(t *testing.T) {
	t.Parallel()
	found, atLimit, withSets := 0, 0, 0
	for seed := range testgeom.Seeds(4000) {
		r := testgeom.Seeded(seed)
		dim, outliers := r.Between(2, 3), r.Between(1, 3)
		space := r.Space([]geometry.Points{r.Points(r.Between(5, 20), dim), r.Walk(r.Between(5, 30), dim)}[r.IntN(2)])
		pose, n := testgeom.Placed(space, r.Cell(space, 0).Sample), space.Curve.Len()
		dropped := r.Perm(n)[:outliers-r.IntN(4)/3]
		if near := r.IntN(2 * n); near+outliers < n {
			for k, step := range r.Perm(outliers + 1)[:len(dropped)] {
				dropped[k] = near + step
			}
		}
		kept := testgeom.Without(pose.Vertices(), dropped)
		path := r.CutCorners(kept, math.Pow(0.1, 3*r.Float64()))
		eps := testgeom.Least(func(eps float64) bool { return testgeom.Within(kept, path, false, eps) }) + 1e-12
		marks := landmark.Tolerant(space, eps, outliers)
		lacks := lacking(pose, marks, path, eps)
		if found += len(marks); lacks > len(dropped) {
			t.Fatalf("seed %d: without %v, %d of %v are lacking", seed, dropped, lacks, marks)
		} else if lacks == outliers {
			atLimit++
		}
		sets := landmark.CornerSets(space, eps, outliers)
		if withSets += min(1, len(sets)); sets != nil && !slices.ContainsFunc(sets, func(set landmark.Set) bool { return assumes(set, dropped) }) {
			t.Fatalf("seed %d: none of %v is for %v", seed, sets, dropped)
		}
		for _, set := range sets {
			if assumes(set, dropped) && lacking(pose, set.Marks, path, eps) > 0 {
				t.Fatalf("seed %d: without %v, some of %v is lacking", seed, dropped, set)
			}
		}
	}
	if found < testgeom.Seeds(15_000) || atLimit < testgeom.Seeds(300) || withSets < testgeom.Seeds(2000) {
		t.Errorf("%d landmarks, %d matches that lack as many as they may, and %d with sets", found, atLimit, withSets)
	}
}

func lacking(pose *transform.Pose, marks []landmark.Landmark, path geometry.Points, eps float64) (count int) {
	for _, mark := range marks {
		placed := landmark.Place(pose.Space(), mark)
		placed.Follow(pose)
		if centre, radius := placed.At(0); testgeom.Distance(path, centre) > radius+eps {
			count++
		}
	}
	return count
}

// An edge can cut off all that is within 2√2·ε of a right angle. An affine map may shrink the bend and enlarge the arms.
func TestACornerThatRestsOnItsVertexHoldsItsWholeStretch(t *testing.T) {
	t.Parallel()
	for family, want := range map[transform.Family]float64{
		{}: 2 * math.Sqrt2, {Scales: true, MinScale: 0.5, MaxScale: 2}: 2 * math.Sqrt2,
		{Rotates: true, Translates: true, Scales: true, Shears: true, MinScale: 0.5, MaxScale: 2}: 8 * math.Sqrt2,
	} {
		marks := landmark.Tolerant(spaceOf(family, 0, 100, 0, 0, 100, 0), 1, 1)
		if len(marks) != 3 || marks[1].Radius < want || marks[1].Radius > 1.001*want {
			t.Errorf("%+v: got %v", family, marks)
		}
	}
	if marks := landmark.Tolerant(spaceOf(transform.Family{}, 0, 100, 0, 0, 2.8, 0), 1, 1); len(marks) != 2 {
		t.Errorf("an arm is too short, yet got %v", marks)
	}
}

// The segments are far too short for their corners.
func TestABendOfManyVerticesIsALandmarkWithOutliers(t *testing.T) {
	t.Parallel()
	var coords []float64
	for i := -50.0; i <= 50; i++ {
		coords = append(coords, max(0, i)/100, max(0, -i)/100)
	}
	if marks := landmark.Tolerant(spaceOf(transform.Family{}, coords...), 0.02, 1); len(marks) != 3 || marks[1].Radius > 0.045 {
		t.Errorf("got %v", marks)
	}
}

func TestEveryChoiceOfOutliersHasASetOfKeptVertices(t *testing.T) {
	t.Parallel()
	for n := 2; n <= 11; n++ {
		curve := geometry.Points{Dim: 1}
		for i := range n {
			curve.Coords = append(curve.Coords, float64(i))
		}
		for choice := range uint(1)<<n - 1 {
			dropped := slices.DeleteFunc(testgeom.Seeded(1).Perm(n), func(i int) bool { return choice>>i&1 == 0 })
			for _, shears := range []bool{false, true} {
				sets := landmark.VertexSets(curve, shears, max(1, bits.OnesCount(choice)))
				at := slices.IndexFunc(sets, func(set landmark.Set) bool { return assumes(set, dropped) })
				if at < 0 || len(sets[at].Marks) == 0 || slices.ContainsFunc(sets[at].Marks, func(m landmark.Landmark) bool { return slices.Contains(dropped, int(m.Centre[0])) }) {
					t.Fatalf("none of %v is for %v", sets, dropped)
				}
			}
		}
	}
}
