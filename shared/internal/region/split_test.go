package region

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

var (
	scaling    = transform.Family{Scales: true, MinScale: 1, MaxScale: 1e9}
	similarity = transform.Family{Translates: true, Rotates: true, Scales: true, MinScale: 1, MaxScale: 1e9}
	affine     = transform.Family{Translates: true, Rotates: true, Scales: true, Shears: true, MinScale: 1, MaxScale: 1e9}
)

func TestAPointThatNoMatchCanUseChangesNothing(t *testing.T) {
	t.Parallel()
	for seed := range 1000 {
		r := testgeom.Seeded(seed)
		p, _ := anyProblem(r)
		p.Whole, p.Points, p.Family.MinScale, p.Family.MaxScale = false, r.Points(r.Between(3, 9), p.Curve.Dim), 1, 2
		p.Curve = corners(p.Curve.Dim, 4, 4)
		want, limit := Split(p, All(p.Points))
		far := r.Direction(p.Points.Dim)
		far[0] = r.Sign() * r.Size(1e4, 1e38)
		p.Points.Coords = append(p.Points.Coords, far...)
		got, same := Split(p, All(p.Points))
		if same != limit || len(got) != 1 || got[0].Family != want[0].Family || !slices.Equal(rowsOf(got[0].Groups[0]), rowsOf(want[0].Groups[0])) {
			t.Fatalf("seed %d: got %+v, want %+v", seed, got, want)
		}
	}
}

// band is what a region should have: its rows by group, and its least and, roughly, its largest scale.
type band struct {
	rows        [][]int
	least, most float64
}

func (b band) is(r Region) bool {
	return slices.EqualFunc(r.Groups, b.rows, func(g Group, rows []int) bool { return slices.Equal(rowsOf(g), rows) }) &&
		testgeom.Close(r.Family.MinScale/b.least, 1, 0.01) && testgeom.Close(r.Family.MaxScale/b.most, 1, 0.01)
}

func TestRegionsAreDividedWhereThatNarrowsTheirFrames(t *testing.T) {
	t.Parallel()
	segment, square, translation := corners(2, 1), corners(2, 1, 1), transform.Family{Translates: true}
	onAxis := func(along ...float64) (coords []float64) {
		for _, x := range along {
			coords = append(coords, x, 0)
		}
		return coords
	}
	for name, c := range map[string]struct {
		problem Problem
		coords  []float64
		want    []band
	}{
		"the typical group goes first, and the rest share a region": {
			Problem{Curve: segment, Family: translation}, onAxis(-901, -900, 0, 1, 2, 500, 900, 901),
			[]band{{[][]int{{2, 3, 4}}, 1, 1}, {[][]int{{0, 1}, {6, 7}}, 1, 1}},
		},
		"a gap that gains little": {
			Problem{Curve: segment, Family: translation}, onAxis(0, 2, 4, 6, 8, 11),
			[]band{{[][]int{{0, 1, 2, 3, 4, 5}}, 1, 1}},
		},
		"a path through all points": {
			Problem{Curve: segment, Family: similarity, Whole: true}, onAxis(0, 1, 2, 1e6),
			[]band{{[][]int{{0, 1, 2, 3}}, 1, 2e6}},
		},
		"a point that only a large curve gets to": {
			Problem{Curve: segment, Family: similarity}, onAxis(0, 1, 2, 1e6),
			[]band{{[][]int{{0, 1, 2}}, 1, 3}, {[][]int{{0, 1, 2, 3}}, 1e6 / bandGain, 1e6}},
		},
		"two such points": {
			Problem{Curve: segment, Family: similarity}, onAxis(0, 1, 2, 1e3, 1e6),
			[]band{{[][]int{{0, 1, 2}}, 1, 3}, {[][]int{{0, 1, 2, 3}}, 1e3 / bandGain, 1e3}, {[][]int{{0, 1, 2, 3, 4}}, 1e6 / bandGain, 1e6}},
		},
		"a far row of points, which only a second division parts": {
			Problem{Curve: segment, Family: similarity}, onAxis(0, 1, 2, 5e4, 1e5, 1.5e5, 1e6),
			[]band{{[][]int{{3}}, 1, 3}, {[][]int{{0, 1, 2}}, 1, 3}, {[][]int{{0, 1, 2, 3, 4, 5, 6}}, 1e6 / bandGain / bandGain, 1e6}},
		},
		"an affine map, whose scales may lie on both sides": {
			Problem{Curve: square, Family: affine}, onAxis(0, 1, 2, 1e6),
			[]band{{[][]int{{0, 1, 2, 3}}, 1, 1e6}},
		},
		"an affine map of a straight curve": {
			Problem{Curve: segment, Family: affine}, onAxis(0, 1, 2, 1e6),
			[]band{{[][]int{{0, 1, 2}}, 1, 3}, {[][]int{{0, 1, 2, 3}}, 1e6 / bandGain, 1e6}},
		},
		"a far point about a pivot, which no curve fits alone": {
			Problem{Curve: segment, Family: scaling, Pivot: []float64{-1, 0}}, onAxis(0.5, 2, 1e6),
			[]band{{[][]int{{0, 1}}, 1, 1.75}},
		},
		"a band that holds no match keeps one scale": {
			Problem{Curve: segment, Family: transform.Family{Scales: true, MinScale: 1, MaxScale: 2000}, Pivot: []float64{0.5, 0}}, onAxis(0, 1, 1000),
			[]band{{[][]int{{0, 1}}, 1, 3}, {[][]int{{0, 1}}, 1000.0 / bandGain, 1000.0 / bandGain}},
		},
		"two far points about a pivot": {
			Problem{Curve: segment, Family: scaling, Pivot: []float64{-1, 0}}, onAxis(0.5, 2, 5e5, 1e6),
			[]band{{[][]int{{0, 1}}, 1, 1.75}, {[][]int{{2, 3}}, 5e5 / bandGain, 5e5}},
		},
	} {
		c.problem.Points = pointsOf(2, c.coords...)
		if got, _ := Split(c.problem, All(c.problem.Points)); !slices.EqualFunc(c.want, got, band.is) {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

func TestAMatchNextToADivisionOfTheScalesIsHeld(t *testing.T) {
	t.Parallel()
	const division = 1000
	for step := -30; step <= 30; step++ {
		m := match{scales: []float64{division + float64(step)}, path: []int{1, 2}}
		p := Problem{Curve: pointsOf(1, 1, 1.5), Family: scaling, Pivot: []float64{0}}
		p.Family.MaxScale = division * bandGain
		p.Points = pointsOf(1, 1.25, m.scales[0], 1.5*m.scales[0], -1.5*p.Family.MaxScale, 1.5*p.Family.MaxScale)
		regions, _ := Split(p, All(p.Points))
		if regions[len(regions)-1].Family.MinScale != division || !slices.ContainsFunc(regions, func(r Region) bool { return m.heldBy(&p, r) }) {
			t.Errorf("scale %g: got %+v", m.scales[0], regions)
		}
	}
}
