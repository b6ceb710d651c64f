package spatial

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func cornerOffset(corner, dim int) vec.XYZ {
	var f [3]float64
	for d := range dim {
		f[d] = float64(corner>>d&1) - 0.5
	}
	return vec.Solid(f[:])
}

// The corners have any values that a grid can hold, or the distances to one point.
func TestAVoxelIsBelowItsCornersAndCloseToALonePoint(t *testing.T) {
	const steps = 3.0/(2*slopeSteps) + 1.0/levelSteps // what rounding three slopes and the level can lose
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		dim, lone := r.Between(2, 3), seed%2 == 0
		point, corners := vec.Solid(r.Direction(dim)).Times(1+4*r.Float64()), make([]float64, 1<<dim)
		for c := range corners {
			if corners[c] = farSides * farSides * math.Abs(r.Signed()) * float64(r.IntN(2)); lone {
				corners[c] = cornerOffset(c, dim).Sub(point).Square()
			}
		}
		v := fitVoxel(corners, dim)
		for c, want := range corners {
			if got := v.least(cornerOffset(c, dim)); !(got <= want) || lone && got < want-steps || v == 0 {
				t.Fatalf("seed %d: corner %d has the bound %g for %g", seed, c, got, want)
			}
		}
	}
}

func TestASlopeTooSteepForAVoxelIsCutShort(t *testing.T) {
	if got := fitVoxel([]float64{0, 36, 0, 36}, 2).slopes(); got != (vec.XYZ{X: 15.75}) {
		t.Errorf("the slopes are %v", got)
	}
}

func TestACornerIsJustBelowItsSquaredDistance(t *testing.T) {
	tree := NewTree(testgeom.Seeded(1).Points(20, 2))
	g := newGrid(tree, 0.25)
	for at := range g.corners {
		position := []float64{g.origin.X + (float64(at%g.row)-0.5)*g.side, g.origin.Y + (float64(at/g.row)-0.5)*g.side}
		dist := min(farSides, testgeom.Distance(tree.Points, position)/g.side)
		if got := g.corner(at, func() {}); !(got <= dist*dist && got > dist*dist-1e-4) {
			t.Fatalf("corner %d has %g for %g", at, got, dist*dist)
		}
	}
}

func TestAFieldOpensAfterItsFirstLooksIfThePointsSpreadInThePlaneOrInSpace(t *testing.T) {
	r := testgeom.Seeded(1)
	for _, c := range []struct {
		points geometry.Points
		want   Sight
	}{{r.Points(9, 1), Unseen}, {r.Points(9, 2), Empty}, {r.Points(9, 4), Unseen}, {r.Points(1, 3), Unseen}} {
		f := NewTree(c.points).NewField(func() {})
		for look := 1; look <= firstLooks; look++ {
			if got := f.Look(vec.XYZ{X: 100}, 2, 0); look < firstLooks && got != Unseen || look == firstLooks && got != c.want {
				t.Fatalf("%v: look %d gives %v", c.points, look, got)
			}
		}
	}
}

func TestALikelyBallHoldsAPointWhenLargerByTheBlur(t *testing.T) {
	likely := 0
	for seed := range 20 {
		r := testgeom.Seeded(seed)
		tree, f := openField(r, 2)
		for range 200 {
			q := somewhere(r, tree)
			nearest := testgeom.Distance(tree.Points, q)
			radius := nearest * r.Size(0.3, 2)
			if blur := radius * r.Size(0.01, 2); f.Look(vec.Solid(q), radius, blur) == Likely {
				if likely++; nearest > radius+blur {
					t.Fatalf("seed %d: the nearest point is at %g, beyond %g + %g", seed, nearest, radius, blur)
				}
			}
		}
	}
	if likely < 100 {
		t.Errorf("only %d balls were likely", likely)
	}
}

// The translation cancels a centre that is so far off that a float32 misplaces it by several voxels.
func TestSiftAllowsForTheRoundingOfFarTranslations(t *testing.T) {
	r := testgeom.Seeded(1)
	tree, f := openField(r, 3)
	for trial := range 300 {
		var unit [3]float64
		axis, l, probes := trial%3, &Lattice{}, make([]Probe, 1)
		unit[axis], l.Mask[axis] = r.Size(0.1, 1), 1<<24-1
		l.Unit, l.Size = vec.Solid(unit[:]), unit[axis]*0x1p24
		code, q := l.Mask[axis]-r.Uint32N(100), somewhere(r, tree)
		f.Aim(&probes[0], l, vec.Solid(q).Sub(l.at(code)), testgeom.Distance(tree.Points, q))
		if len(f.Sift(slices.Grow([]uint32{code}, SiftPadding), l, probes)) == 0 {
			t.Fatalf("trial %d: a ball that holds a point is denied", trial)
		}
	}
}

func TestTheLimitOfAProbeAllowsForTheRoundingOfABound(t *testing.T) {
	const rounding = 6 * (1 << levelBits) * 0x1p-24 // of three products and three sums
	_, f := openField(testgeom.Seeded(1), 3)
	var p Probe
	g := f.openGrid(0)
	if f.Aim(&p, &Lattice{}, g.origin, g.side); !(p.limit > levelSteps+levelBias+rounding && p.limit < levelSteps+levelBias+0.01) {
		t.Errorf("one side has the limit %g", p.limit)
	}
}

func TestSiftTakesNoCodesAndNoProbes(t *testing.T) {
	r := testgeom.Seeded(1)
	_, f := openField(r, 3)
	l, codes := randomLattice(r, 3, 5)
	if len(f.Sift(codes, l, nil)) != 5 || len(f.Sift(nil, l, make([]Probe, 1))) != 0 {
		t.Error("the number of codes has changed")
	}
}
