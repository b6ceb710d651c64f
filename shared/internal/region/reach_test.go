package region

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

func reachOf(p Problem) reach {
	all := All(p.Points)
	return newReach(&p, &all)
}

// snug reports that a bound from above has room for rounding, and wastes less than a hundredth.
func snug(bound, attained float64) bool { return attained*hair <= bound && bound <= attained*1.01 }

// ray is a problem on one line, where every bound is attained. Distances are from the pivot.
type ray struct {
	Problem
	near, far float64 // the ends of the curve
}

func newRay(r testgeom.Source, translates bool) ray {
	y := ray{near: r.Size(0.1, 100)}
	y.far = y.near * (1 + r.Size(0.1, 10))
	y.Family = transform.Family{Translates: translates, Scales: true, MinScale: r.Size(0.01, 100)}
	y.Pivot = []float64{10 * r.Signed()}
	y.Curve = pointsOf(1, y.at(y.near, y.far)...)
	if r.IntN(2) == 0 {
		slices.Reverse(y.Curve.Coords)
	}
	return y
}

func (y *ray) at(distances ...float64) (coords []float64) {
	for _, x := range distances {
		coords = append(coords, y.Pivot[0]+x)
	}
	return coords
}

func TestTheLimitIsAttainedOnALine(t *testing.T) {
	t.Parallel()
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		y := newRay(r, seed%2 == 0)
		least, first, width := y.Family.MinScale, r.Size(0.1, 100), r.Size(0.1, 100)
		y.Whole, y.Points = seed%4 < 2, pointsOf(1, y.at(least*y.far+first+width/3, least*y.far+first, least*y.far+first+width)...)
		// Each is the farthest that a vertex is from a point of the path.
		want := [4]float64{
			(least*(y.far-y.near) + width) / 2, least*(y.far-y.near) + first + width,
			least * (y.far - y.near) / 2, least*(y.far-y.near) + first,
		}[seed%4]
		if got := reachOf(y.Problem).limit; !snug(got, want) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

// The pivot is lost in the rounding of the vertex's arm, so that the vertex seems to land on the point.
func TestTheReachAllowsForTheRoundingOfALongArm(t *testing.T) {
	t.Parallel()
	const vertex, pivot = 0x1p54, 0.5
	for _, scale := range []float64{0x1p-29, 0.5, 2, 0x1p29} {
		got := reachOf(Problem{
			Curve: pointsOf(1, vertex), Points: pointsOf(1, scale*vertex), Pivot: []float64{pivot * min(1, scale)},
			Family: transform.Family{Scales: true, MinScale: scale},
		})
		if distance := math.Abs(scale-1) * got.pivot[0]; got.limit < distance || got.limit > 1e-9*scale*vertex || got.shortest >= vertex {
			t.Errorf("scale %g: got %+v, at the distance %g", scale, got, distance)
		}
	}
}

func TestAPathThatOvershootsBothEndsAttainsTheSpan(t *testing.T) {
	t.Parallel()
	for seed := range 200 {
		r := testgeom.Seeded(seed)
		y := newRay(r, true)
		y.Points = pointsOf(1, 0)
		reach, scale := reachOf(y.Problem), y.Family.MinScale*r.Size(1, 100)
		if got, want := reach.span(scale), (scale*y.far+reach.limit)-(scale*y.near-reach.limit); !snug(got, want) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}

func TestTheAnnulusEndsAtTheLimitFromTheCurve(t *testing.T) {
	t.Parallel()
	hollow := 0
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		y := newRay(r, false)
		y.Points = pointsOf(1, y.at(y.Family.MinScale*(y.near+y.far)/2)...)
		reach, least := reachOf(y.Problem), y.Family.MinScale*r.Size(1, 30)
		most := least * r.Size(1, 30)
		inner, outer := least*y.near/hair-reach.limit, (most*y.far+reach.limit)*hair
		if inner < 0.02*least*y.near {
			continue
		}
		hollow++
		points := pointsOf(1, y.at(inner-0.01*least*y.near, inner, -inner, 1.01*outer, outer, -outer)...)
		for _, c := range []struct {
			rows []int32
			want []int
		}{{[]int32{0, 1, 2, 3, 4, 5}, []int{1, 2, 4, 5}}, {[]int32{3, 4}, []int{4}}, {[]int32{1, 5}, []int{1, 5}}, {[]int32{0, 3}, nil}} {
			g := newGroup(points, c.rows)
			if got := reach.about(points, &g, least, most); len(got) != min(1, len(c.want)) || got != nil && !slices.Equal(rowsOf(got[0]), c.want) {
				t.Fatalf("seed %d: got %+v of the rows %v, want %v", seed, got, c.rows, c.want)
			}
		}
	}
	if hollow < 200 {
		t.Errorf("only %d have a hole", hollow)
	}
}

// Then the curve stays on the pivot, and the annulus has no room.
func TestACurveAndAPointOnThePivotMatch(t *testing.T) {
	t.Parallel()
	p := Problem{Curve: pointsOf(2, 1, 2), Points: pointsOf(2, 5, 5, 1, 2), Pivot: []float64{1, 2}, Family: transform.Family{Scales: true, MinScale: 1, MaxScale: 2}}
	if regions, limit := Split(p, All(p.Points)); limit != 0 || len(regions) != 1 || !slices.Equal(rowsOf(regions[0].Groups[0]), []int{1}) || regions[0].Family != p.Family {
		t.Errorf("got %+v and the limit %g", regions, limit)
	}
}

func TestACurveThatOvershootsTheWidestGroupAttainsTheLargestScale(t *testing.T) {
	t.Parallel()
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		y := newRay(r, seed%2 == 0)
		from := r.Size(0.1, 1e4)
		to := from + r.Size(0.1, 1e4)
		y.Points = pointsOf(1, y.at(from, to, (from+to)/2)...)
		reach, groups := reachOf(y.Problem), []Group{newGroup(y.Points, []int32{0}), newGroup(y.Points, []int32{0, 1}), newGroup(y.Points, []int32{0, 2})}
		r.Shuffle(len(groups), func(i, j int) { groups[i], groups[j] = groups[j], groups[i] })
		want := (to + reach.limit - (from - reach.limit)) / (y.far - y.near)
		if !y.Family.Translates {
			want = min(want, (to+reach.limit)/y.far)
		}
		if got := reach.largestScale(groups); !snug(got, want) {
			t.Fatalf("seed %d: got %g, want %g", seed, got, want)
		}
	}
}
