package freespace

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// tiny is a squared length whose inverse, times any squared length, is finite. A shorter chord counts as a point.
	tiny = 1e-180
	// A chord is short up to this many times the radius.
	short = 15
	// widening is lengthRounding of all that a side with a short chord is computed from, as a share of the radius.
	widening = 2 * (short + 1) * lengthRounding
	// never is a position after all others.
	never = 2.0
)

// side is a side of a cell: the positions on a piece of one outline that a vertex of the other can be matched to. There
// are none if lo > hi. It errs only by being too large, and by no more than rounding.
type side struct {
	lo, hi float64
	best   float64 // the nearest position
	near   float64 // at most the distance from there
}

var closed = side{lo: never, hi: -never}

func (s side) empty() bool { return s.lo > s.hi }

// outlines returns the outline that has a side's piece, and the one that has its vertex. A side rises if that is the first.
func (d *diagram) outlines(rises bool) (own, other *outline) {
	if rises {
		return &d.q, &d.p
	}
	return &d.p, &d.q
}

// side returns that of a piece and the vertex at which one of the other outline starts, at a distance.
func (d *diagram) side(rises bool, piece, vertex int, eps float64) side {
	if rises {
		return d.q.meet(piece, &d.p, &d.p.pieces[vertex], eps+d.p.reachOf(vertex), d.rule.Discrete)
	}
	return d.p.meet(piece, &d.q, &d.q.pieces[vertex], eps+d.p.chordReach(piece), d.rule.Discrete)
}

// meet returns the side of piece k and a vertex of another outline, for a leash of the given length.
//
// A vertex that is matched to some position of the stretch is within the leash and the stray of that position's own on
// the chord, and those are in the same order. A discrete coupling has no other positions on an edge than its ends.
func (o *outline) meet(k int, other *outline, vertex *piece, leash float64, discrete bool) side {
	a, b := &o.pieces[k], &o.pieces[k+1]
	if discrete && a.node == edge {
		first, last := vertex.start.Sub(a.start).Square(), vertex.start.Sub(b.start).Square()
		if o.points.Dim > 3 {
			first, last = vec.Dist2(other.point(vertex), o.point(a)), vec.Dist2(other.point(vertex), o.point(b))
		}
		return atEnds(math.Sqrt(first), math.Sqrt(last), leash)
	}
	radius := (leash + a.stray) * (1 + widening)
	chord, arm := b.start.Sub(a.start), vertex.start.Sub(a.start)
	length2 := chord.Square()
	if o.points.Dim > 3 || length2 > short*short*radius*radius || length2 < tiny {
		return meetAny(other.point(vertex), o.point(a), o.point(b), radius)
	}
	inverse := 1 / length2
	foot := arm.Dot(chord) * inverse
	height2 := arm.Sub(chord.Times(foot)).Square()
	best := vec.Clamp(foot, 0, 1)
	near2 := height2 + (foot-best)*(foot-best)*length2
	if near2 > radius*radius {
		return closed
	}
	half := math.Sqrt((radius*radius - height2) * inverse)
	return side{larger(foot-half, 0), smaller(foot+half, 1), best, math.Sqrt(near2) - widening*radius}
}

func atEnds(first, last, leash float64) side {
	s := side{0, 1, 0, first}
	if last < first {
		s.best, s.near = 1, last
	}
	if first > leash {
		s.lo = 1
	}
	if last > leash {
		s.hi = 0
	}
	return s
}

// meetAny is meet in any dimension and for a chord of any length. It measures from the nearer end, so that a far
// vertex at the other costs no precision. Positions are then rounded, which keeps their order.
func meetAny(vertex, a, b []float64, radius float64) side {
	arm2, other2 := vec.Dist2(vertex, a), vec.Dist2(vertex, b)
	turned := other2 < arm2
	if turned {
		a, b, arm2 = b, a, other2
	}
	rounding := lengthRounding * math.Sqrt(arm2)
	radius += rounding
	foot, length2 := vec.Foot(vertex, a, b)
	half := 1.0
	if length2 < tiny {
		foot, rounding = 0, rounding+math.Sqrt(length2)
		radius += math.Sqrt(length2)
	}
	height2, best := vec.Dist2At(vertex, a, b, foot), vec.Clamp(foot, 0, 1)
	near2 := height2 + (foot-best)*(foot-best)*length2
	if near2 > radius*radius {
		return closed
	}
	if length2 >= tiny {
		half = math.Sqrt((radius*radius - height2) / length2)
	}
	s := side{larger(foot-half, 0), smaller(foot+half, 1), best, math.Sqrt(near2) - rounding}
	if turned {
		s.lo, s.hi, s.best = 1-s.hi, 1-s.lo, 1-s.best
	}
	return s
}

// leash returns the distance from a vertex of another outline to a position on the chord of piece k.
func (o *outline) leash(k int, at float64, other *outline, vertex *piece) float64 {
	a, b := &o.pieces[k], &o.pieces[k+1]
	if at > 0.5 {
		a, b, at = b, a, 1-at
	}
	if o.points.Dim > 3 {
		return math.Sqrt(vec.Dist2At(other.point(vertex), o.point(a), o.point(b), at))
	}
	return vertex.start.Sub(a.start).Sub(b.start.Sub(a.start).Times(at)).Norm()
}
