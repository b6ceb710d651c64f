package landmark

import (
	"cmp"
	"iter"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Set is landmarks that hold for the matches which keep the vertices from First to before End. If Lost has one
// of those, they drop that instead.
type Set struct {
	Marks []Landmark `json:"marks"`
	First int        `json:"first,omitempty"`
	End   int        `json:"end,omitempty"`
	Lost  []int      `json:"lost,omitempty"`
}

// Sets have every match among them.
//
// Of outliers+1 runs of vertices, one is intact. Where those are too short to pin a transformation, there are half
// as many: one of them then loses at most one vertex, and each way to do so has a set.
type Sets []Set

// shortRun is the number of vertices below which a run is too short, for corners or for an affine map.
const shortRun = 6

// VertexSets returns the sets of the discrete metric.
func VertexSets(curve geometry.Points, shears bool, outliers int) (sets Sets) {
	if shears && curve.Len() < shortRun*(outliers+1) {
		sets = halfAsMany(curve, outliers, func(rest geometry.Points, _, first, end int) []Landmark { return Vertices(rest)[first:end] })
	}
	if sets != nil {
		return sets
	}
	marks := Vertices(curve)
	for first, end := range runs(curve.Len(), outliers+1) {
		sets = append(sets, Set{Marks: marks[first:end], First: first, End: end})
	}
	return sets
}

// CornerSets returns the sets of the continuous metric, or nil if the curve has too few landmarks.
func CornerSets(space *transform.Space, eps float64, outliers int) (sets Sets) {
	if space.Curve.Len() < shortRun*(outliers+1) {
		sets = halfAsMany(space.Curve, outliers, func(rest geometry.Points, outliers, first, end int) []Landmark {
			return smallest(space.Carrying(rest), eps, outliers, first, end)
		})
	}
	if sets != nil {
		return sets
	}
	taken, first := disjoint(space, eps, outliers), 0
	for _, next := range runs(len(taken), outliers+1) { // which share out the landmarks rather than the vertices
		end := space.Curve.Len()
		if next < len(taken) {
			end = (taken[next-1].last+taken[next].first)/2 + 1
		}
		sets, first = append(sets, Set{Marks: smallest(space, eps, outliers, first, end), First: first, End: end}), end
	}
	return sets.unlessAnyIsEmpty()
}

// halfAsMany takes a function that gives the landmarks of an intact run, in a curve that may lose some more vertices.
func halfAsMany(curve geometry.Points, outliers int, marks func(rest geometry.Points, outliers, first, end int) []Landmark) (sets Sets) {
	for first, end := range runs(curve.Len(), outliers/2+1) {
		sets = append(sets, Set{Marks: marks(curve, outliers, first, end), First: first, End: end})
		for lost := first; lost < end; lost++ {
			rest := region.Without(curve, []int{lost})
			sets = append(sets, Set{marks(rest, outliers-1, first, end-1), first, end, []int{lost}})
		}
	}
	return sets.unlessAnyIsEmpty()
}

func (s Sets) unlessAnyIsEmpty() Sets {
	if slices.ContainsFunc(s, func(set Set) bool { return len(set.Marks) == 0 }) {
		return nil
	}
	return s
}

// runs yields the first and the end of each of count even runs of some things, or none if those are too few.
func runs(things, count int) iter.Seq2[int, int] {
	return func(yield func(first, end int) bool) {
		for i := 0; i < count && count <= things && yield(i*things/count, (i+1)*things/count); {
			i++
		}
	}
}

// smallest returns the smallest landmarks that hold if a run is intact. Those may rest on the same vertices,
// but are at different ones.
func smallest(space *transform.Space, eps float64, outliers, first, end int) (marks []Landmark) {
	inside := slices.DeleteFunc(candidates(space, eps, outliers, first, end-1), func(r resting) bool { return r.first < first || r.last >= end })
	slices.SortStableFunc(inside, func(a, b resting) int { return cmp.Compare(a.Radius, b.Radius) })
	taken := map[int]bool{}
	for _, r := range inside {
		if !taken[r.vertex] && len(marks) < maxLandmarks {
			marks, taken[r.vertex] = append(marks, r.Landmark), true
		}
	}
	return marks
}
