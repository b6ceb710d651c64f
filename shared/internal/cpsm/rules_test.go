package cpsm

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// beads is a curve that is given by its balls, for a distance of 0.
type beads struct {
	Curve
	centres []vec.XYZ
	radii   []float64
}

func (c *beads) add(centre vec.XYZ, radius float64) {
	c.centres, c.radii = append(c.centres, centre), append(c.radii, radius)
}

func (c *beads) At(i int) ([]float64, float64) {
	centre := c.centres[i].Array()
	return centre[:], c.radii[i]
}

func (c *beads) Sway(i, j int) float64 { return c.radii[i] + c.radii[j] }

// among returns a check with all balls placed.
func (c *beads) among(points ...vec.XYZ) *continuous {
	cloud := geometry.Points{Dim: 3}
	for _, p := range points {
		cloud.Coords = append(cloud.Coords, p.X, p.Y, p.Z)
	}
	check := newContinuous(len(c.radii), spatial.NewTree(cloud), &Limits{Stop: new(atomic.Bool), Rounding: 1e-12})
	check.balls.begin(c, 0)
	check.balls.placeTo(check.balls.last())
	return check
}

// frame returns two unit vectors at right angles.
func frame(r testgeom.Source) (along, across vec.XYZ) {
	m := vec.Rotation(r.NormFloat64(), vec.Solid(r.Direction(3)))
	return vec.Solid(m[0][:]), vec.Solid(m[1][:])
}

// Balls touch a ray from either side in turn, so that their cones have only that ray in common.
func TestTheHorizonIsBeyondBallsThatARayJustTouches(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		along, across := frame(r)
		for share, want := range map[float64]int{1: 4, 1.001: 2} {
			var c beads
			c.add(vec.XYZ{}, 1)
			for i, side := range []float64{0.5, 1, -share, 0} {
				radius := r.Size(0.3, 0.5) / float64(1+i)
				c.add(along.Times(float64(2+3*i)).Add(across.Times(side*radius)), radius)
			}
			if got := c.among(vec.XYZ{}).tubes.horizon(vec.XYZ{}, 0); got != want {
				t.Fatalf("seed %d: at %g radii from the ray, the horizon is %d", seed, share, got)
			}
		}
	}
}

func TestTheHorizonIsBeforeABallThatEndsBeforeAnEarlierOneBegins(t *testing.T) {
	for radius, want := range map[float64]int{3: 2, 2.99: 0} {
		c := beads{centres: []vec.XYZ{{X: 10}, {X: 5}, {}}, radii: []float64{2, radius, 1}}
		if got := c.among(vec.XYZ{}).tubes.horizon(vec.XYZ{}, 0); got != want {
			t.Errorf("with the radius %g, the horizon is %d", radius, got)
		}
	}
}

// The line y = 2 touches the last ball from above and the middle one from below.
func TestBallsBendOnlyIfNoSegmentTouchesThem(t *testing.T) {
	for _, ends := range [][2]float64{{2, 1}, {1, 2}} {
		for height, want := range map[float64]bool{5: false, 5.01: true} {
			c := beads{centres: []vec.XYZ{{}, {X: 10 * (ends[1] - 1), Y: height}, {X: 10}}, radii: []float64{ends[0], 3, ends[1]}}
			if c.among(vec.XYZ{}).tubes.bends(0, 2) != want {
				t.Errorf("%+v is misjudged", c)
			}
		}
	}
}

// An edge from the far corner of one box to that of the other touches a ball.
func TestBundlesMissABallOnlyBeyondTheirCorners(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		half, radius := vec.Solid(r.Points(1, 3).Coords).Times(0.1).Add(vec.XYZ{X: 0.1}), r.Size(0.1, 10)
		corner := vec.XYZ{X: r.Sign() * half.X, Y: r.Sign() * half.Y, Z: r.Sign() * half.Z}
		across, along := corner.Times(1/corner.Norm()), vec.Solid(r.Direction(3))
		along = along.Sub(across.Times(along.Dot(across)))
		from, to := bundle{centre: along.Times(-9), half: half}, bundle{centre: along.Times(9), half: half}
		for share, want := range map[float64]bool{1: false, 1 + 1e-9: true} {
			c := beads{centres: []vec.XYZ{{}, corner.Add(across.Times(share * radius))}, radii: []float64{1, radius}}
			if missed, _ := c.among(vec.XYZ{}).bundles.miss(&passage{to: 1}, &from, &to); missed != want {
				t.Fatalf("seed %d: a ball at %v of its radius is misjudged", seed, share)
			}
		}
	}
}

// The edge between the far ends of two boxes meets two balls in order, at one position.
func TestBundlesMeetBallsInOrderIfAnyEdgeMay(t *testing.T) {
	from, to := bundle{centre: vec.XYZ{X: 13}, half: vec.XYZ{X: 3}, radius: 3}, bundle{centre: vec.XYZ{X: 20}, radius: 1}
	for x, want := range map[float64]bool{9: false, 8.99: true} {
		c := beads{centres: []vec.XYZ{{}, {X: 19}, {X: x + 2}}, radii: []float64{1, 1, 1}}
		if missed, _ := c.among(vec.XYZ{}).bundles.miss(&passage{to: 2}, &from, &to); missed != want {
			t.Errorf("a ball at %g is misjudged", x+2)
		}
	}
}

// The tube ends on the line of the box's diagonal, exactly at its corner.
func TestABundleHoldsThePositionsOfItsCorner(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		corner, other := vec.Solid(r.Direction(3)), vec.Solid(r.Direction(3))
		c := beads{centres: []vec.XYZ{corner, corner.Add(corner.Sub(other))}, radii: []float64{0, 0}}
		check := c.among(corner, other)
		if got := check.bundles.measure(0, check.bundles.tree.Root()).any; got.lo != 0 || !(got.hi >= 0 && got.hi < 1e-9) {
			t.Fatalf("seed %d: the positions are %v", seed, got)
		}
	}
}

func TestTubesThatShareASlotHaveBundlesOfTheirOwn(t *testing.T) {
	var c beads
	for i := range keptBundles + 2 {
		c.add(vec.XYZ{X: float64(i)}, 1)
	}
	b := c.among(vec.XYZ{}).bundles
	if near, far := b.measure(0, b.tree.Root()).any, b.measure(keptBundles, b.tree.Root()).any; near.lo > near.hi || far.lo <= far.hi {
		t.Errorf("the positions are %v and %v", near, far)
	}
}

func TestABundleCountsAsTriedOnlyIfAllOfItCouldLeaveTheLaterTube(t *testing.T) {
	c := beads{centres: []vec.XYZ{{}, {}, {X: 8}}, radii: []float64{5, 5, 5}}
	b := c.among(vec.XYZ{}).bundles
	for _, test := range []struct {
		y, radius, after float64
		later            int
		want             bool
	}{{3, 2, 0.5, 1, true}, {3.01, 2, 0, 1, false}, {3, 2, 0.51, 1, false}, {0, 6, 0, 1, false}, {0, 0, 0, 0, false}} {
		if b.tried(&passage{later: test.later, laterAfter: test.after}, &bundle{centre: vec.XYZ{X: 4, Y: test.y}, radius: test.radius}) != test.want {
			t.Errorf("%+v is misjudged", test)
		}
	}
}

func TestAContactIsAPairOnlyIfNoReachBringsItsFootOntoTheEdge(t *testing.T) {
	for x, want := range map[float64]bool{-3: true, -2.99: false, 1: false, 4.99: false, 5: true} {
		c := beads{centres: []vec.XYZ{{X: x, Y: 9}, {}}, radii: []float64{3, 0}}
		if got := c.among(vec.XYZ{}, vec.XYZ{X: 2}).balls.edgeContact(0, 0, 0, 1); got.IsPair() != want || want && (got.S == 0) != (x < 0) {
			t.Errorf("a vertex at %g has %+v", x, got)
		}
	}
}

// The product of the ways to the point and along the segment is 8x. With a sway of 3, it changes by at
// most 3·|x| + 2·(8 + 3), which is 8·|x| at 4.4.
func TestAContactIsAPairOnlyIfNoReachBringsItsFootOntoTheSegment(t *testing.T) {
	for end := range 2 {
		c := beads{centres: []vec.XYZ{{}, {X: 8}}, radii: []float64{2, 1}}
		if end == 1 {
			slices.Reverse(c.centres)
			slices.Reverse(c.radii)
		}
		for x, want := range map[float64]contact.Contact{-4.41: contact.Pair(end, 0), -4.39: contact.OnSegment(0, 0, 0)} {
			if got := c.among(vec.XYZ{X: x}).balls.segmentContact(0, 0); got != want {
				t.Errorf("a point at %g has %+v", x, got)
			}
		}
	}
}

func TestNoPointCountsAsTriedWhenTheSearchesAreNumberedAnew(t *testing.T) {
	c := beads{centres: make([]vec.XYZ, 2), radii: make([]float64, 2)}
	check := c.among(vec.XYZ{}, vec.XYZ{X: 1}, vec.XYZ{X: 2})
	check.search, check.tried[1], check.tried[2] = math.MaxUint32, 1, math.MaxUint32
	if check.forgetTried(); !check.firstTry(0) || !check.firstTry(1) || !check.firstTry(2) || check.firstTry(2) {
		t.Errorf("search %d has tried %v", check.search, check.tried)
	}
}

func TestStopsAreSortedHoweverMany(t *testing.T) {
	r := testgeom.Seeded(1)
	for count := range 60 {
		stops := make([]stop, count)
		for k := range stops {
			stops[k].lo = float64(r.IntN(count))
		}
		if sortStops(stops); !slices.IsSortedFunc(stops, func(a, b stop) int { return cmp.Compare(a.lo, b.lo) }) {
			t.Fatalf("got %v", stops)
		}
	}
}

// After a long way in, the path takes steps of 1, which the sums of its lengths round down to nothing
// if that way is long enough.
func TestThePointsThatASweepSkipsAreWithinItsRoom(t *testing.T) {
	for way, want := range map[float64]int{10: 9, 1e17: 1} {
		path := geometry.Points{Dim: 1, Coords: []float64{way}}
		for x := range 400 {
			path.Coords = append(path.Coords, float64(x))
		}
		if got := newRowScan(path, true, nil).within(1, 8.95); got != want {
			t.Errorf("after %g, the path stays near up to point %d, not %d", way, got, want)
		}
	}
}

func TestShrunkBallsAreSmallerByTheRounding(t *testing.T) {
	c := beads{centres: make([]vec.XYZ, 2), radii: []float64{1, 2}}
	b := c.among(vec.XYZ{}).balls
	b.begin(&c, 4)
	b.limits.Rounding = 0.5
	if b.shrink(); !slices.Equal(b.radius, []float64{4.5, 5.5}) {
		t.Errorf("the radii are %v", b.radius)
	}
}
