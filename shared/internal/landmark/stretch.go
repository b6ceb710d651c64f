package landmark

import (
	"math"
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// halvings leave a stretch at most 1/128 longer than it has to be.
const halvings = 7

// stretch is the part of the curve within half of a vertex, measured along the curve.
type stretch struct {
	vertex int
	half   float64
}

// polyline is a curve with its lengths.
type polyline struct {
	curve      geometry.Points
	arc        []float64 // up to each vertex
	start, end []float64
}

func newPolyline(curve geometry.Points) *polyline {
	l := &polyline{curve, make([]float64, curve.Len()), make([]float64, curve.Dim), make([]float64, curve.Dim)}
	for i := 1; i < curve.Len(); i++ {
		l.arc[i] = l.arc[i-1] + vec.Dist(curve.At(i-1), curve.At(i))
	}
	return l
}

// span returns the first and the last vertex of a stretch.
func (l *polyline) span(s stretch) (first, last int) {
	before, after := l.arc[:s.vertex], l.arc[s.vertex+1:]
	return sort.SearchFloat64s(before, l.arc[s.vertex]-s.half), s.vertex + sort.SearchFloat64s(after, l.arc[s.vertex]+s.half)
}

func (l *polyline) holds(s stretch, vertex int) bool {
	return math.Abs(l.arc[vertex]-l.arc[s.vertex]) <= s.half
}

// ends returns the ends of a stretch, which are valid until the next call. However the lengths
// are rounded, they lie on the segments next to its span.
func (l *polyline) ends(s stretch) (start, end []float64) {
	first, last := l.span(s)
	l.advance(l.start, first, max(first-1, 0), s.half-(l.arc[s.vertex]-l.arc[first]))
	l.advance(l.end, last, min(last+1, len(l.arc)-1), s.half-(l.arc[last]-l.arc[s.vertex]))
	return l.start, l.end
}

// advance sets p to the position that is some length from one vertex towards its neighbour.
func (l *polyline) advance(p []float64, from, to int, length float64) {
	share := 0.0
	if whole := math.Abs(l.arc[to] - l.arc[from]); whole > 0 {
		share = vec.Clamp(length/whole, 0, 1)
	}
	for d, x := range l.curve.At(from) {
		p[d] = x + share*(l.curve.At(to)[d]-x)
	}
}

// bend looks for a short stretch about a vertex whose chord passes it by more than height.
func (l *polyline) bend(vertex int, height float64) (_ stretch, found bool) {
	bends := func(half float64) bool {
		start, end := l.ends(stretch{vertex, half})
		return vec.SegmentDist2(l.curve.At(vertex), start, end) > height*height
	}
	lo, hi := height, 2*height
	for ; !bends(hi); lo, hi = hi, 2*hi {
		if !(hi > 0 && hi < l.arc[len(l.arc)-1]) {
			return stretch{}, false
		}
	}
	for range halvings {
		if mid := (lo + hi) / 2; bends(mid) {
			hi = mid
		} else {
			lo = mid
		}
	}
	return stretch{vertex, hi}, true
}

// farthest returns the largest distance from a position to a stretch.
func (l *polyline) farthest(s stretch, from []float64) float64 {
	start, end := l.ends(s)
	most := max(vec.Dist2(from, start), vec.Dist2(from, end))
	for i, last := l.span(s); i <= last; i++ {
		most = max(most, vec.Dist2(from, l.curve.At(i)))
	}
	return math.Sqrt(most)
}
