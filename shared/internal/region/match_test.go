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

// hair stands for rounding: a match that is this much beyond a bound must be held too.
const hair = 1 + 1e-6

// turn rotates points about the origin, within their first axes.
func turn(r testgeom.Source, points geometry.Points, axes int) {
	for a := range axes {
		for b := range a {
			sin, cos := math.Sincos(2 * math.Pi * r.Float64())
			for i := range points.Len() {
				p := points.At(i)
				p[a], p[b] = cos*p[a]-sin*p[b], sin*p[a]+cos*p[b]
			}
		}
	}
}

func move(points geometry.Points, times float64, step []float64) {
	for i := range points.Len() {
		vec.AddScaled(points.At(i), times, step)
	}
}

// anyProblem returns one with a wide range of scales and with points at all distances. Its curve lies along
// the first axes, as many as it returns. The pivot is often on the line of a straight curve, where bounds
// are attained.
func anyProblem(r testgeom.Source) (p Problem, axes int) {
	dim := r.Between(2, 3)
	if p.Family = r.Family(); r.IntN(10) == 0 {
		p.Family = transform.Family{}
	}
	p.Family.MinScale = r.Size(0.01, 10)
	p.Family.MaxScale = p.Family.MinScale * r.Size(1, 1e5)
	axes, p.Whole = max(1, r.IntN(dim+1)), r.IntN(6) == 0
	if p.Curve = corners(dim, r.Points(1, axes).Coords...); r.IntN(2) == 0 {
		p.Curve = r.Points(r.Between(1, 5), dim)
		for i := range p.Curve.Len() {
			clear(p.Curve.At(i)[axes:])
		}
	}
	if !p.Family.Translates {
		p.Pivot = r.Direction(dim)
		clear(p.Pivot[r.Between(1, dim):])
		vec.Scale(p.Pivot, r.Size(0.1, 100))
	}
	p.Points, _ = scattered(r, r.Between(1, 5), dim, r.Size(1, 1e9))
	return p, axes
}

// scalesOf returns the range of a family's scales.
func scalesOf(f transform.Family) (least, most float64) {
	if !f.Scales {
		return 1, 1
	}
	return f.MinScale, f.MaxScale
}

// A match is a placed curve and a path.
type match struct {
	placed geometry.Points
	scales []float64 // the singular values, along the axes of the curve
	path   []int
}

// place applies a member of the family, which is often at an end of the scales and often does not turn.
func place(r testgeom.Source, p *Problem, axes int) match {
	least, most := scalesOf(p.Family)
	draw := func() float64 { return vec.Clamp(least*math.Pow(most/least, (1+r.Signed())/2), least, most) }
	m, scales := match{placed: pointsOf(p.Curve.Dim, slices.Clone(p.Curve.Coords)...)}, slices.Repeat([]float64{draw()}, p.Curve.Dim)
	origin, turns := p.Pivot, p.Family.Rotates && r.IntN(2) == 0
	if p.Family.Translates {
		origin = r.Direction(p.Curve.Dim)
		vec.Scale(origin, r.Size(1, 1e5))
	} else {
		move(m.placed, -1, origin)
	}
	if p.Family.Shears {
		for d := range scales {
			scales[d] = draw()
		}
		if turns {
			turn(r, m.placed, axes)
		}
	}
	for at := range m.placed.Coords {
		m.placed.Coords[at] *= scales[at%len(scales)]
	}
	if m.scales = scales[:axes]; turns {
		turn(r, m.placed, p.Curve.Dim)
	}
	move(m.placed, 1, origin)
	return m
}

// follow adds a path to the points. It is at the given distance from the vertices and from some places between
// them: all away from one centre, all towards it, or anywhere.
func (m *match) follow(r testgeom.Source, p *Problem, distance float64) {
	centre, sign := m.placed.Mean(), float64(r.Between(-1, 1))
	if p.Pivot != nil && r.IntN(2) == 0 {
		centre = p.Pivot
	}
	add := func(at []float64) {
		point := r.Direction(len(at))
		if sign != 0 {
			vec.Sub(point, at, centre)
			vec.Scale(point, sign)
		}
		vec.Resize(point, distance)
		vec.AddScaled(point, 1, at)
		m.path, p.Points.Coords = append(m.path, p.Points.Len()), append(p.Points.Coords, point...)
	}
	for i := range m.placed.Len() {
		if i > 0 && r.IntN(4) == 0 {
			add(m.placed.Select([]int{i - 1, i}).Mean())
		}
		add(m.placed.At(i))
	}
}

// heldBy reports that a region has the match, or one that differs only by a translation.
func (m *match) heldBy(p *Problem, region Region) bool {
	lo, hi := slices.Min(m.scales), slices.Max(m.scales)
	if vec.Dist(p.Curve.Bounds()) == 0 && p.Family.Translates {
		return true // all scales are alike
	}
	if lo < region.Family.MinScale || hi > region.Family.MaxScale {
		return false
	}
	return p.Family.Translates && vec.Dist(p.Points.Select(m.path).Bounds()) == 0 ||
		slices.ContainsFunc(region.Groups, func(g Group) bool {
			rows := rowsOf(g)
			return !slices.ContainsFunc(m.path, func(row int) bool { return !slices.Contains(rows, row) })
		})
}

func TestEveryMatchWithinTheLimitIsInARegion(t *testing.T) {
	t.Parallel()
	const seeds = 20000
	tried, divided := 0, 0
	for seed := range seeds {
		r := testgeom.Seeded(seed)
		p, axes := anyProblem(r)
		m := place(r, &p, axes)
		if p.Family.Shears {
			// Where the curve happens to span fewer axes, only its own scales count.
			if dimensions, _ := thickness(p.Curve); dimensions != axes {
				continue
			}
		}
		if least, _ := scalesOf(p.Family); p.Whole {
			p.Points = m.placed.Select([]int{0})
		} else if p.Pivot != nil && r.IntN(2) == 0 {
			p.Points.Coords = append(p.Points.Coords, shrunk(&p, least).Mean()...) // for a small limit
		}
		_, distance := Split(p, All(p.Points))
		distance *= min(1, 2*r.Float64())
		m.follow(r, &p, distance*hair)
		regions, limit := Split(p, All(p.Points))
		if distance > limit {
			continue
		}
		if !slices.ContainsFunc(regions, func(region Region) bool { return m.heldBy(&p, region) }) {
			t.Fatalf("seed %d: no region has the path %v at the scales %v: %+v", seed, m.path, m.scales, regions)
		}
		tried, divided = tried+1, divided+min(1, len(regions)-1)
	}
	if tried < seeds/2 || divided < seeds/10 {
		t.Errorf("only %d matches are within the limit, %d of them among several regions", tried, divided)
	}
}

// shrunk returns the curve at a scale, about the pivot if there is one.
func shrunk(p *Problem, scale float64) geometry.Points {
	curve := pointsOf(p.Curve.Dim, slices.Clone(p.Curve.Coords)...)
	if vec.Scale(curve.Coords, scale); p.Pivot != nil {
		move(curve, 1-scale, p.Pivot)
	}
	return curve
}

// The search starts from this match: the curve at its least scale, with the middle of its box on any point, in
// the middle of all, or where the pivot has it.
func TestTheFirstRegionHasAMatchWithinTheLimit(t *testing.T) {
	t.Parallel()
	for seed := range 4000 {
		r := testgeom.Seeded(seed)
		p, _ := anyProblem(r)
		regions, limit := Split(p, All(p.Points))
		least, _ := scalesOf(p.Family)
		curve, points := shrunk(&p, least), p.Points.Select(rowsOf(regions[0].Groups[0]))
		if p.Family.Translates {
			if !p.Whole {
				points = points.Select([]int{0})
			}
			for _, each := range []geometry.Points{curve, points} {
				box := All(each)
				move(each, -1, box.Middle())
			}
		}
		reached := testgeom.AnyPath(curve, points, true, false, 1, limit/hair)
		if p.Whole {
			reached = points.Len() == p.Points.Len() && testgeom.Within(curve, points, true, limit/hair)
		}
		if !reached || regions[0].Family.MinScale != least || len(regions[0].Groups) != 1 {
			t.Fatalf("seed %d: the limit %g is not reached in %+v", seed, limit, regions[0])
		}
	}
}

func TestRegionsStayInTheFamilyAndKeepTheirGroupsBeyondAMatch(t *testing.T) {
	t.Parallel()
	for seed := range 4000 {
		r := testgeom.Seeded(seed)
		p, _ := anyProblem(r)
		regions, limit := Split(p, All(p.Points))
		least, most := scalesOf(p.Family)
		for _, region := range regions {
			f, want := region.Family, p.Family
			want.MinScale, want.MaxScale, want.Shears = f.MinScale, f.MaxScale, want.Shears && rank(p.Curve) > 1
			if f != want || !(least <= f.MinScale && f.MinScale <= f.MaxScale && f.MaxScale <= most) {
				t.Fatalf("seed %d: a region of %+v has %+v", seed, p.Family, f)
			}
			longest := f.MaxScale*vec.Dist(p.Curve.Bounds()) + 2*limit
			for i, g := range region.Groups[1:] {
				_, hi := entered(p.Points, region.Groups[i]).Bounds()
				if lo, _ := entered(p.Points, g).Bounds(); lo[0]-hi[0] < longest*hair || !f.Translates {
					t.Fatalf("seed %d: two groups are %g apart, and a path may span %g", seed, lo[0]-hi[0], longest)
				}
			}
		}
	}
}
