package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// metPairs returns pairs that x meets only just. Their errors are random, or all pull one way, or
// are those of a nearby transformation, which is where the bounds are tightest.
func metPairs(r testgeom.Source, space *transform.Space, x transform.Sample, size float64) (pairs []transform.Pair) {
	near := space.NewCell()
	space.Around(x, size, &near)
	placed, other := testgeom.Placed(space, x).Vertices(), testgeom.Placed(space, r.Inside(near)).Vertices()
	kind, shift := r.IntN(3), vec.Solid(r.Direction(placed.Dim)).Times(size)
	for i := range placed.Len() {
		at := vec.Solid(placed.At(i))
		to := [...]vec.XYZ{at.Add(vec.Solid(r.Direction(placed.Dim)).Times(size * r.Float64())), at.Add(shift), vec.Solid(other.At(i))}[kind]
		pairs = append(pairs, transform.Pair{From: vec.Solid(space.Curve.At(i)), To: to, Radius: to.Sub(at).Norm() + 1e-12})
	}
	return pairs
}

func TestPinnedCellsHoldEveryTransformationThatMeetsThePairs(t *testing.T) {
	t.Parallel()
	tight := 0
	for seed := range 8000 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Awkward(r.Between(1, 9), r.Between(2, 3)))
		size := math.Pow(0.1, 8*r.Float64()*r.Float64())
		cells := space.Pin(metPairs(r, space, x, size), nil)
		at := slices.IndexFunc(cells, func(c transform.Cell) bool { return testgeom.Holds(space, c, x) })
		if at < 0 {
			t.Fatalf("seed %d: %v is in none of %v", seed, x, cells)
		}
		pose := space.NewPose()
		if pose.Spread(cells[at]); size < 0.01 && pose.Reach() < 50*size {
			tight++
		}
	}
	if tight < 800 {
		t.Errorf("only %d cells were small", tight)
	}
}

func TestAMirrorImagePinsNothingUnlessTheFamilyReflects(t *testing.T) {
	t.Parallel()
	for seed := 1; seed < 3000; seed += 3 { // not on a grid, where a curve may be its own mirror image
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Points(8, r.Between(2, 3)))
		x.Chart ^= transform.Mirrored
		cells := space.Pin(metPairs(r, space, x, 1e-3), nil)
		if len(cells) > 1 || space.Reflect != (len(cells) == 1) {
			t.Fatalf("seed %d: %+v has the cells %v", seed, space.Family, cells)
		}
	}
}

func TestABlendIsWithinItsRadius(t *testing.T) {
	t.Parallel()
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Awkward(r.Between(2, 9), r.Between(2, 3)))
		pairs := metPairs(r, space, x, math.Pow(0.1, 6*r.Float64()))
		last, shares := len(pairs)-1, make([]float64, len(pairs))
		radius := space.Blend(pairs[:last], pairs[last].From, 1, shares)
		placed := vec.Solid(testgeom.Placed(space, x).Vertices().At(last))
		if gap := transform.Blended(pairs[:last], shares).Sub(placed).Norm(); !(gap <= radius) {
			t.Fatalf("seed %d: the blend is %g away, and its radius is %g", seed, gap, radius)
		}
	}
}

func TestAFitRecoversASimilarity(t *testing.T) {
	t.Parallel()
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		space, x := r.Roaming(r.Awkward(r.Between(2, 9), r.Between(2, 3)))
		if space.Shears {
			space.Orient(&x, vec.Rotation(1, vec.XYZ{Z: r.NormFloat64()}), space.MaxScale, space.Reflect)
		}
		pairs, fitted := metPairs(r, space, x, 0), space.NewSample()
		space.Fit(pairs, x.Chart&transform.Mirrored != 0, &fitted)
		got, want := testgeom.Placed(space, fitted).Vertices(), testgeom.Placed(space, x).Vertices()
		if vec.Dist(got.Coords, want.Coords) > 1e-6 {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestAnAbsorbedCellIsHeld(t *testing.T) {
	t.Parallel()
	absorbed := 0
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		space, _ := r.Roaming(r.Points(4, 2))
		a, b := r.Cell(space, 5), r.Cell(space, 5)
		inA, inB := r.Inside(a), r.Inside(b)
		if a.Absorb(b) {
			if absorbed++; !testgeom.Holds(space, a, inA) || !testgeom.Holds(space, a, inB) {
				t.Fatalf("seed %d: %v lacks %v or %v", seed, a, inA, inB)
			}
		}
	}
	if absorbed < 300 {
		t.Errorf("only %d cells were absorbed", absorbed)
	}
}
