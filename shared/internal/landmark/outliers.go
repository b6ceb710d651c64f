package landmark

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

const (
	// With fewer than plenty vertices for each of outliers+1 sets, a landmark that rests on more of them has
	// to be smaller by that factor, to the power of scarcity.
	plenty, scarcity = 16, 0.8
	// Up to mostTried outliers, a corner is measured with each pair of neighbours that it may be left with.
	mostTried = 16
)

// resting is a landmark at a vertex that holds if none of the vertices first to last is dropped.
type resting struct {
	Landmark
	vertex, first, last int
}

// Tolerant is Find for a curve that may lose some vertices. Its landmarks rest on disjoint vertices, so all but
// that many of them hold.
func Tolerant(space *transform.Space, eps float64, outliers int) (marks []Landmark) {
	for _, r := range disjoint(space, eps, outliers) {
		marks = append(marks, r.Landmark)
	}
	return marks
}

// disjoint returns those landmarks in the order of the curve.
func disjoint(space *transform.Space, eps float64, outliers int) (taken []resting) {
	last, power := space.Curve.Len()-1, 0.0
	if last < plenty*(outliers+1) {
		power = scarcity
	}
	all := candidates(space, eps, outliers, 0, last)
	cost := func(r resting) float64 { return (r.Radius + eps) * math.Pow(float64(1+r.last-r.first), power) }
	slices.SortStableFunc(all, func(a, b resting) int { return cmp.Compare(cost(a), cost(b)) })
	for _, r := range all {
		if len(taken) < maxLandmarks+outliers && !slices.ContainsFunc(taken, func(t resting) bool { return t.first <= r.last && r.first <= t.last }) {
			taken = append(taken, r)
		}
	}
	slices.SortFunc(taken, func(a, b resting) int { return cmp.Compare(a.first, b.first) })
	return taken
}

// candidates returns landmarks at the vertices first to last.
func candidates(space *transform.Space, eps float64, outliers, first, last int) (all []resting) {
	curve, end := space.Curve, space.Curve.Len()-1
	line := newPolyline(curve)
	for _, i := range [2]int{0, end} { // an end that is kept is still an end
		if first <= i && i <= last {
			all = append(all, resting{Landmark{Centre: curve.At(i)}, i, i, i})
		}
	}
	for i := max(first, 1); i <= min(last, end-1); i += 1 + end/max(maxCorners, plenty*outliers) {
		if s, found := line.bend(i, 2*eps/space.MinScale); found {
			from, to := line.span(s) // the narrower stretches of the other bands are inside it
			all = append(all, resting{line.enclose(line.bands(s, space.Family, eps)), i, max(0, from-1), min(end, to+1)})
		}
		if outliers <= mostTried {
			all = appendCorners(all, space, i, eps, outliers)
		}
	}
	return all
}

// appendCorners appends the landmarks at a vertex that rest on it alone, or on it and one neighbour. If it is
// kept it is an end, or a corner between two of the vertices near it; a landmark is as large as the worst needs.
func appendCorners(all []resting, space *transform.Space, i int, eps float64, outliers int) []resting {
	var alone, withBefore, withAfter float64
	for before := i - 1; before >= max(0, i-1-outliers); before-- {
		for after := i + 1; after < space.Curve.Len() && after-before-2 <= outliers; after++ {
			radius := CornerArm(space, before, i, after, eps)
			if alone = max(alone, radius); before == i-1 {
				withBefore = max(withBefore, radius)
			}
			if after == i+1 {
				withAfter = max(withAfter, radius)
			}
		}
	}
	at := func(radius float64) Landmark { return Landmark{space.Curve.At(i), radius} }
	for _, r := range []resting{{at(alone), i, i, i}, {at(withBefore), i, i - 1, i}, {at(withAfter), i, i, i + 1}} {
		if !math.IsInf(r.Radius, 1) {
			all = append(all, r)
		}
	}
	return all
}
