package freespace

import (
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// workCrossing is the work of finding a crossing's position and its room, in the unit of cpsm.Limits.
const workCrossing = 3

// path is the sides that a path crosses. The first and the last are those of the ends of the first outline.
type path struct {
	first, last int       // the columns of those
	rises       []bool    // a vertex of the first outline crosses a piece of the second, and not the other way round
	at          []float64 // the position on that piece
}

// visit is some crossings in a row of the same piece. They have to be in order on its chord.
type visit struct {
	rises  bool
	piece  int
	vertex int // the first of the other outline that crosses it
	number int // of the first crossing
	count  int
	// On a whole lap, the last visit goes on with the first. That is the part from the crossing wrap on.
	wrap int
}

// crossing returns the number in the path of a visit's crossing k, and the piece that starts at its vertex.
func (d *diagram) crossing(v *visit, k int) (number, vertex int) {
	if k >= v.wrap {
		return k - v.wrap, k - v.wrap
	}
	if vertex = v.vertex + k; !v.rises && vertex > d.q.count() {
		vertex -= d.q.count()
	}
	return v.number + k, vertex
}

// visits yields those of the path.
func (d *diagram) visits(yield func(visit) bool) {
	rises, columns := d.path.rises, d.q.count()
	wrapped, i, j := 0, 0, d.path.first
	for number := 0; number < len(rises); {
		v := visit{rises: rises[number], number: number}
		for number++; number < len(rises) && rises[number] == v.rises; {
			number++
		}
		if v.count, v.wrap = number-v.number, number-v.number; v.rises {
			if v.piece, v.vertex, i = j, i, i+v.count; j >= columns {
				v.piece -= columns
			}
		} else {
			v.piece, v.vertex, j = i-1, j+1, j+v.count
		}
		if v.number == 0 && d.path.last-d.path.first == columns {
			wrapped = v.count
			continue
		}
		if number == len(rises) {
			v.count += wrapped
		}
		if !yield(v) {
			return
		}
	}
}

// sideOf returns the side of a visit's crossing k at a distance.
func (d *diagram) sideOf(v *visit, k int, eps float64) side {
	_, vertex := d.crossing(v, k)
	return d.side(v.rises, v.piece, vertex, eps)
}

// place gives the path's crossings their positions, and returns the least distance from eps on at which it has them.
func (d *diagram) place(eps float64) float64 {
	d.path.at = sized(d.path.at, len(d.path.rises))
	for v := range d.visits {
		if v.count == 1 { // as most are
			s := d.sideOf(&v, 0, d.eps)
			if d.path.at[v.number] = s.best; s.near > eps {
				own, _ := d.outlines(v.rises)
				eps = larger(eps, smaller(d.eps, s.near-own.pieces[v.piece].stray))
			}
			continue
		}
		eps = d.tighten(&v, eps)
		d.spread(&v)
	}
	if d.rule.Pinned() {
		d.path.at[0], d.path.at[len(d.path.at)-1] = 0, 1
	}
	d.meter.Work += workCrossing * int64(len(d.path.at))
	return eps
}

// tighten raises eps to the value of the contact that fails most, until none does. It leaves the sides there.
func (d *diagram) tighten(v *visit, eps float64) float64 {
	d.sides = sized(d.sides, v.count)
	for {
		worst, first, second, latest := 0.0, 0, 0, 0
		for k := range d.sides {
			s := d.sideOf(v, k, eps)
			if d.sides[k] = s; s.lo > s.hi {
				s = d.sideOf(v, k, d.eps)
				d.sides[k] = side{s.best, s.best, s.best, s.near}
				if fault := never + s.near/d.eps; fault > worst {
					worst, first, second = fault, k, k
				}
			} else if s.lo >= d.sides[latest].lo {
				latest = k
			} else if fault := d.sides[latest].lo - s.hi; fault > worst {
				worst, first, second = fault, latest, k
			}
		}
		if worst == 0 || eps >= d.eps {
			return eps
		}
		// Should rounding keep the value from helping, the scan's distance does.
		if value := d.value(v, first, second); value > eps {
			eps = smaller(value, d.eps)
		} else {
			eps = d.eps
		}
	}
}

// value returns the least distance at which two crossings of a visit can be in order.
func (d *diagram) value(v *visit, first, second int) float64 {
	own, other := d.outlines(v.rises)
	_, a := d.crossing(v, first)
	_, b := d.crossing(v, second)
	if !d.rule.Discrete || own.pieces[v.piece].node != edge {
		return d.contact(v.rises, v.piece, a, b).Value(d.p.points, d.q.points)
	}
	return smaller(own.leash(v.piece, 0, other, &other.pieces[a]), own.leash(v.piece, 1, other, &other.pieces[b]))
}

// contact returns the condition that two sides of a piece, or one that is given twice, put on the real curves.
func (d *diagram) contact(rises bool, piece, first, second int) contact.Contact {
	own, other := d.outlines(rises)
	start, end := own.rowOf(piece), own.rowOf(piece+1)
	a, b := other.rowOf(first), other.rowOf(second)
	c := contact.OnChord(start, end, int32(a), int32(b))
	if rises {
		c = contact.OnEdge(a, b, int32(start), int32(end))
	}
	c.Stray = own.pieces[piece].stray
	return c
}

// spread takes the mean of two ways to keep the sides of a visit in order: that each vertex waits for the one before it,
// and that it hurries ahead of the one after. Neither then takes all the strain.
func (d *diagram) spread(v *visit) {
	sides, earliest, latest := d.sides, 0.0, 1.0
	for k := range sides {
		earliest = larger(earliest, sides[k].lo)
		sides[k].lo = earliest
	}
	hurried := 1.0
	for k := len(sides) - 1; k >= 0; k-- {
		s := &sides[k]
		latest = smaller(latest, s.hi)
		s.best = vec.Clamp(s.best, smaller(s.lo, latest), latest)
		hurried = smaller(hurried, s.best)
		s.hi = hurried
	}
	own, _ := d.outlines(v.rises)
	waited, atEnds := 0.0, d.rule.Discrete && own.pieces[v.piece].node == edge
	for k, s := range sides {
		number, _ := d.crossing(v, k)
		if waited = larger(waited, s.best); atEnds {
			d.path.at[number] = waited
		} else {
			d.path.at[number] = (waited + s.hi) / 2
		}
	}
}
