// Package contact describes the elementary conditions from which every Fréchet matching is built.
// They are the paper's configurations: one or two vertices of one curve against a segment of the other.
package contact

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Contact is a condition on the vertices I and J of the curve and the points S and T. Two of the
// four are the ends of a segment, and the other two must be matched to positions on it, in order.
// Its value is the least distance at which they can be. I may equal J, and S may equal T.
type Contact struct {
	I, J, S, T int32
	OnCurve    bool // the segment is the curve's, from I to J; otherwise it is the edge from S to T
	// Stray is taken off the value. The segment is then the chord of a stretch that strays that far from it.
	Stray float64
}

// Pair is the contact of vertex i with point s.
func Pair(i int, s int32) Contact { return OnEdge(i, i, s, s) }

// OnEdge matches vertex i and then vertex j to the edge from s to t.
func OnEdge(i, j int, s, t int32) Contact {
	return Contact{I: int32(i), J: int32(j), S: s, T: t}
}

// OnSegment matches point s and then point t to segment i of the curve.
func OnSegment(i int, s, t int32) Contact { return OnChord(i, i+1, s, t) }

// OnChord is OnSegment for the segment that joins vertices i and j once those between are dropped.
func OnChord(i, j int, s, t int32) Contact {
	return Contact{I: int32(i), J: int32(j), S: s, T: t, OnCurve: true}
}

// IsPair reports whether c is the distance from one vertex to one point.
func (c Contact) IsPair() bool { return c.I == c.J && c.S == c.T && c.Stray == 0 }

// Value returns the least distance at which the contact holds for a placed curve.
func (c Contact) Value(curve, points geometry.Points) float64 {
	if c.IsPair() {
		return vec.Dist(curve.At(int(c.I)), points.At(int(c.S)))
	}
	return c.meet(curve, points).value - c.Stray
}

// Worst returns the index and value of the contact with the largest value, or -1 and 0 for none.
func Worst(contacts []Contact, curve, points geometry.Points) (index int, value float64) {
	index = -1
	for k, c := range contacts {
		if v := c.Value(curve, points); v > value || index < 0 {
			index, value = k, v
		}
	}
	return index, value
}

// meeting is the best way to match a and then b to the segment from start to end.
type meeting struct {
	a, b, start, end []float64
	atA, atB         float64 // their positions on it
	share            float64 // a's part in the derivative of the value; b has the rest
	value            float64
}

func (c Contact) meet(curve, points geometry.Points) meeting {
	m := meeting{a: curve.At(int(c.I)), b: curve.At(int(c.J)), start: points.At(int(c.S)), end: points.At(int(c.T))}
	single := c.I == c.J
	if c.OnCurve {
		m.a, m.b, m.start, m.end, single = m.start, m.end, m.a, m.b, c.S == c.T
	}
	footA, length2 := vec.Foot(m.a, m.start, m.end)
	m.atA, m.share = vec.Clamp(footA, 0, 1), 1
	m.atB = m.atA
	if single {
		m.value = math.Sqrt(vec.Dist2At(m.a, m.start, m.end, m.atA))
		return m
	}
	footB, _ := vec.Foot(m.b, m.start, m.end)
	m.atB = vec.Clamp(footB, 0, 1)
	crossed := m.atA > m.atB
	if crossed {
		// Their nearest positions are in the wrong order, so they meet where both are equally far. If that is
		// beyond the nearest position of one, that one decides, even where rounding makes the other the farther.
		heights := vec.Dist2At(m.a, m.start, m.end, footA) - vec.Dist2At(m.b, m.start, m.end, footB)
		equal := (footA+footB)/2 + heights/(2*length2*(footA-footB))
		at := vec.Clamp(equal, m.atB, m.atA)
		if m.atA, m.atB = at, at; equal == at {
			m.share = vec.Clamp((at-footB)/(footA-footB), 0, 1)
		} else if equal < at {
			m.share = 0
		}
	}
	distA, distB := vec.Dist2At(m.a, m.start, m.end, m.atA), vec.Dist2At(m.b, m.start, m.end, m.atB)
	if !crossed && distB > distA {
		m.share = 0
	}
	m.value = math.Sqrt(max(distA, distB))
	return m
}

// pulls sets ga and gb to the directions from the segment to a and b, weighted by their shares.
func (m *meeting) pulls(ga, gb []float64) {
	for d, start := range m.start {
		ga[d] = m.a[d] - start - m.atA*(m.end[d]-start)
		gb[d] = m.b[d] - start - m.atB*(m.end[d]-start)
	}
	vec.Resize(ga, m.share)
	vec.Resize(gb, 1-m.share)
}
