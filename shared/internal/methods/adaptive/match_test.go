package adaptive

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// wideMargin stands in for the margin, so that a rule which leaves it out is wrong by far more than rounding.
const wideMargin = 1e-4

// match is a transformation and its distance. No rule may drop it unless the bound is a margin below that.
type match struct {
	in       *search.Instance
	x        transform.Sample
	distance float64
}

func anyVersion(r testgeom.Source) search.Version {
	kind := r.IntN(5)
	return search.Version{
		Discrete: r.IntN(2) == 0, AllPoints: kind == 0, TwoCurves: kind == 1, Family: r.Family(),
		Outliers: r.IntN(4) / 3, Unique: kind != 1 && r.IntN(6) == 0,
	}
}

func roamingVersion(r testgeom.Source) search.Version {
	space, _ := r.Roaming(r.Points(2, 2))
	return search.Version{Discrete: r.IntN(2) == 0, Family: space.Family, Outliers: r.IntN(4) / 3}
}

// newMatch places a random curve, and puts points about it.
func newMatch(r testgeom.Source, version search.Version) match {
	dim := r.Between(1, 3)
	if version.Family.Rotates {
		dim = 2 + r.IntN(3)/2
	}
	curve := r.Points(r.Between(2, 5)+2*version.Outliers, dim)
	curve.Coords[0] = -1 // so that it has a length
	corners := slices.Concat(slices.Repeat([]float64{-1}, dim), slices.Repeat([]float64{1}, dim))
	spec := search.Spec{Version: version, Curve: curve, Points: geometry.Points{Dim: dim, Coords: corners}, Tolerance: 1e-9}
	space := search.NewInstance(spec).Space
	x := r.Cell(space, 0).Sample
	kept := testgeom.Without(testgeom.Placed(space, x).Vertices(), r.Perm(curve.Len())[:version.Outliers])
	spec.Points = pointsAbout(r, kept, version)
	return matchOf(spec, x)
}

// unmoved returns the match that leaves a planar curve where it is.
func unmoved(version search.Version, curve, points []float64) match {
	spec := search.Spec{
		Version: version, Tolerance: 1e-9,
		Curve: geometry.Points{Dim: 2, Coords: curve}, Points: geometry.Points{Dim: 2, Coords: points},
	}
	in := search.NewInstance(spec)
	x := in.Space.Identity()
	vec.AddScaled(x.X[:2], 1, in.Region.Groups[0].Middle())
	return matchOf(spec, x)
}

// matchOf takes a sample whose translation is in the inputs' own coordinates.
func matchOf(spec search.Spec, x transform.Sample) match {
	m := match{in: search.NewInstance(spec), x: x}
	if spec.Version.Family.Translates {
		vec.AddScaled(x.X[:spec.Points.Dim], -1, m.in.Region.Groups[0].Middle())
	}
	t := methodtest.Thread(m.in, New(m.in))
	t.Limits.Effort = math.MaxInt
	m.distance, m.in.Margin = methodtest.Value(t, x), wideMargin
	return m
}

// pointsAbout returns points that are all one distance from their vertices, and so make every test of a
// vertex tight: along one axis, away from the middle, or in any direction.
func pointsAbout(r testgeom.Source, placed geometry.Points, version search.Version) geometry.Points {
	dim, distance, kind, middle := placed.Dim, r.Size(0.01, 0.5), r.IntN(3), placed.Mean()
	points, way := geometry.Points{Dim: dim}, make([]float64, dim)
	way[r.IntN(dim)] = r.Sign()
	for i := range placed.Len() {
		if vertex := placed.At(i); kind == 1 && vec.Dist(vertex, middle) > 0 {
			vec.Sub(way, vertex, middle)
		} else if kind == 2 {
			way = r.Direction(dim)
		}
		if version.Discrete || i == 0 || i == placed.Len()-1 || r.IntN(6) > 0 { // a continuous path may cut a corner
			points.Coords = append(points.Coords, placed.At(i)...)
			vec.AddScaled(points.At(points.Len()-1), distance/vec.Norm(way), way)
		}
	}
	if version.TwoCurves {
		return points
	}
	// Rivals are a little farther than the others, and give a clause several contacts.
	rivals := []int{0, 3, steeredPoints}[r.IntN(3)]
	if version.AllPoints {
		rivals /= 3
	}
	for range rivals {
		points.Coords = append(points.Coords, placed.At(r.IntN(placed.Len()))...)
		vec.AddScaled(points.At(points.Len()-1), distance*r.Size(1, 4), r.Direction(dim))
	}
	return points
}

// allows reports whether a bound leaves room for the match, with nearly all of the margin.
func (m match) allows(bound float64) bool { return bound == 0 || bound+0.999*m.in.Margin <= m.distance }

// tightLimit is the least distance of a round that must not drop the match.
func (m match) tightLimit() float64 { return m.distance - 0.99*m.in.Margin }

// tightRunner returns a runner that is set to the tight limit. Its aim looks at an idle thread, so no
// placement that it finds lowers the target and excuses a wrong drop.
func (m match) tightRunner(method Method) *runner {
	r := m.runner(method)
	r.aim.thread, r.aim.limit = methodtest.Thread(m.in, method), m.tightLimit()
	r.aim.thread.Best.Lower(m.distance)
	r.thread.Best.Lower(m.distance)
	return r
}

// runner returns one whose target starts above the match, and falls as it finds placements.
func (m match) runner(method Method) *runner {
	r := method.NewRunner(methodtest.Thread(m.in, method)).(*runner)
	r.aim.limit = 1.5 * m.distance
	return r
}

// cornered returns a cell with the match at a corner, mostly the one that is best for it.
func (m match) cornered(r testgeom.Source, size float64) transform.Cell {
	space, t := m.in.Space, methodtest.Thread(m.in, New(m.in))
	c := space.NewCell()
	space.Around(m.x, size, &c)
	c.Set(m.x)
	for k, x := range m.x.X {
		step := make([]float64, len(c.X))
		step[k] = 1e-3 * r.Sign()
		way := math.Copysign(c.Half[k]*min(1, r.Size(0.01, 10)), step[k])
		if t.Try(testgeom.At(transform.Cell{Sample: m.x, Half: c.Half}, step), m.distance) != cpsm.No {
			way = -way
		}
		if space.Role(k) == transform.Stretches {
			way = (vec.Clamp(x+2*way, space.MinScale, space.MaxScale) - x) / 2
		}
		c.X[k], c.Half[k] = x+way, math.Abs(way)
	}
	return c
}

// holding returns encoded cells that hold the match: one for each cluster and pin, of which only
// some may be its own.
func (m match) holding(cells [][]float64) [][]float64 {
	if len(cells) == 1 && len(cells[0]) == 0 {
		return cells // the whole space
	}
	c, seen := cell{Cell: m.in.Space.NewCell()}, map[[3]int]bool{}
	// Holds allows for rounding, so a neighbour passes too.
	miss := func(encoded []float64) (sum float64) {
		c.decode(encoded)
		for k, x := range m.x.X {
			sum += max(0, math.Abs(x-c.X[k])-c.Half[k])
		}
		return sum
	}
	slices.SortStableFunc(cells, func(a, b []float64) int { return cmp.Compare(miss(a), miss(b)) })
	return slices.DeleteFunc(cells, func(encoded []float64) bool {
		c.decode(encoded)
		kind := [3]int{c.cluster.ID, c.pin, c.first}
		if seen[kind] || !testgeom.Holds(m.in.Space, c.Cell, m.x) {
			return true
		}
		seen[kind] = true
		return false
	})
}
