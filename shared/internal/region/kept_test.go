package region

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// extents returns the largest distance between two vertices, and the least and the largest from a position.
func extents(curve geometry.Points, from []float64) (diameter, near, far float64) {
	near = math.Inf(1)
	for i := range curve.Len() {
		for j := range i {
			diameter = max(diameter, vec.Dist(curve.At(i), curve.At(j)))
		}
		near, far = min(near, distance(curve.At(i), from)), max(far, distance(curve.At(i), from))
	}
	return diameter, near, far
}

func TestTheBoundsOnWhatIsKeptHoldForEveryChoiceAndAreAttained(t *testing.T) {
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		dim := r.Between(1, 3)
		curve, from := r.Awkward(r.Between(1, 7), dim), r.Points(1, dim).Coords
		outliers := r.IntN(curve.Len())
		width, nearest, farthest := math.Inf(1), 0.0, math.Inf(1)
		for kept := range testgeom.Survivors(curve, outliers) {
			diameter, near, far := extents(kept, from)
			width, nearest, farthest = min(width, diameter), max(nearest, near), min(farthest, far)
		}
		near, far := KeptArms(curve, from, outliers)
		if got := KeptWidth(curve, outliers); got > width+1e-12 || dim == 1 && got < width-1e-12 || near != nearest || far != farthest {
			t.Fatalf("seed %d: got %g, %g and %g; want %g, %g and %g", seed, got, near, far, width, nearest, farthest)
		}
	}
}

func TestNoChoiceIsThinnerThanTheKeptThickness(t *testing.T) {
	thick := 0
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, outliers := r.Points(r.Between(3, 9), 2), r.Between(1, 2)
		for i := outliers; i < curve.Len() && seed%2 == 0; i++ { // all but the outliers are on a line
			curve.At(i)[1] = 0
		}
		bound := keptThickness(curve, outliers)
		if bound > 0 {
			thick++
		}
		for kept := range testgeom.Survivors(curve, outliers) {
			for step := range 64 {
				sin, cos := math.Sincos(math.Pi * float64(step) / 64)
				along := sorted(kept, func(p []float64) float64 { return cos*p[0] + sin*p[1] })
				if spans, _ := thickness(curve); spans == 2 && along[len(along)-1]-along[0] < bound {
					t.Fatalf("seed %d: %v is thinner than %g", seed, kept, bound)
				}
			}
		}
	}
	if thick < 50 {
		t.Errorf("only %d curves were thick", thick)
	}
}

// On a line, a match within the limit holds a spike exactly as far out as the points and twice the limit allow.
func TestAVertexIsHopelessOnlyIfNoMatchWithinTheLimitKeepsIt(t *testing.T) {
	points := geometry.Points{Dim: 1, Coords: []float64{0, 100}}
	shrinking := transform.Family{Translates: true, Scales: true, MinScale: 0.5, MaxScale: 2}
	for _, c := range []struct {
		family   transform.Family
		curve    []float64
		outliers int
		want     []int
	}{
		{transform.Family{Translates: true}, []float64{0, 1, 2, 104}, 1, nil},
		{transform.Family{Translates: true}, []float64{0, 1, 2, 105}, 1, []int{3}},
		{transform.Family{Translates: true}, []float64{0, 1, 2, 105}, 0, nil},
		{shrinking, []float64{0, 1, 2, 204}, 1, nil},
		{shrinking, []float64{0, 1, 2, 205}, 1, []int{3}},
		{shrinking, []float64{-3.4e38, 0, 1, 2, 3, 1e9}, 2, []int{0, 5}},
		{shrinking, []float64{0, 1, 2, 1e9, 1e9}, 3, nil}, // the two may be all that is kept
	} {
		p := Problem{Curve: geometry.Points{Dim: 1, Coords: c.curve}, Points: points, Family: c.family, Outliers: c.outliers}
		if got := Hopeless(p, All(points)); !slices.Equal(got, c.want) {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

// Without its spikes the curve fits the points only at a scale at which the whole would be far too large.
func TestAScaleIsKeptThatOnlyTheKeptVerticesFit(t *testing.T) {
	curve, points := pointsOf(2, 0, 0, 1, 0, 0, 1, 50, 0, 0, 50, 1, 1, 0.5, 0), pointsOf(2, 0, 0, 1000, 0, 0, 1000, 1000, 1000)
	for _, family := range []transform.Family{{}, {Translates: true, Rotates: true}, {Translates: true, Rotates: true, Shears: true}} {
		family.Scales, family.MinScale, family.MaxScale = true, 1, 1e6
		regions, _ := Split(Problem{Curve: curve, Points: points, Family: family, Pivot: []float64{0, 0}, Outliers: 2}, All(points))
		if !slices.ContainsFunc(regions, func(r Region) bool { return r.Family.MinScale <= 1000 && r.Family.MaxScale >= 1000 }) {
			t.Errorf("%+v: the regions are %+v", family, regions)
		}
	}
}

func TestWithoutKeepsTheOtherVerticesInOrder(t *testing.T) {
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		curve := r.Points(r.Between(1, 8), r.Between(1, 3))
		dropped := slices.Sorted(slices.Values(r.Perm(curve.Len())[:r.IntN(curve.Len())]))
		if got, want := Without(curve, dropped), testgeom.Without(curve, dropped); !slices.Equal(got.Coords, want.Coords) {
			t.Fatalf("seed %d: got %v, want %v", seed, got, want)
		}
	}
}

func TestAFarVertexIsPulledInAlongItsWayFromTheMiddle(t *testing.T) {
	curve := geometry.Points{Dim: 2, Coords: []float64{10, 20, 8, 19, 310, 420, 10, 15, 11, 22}}
	tamed, far := Tamed(curve, 1)
	if want := []float64{10, 20, 8, 19, 13, 24, 10, 15, 11, 22}; !slices.Equal(far, []int{2}) || vec.Dist(tamed.Coords, want) > 1e-12 {
		t.Errorf("got %v, with %v far", tamed, far)
	}
}
