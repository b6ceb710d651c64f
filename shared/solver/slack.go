package solver

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// roundingShare of a number is four to eight units in its last place. In three dimensions, a coordinate
// of Matrix·p + Translation is off by at most that share of its largest term.
const roundingShare = 0x1p-50

// slack is the one absolute tolerance of a match. No point off its path, and no dropped vertex, has a say in it.
type slack struct {
	size     float64 // the diagonal of the box of the placed curve
	span     float64 // that of the box with its pivot
	share    float64 // of that, or of the epsilon of a decision
	rounding float64 // of a placed vertex
	// unresolved reports that the slack exceeds the whole curve, and is not small beside the distance.
	unresolved bool
}

// slackOf takes a placement that has the right shape.
func (q *question) slackOf(p *search.Placement) (s slack) {
	kept := q.spec
	if kept.Curve = region.Without(kept.Curve, p.Dropped); q.options.Transform != None {
		kept.Pivot = q.spec.FixedPoint()
	}
	curve, pivot := kept.Curve, kept.FixedPoint()
	least, most := curve.Bounds()
	terms := make([]float64, curve.Dim)
	for d, row := range p.Matrix {
		lo, hi := extent(row, curve, least, most)
		if s.size = math.Hypot(s.size, hi-lo); pivot != nil {
			at := placedFrom(row, pivot, curve.At(0))
			lo, hi = min(lo, at), max(hi, at)
		}
		s.span, terms[d] = math.Hypot(s.span, hi-lo), math.Abs(p.Translation[d])
		for j, entry := range row {
			if terms[d] = max(terms[d], math.Abs(entry*least[j]), math.Abs(entry*most[j])); pivot != nil {
				terms[d] = max(terms[d], math.Abs(entry*pivot[j]))
			}
		}
	}
	lo, hi := q.path(p).Bounds()
	for d := range terms {
		terms[d] = max(terms[d], -lo[d], hi[d])
	}
	s.share, s.rounding = search.SlackShare*max(s.span, q.spec.Epsilon), roundingShare*vec.Norm(terms)
	s.unresolved = q.options.Transform != None && s.size > 0 &&
		max(s.rounding, search.SlackShare*s.span) > max(s.size, q.options.Tolerance*p.Distance)
	if s.size == 0 && len(p.Dropped) > 0 {
		// One place is left of the curve. If that is a placeholder, its rounding must not excuse what another vertex would do better.
		s.unresolved = min(s.rounding, p.Distance) > search.SlackShare*(vec.Norm(lo)+vec.Dist(q.spec.Points.Bounds()))+q.options.Tolerance*p.Distance
	}
	return s
}

// placedFrom returns a placed coordinate less that of the first vertex. Such differences keep the size of a curve, however far
// out it is placed.
func placedFrom(row, position, first []float64) (at float64) {
	for j, entry := range row {
		at += entry * (position[j] - first[j])
	}
	return at
}

// extent returns the range of placedFrom on a curve, given its box. For a row with one entry, that is enough.
func extent(row []float64, curve geometry.Points, least, most []float64) (lo, hi float64) {
	if at := slices.IndexFunc(row, func(x float64) bool { return x != 0 }); vec.Norm(row[at+1:]) == 0 {
		a, b := placedFrom(row, least, curve.At(0)), placedFrom(row, most, curve.At(0))
		return min(a, b), max(a, b)
	}
	for position := range slices.Chunk(curve.Coords, curve.Dim) {
		at := placedFrom(row, position, curve.At(0))
		lo, hi = min(lo, at), max(hi, at)
	}
	return lo, hi
}

// full returns how far two computations of the match's distance may differ.
func (s slack) full() float64 { return max(s.share, s.rounding) }

// granted returns what a status may count on. A slack that cannot tell the vertices apart would make
// every placement optimal. None is granted then, and the rounding counts against the distance.
func (s slack) granted() float64 {
	if s.unresolved {
		return -s.rounding
	}
	return s.full()
}

// path returns the points that a placement visits.
func (q *question) path(p *search.Placement) geometry.Points {
	if q.spec.Version.TwoCurves {
		return q.spec.Points
	}
	return q.spec.Points.Select(p.Path)
}
