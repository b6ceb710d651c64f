package frechet

import (
	"context"
	"math"
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// precision is the relative width at which the bisection ends.
const precision = 0x1p-42

// Continuous returns the Fréchet distance, by bisection on the free-space decision of Alt and
// Godau. A guess near the distance saves steps and cannot change the result; 0 is no guess.
func Continuous(ctx context.Context, p, q geometry.Points, guess float64) Bracket {
	if p.Len() > q.Len() {
		p, q = q, p
	}
	b := Bracket{ends(p, q), math.Sqrt(greedy(p, q))}
	if p.Len() == 1 {
		return Bracket{b.Upper, b.Upper} // the only matching is the greedy one
	}
	space := newFreeSpace(p, q)
	noise := 0x1p-60 * space.arc[len(space.arc)-1]
	try := func(eps float64) {
		if eps < b.Lower || eps >= b.Upper {
			return
		}
		if space.within(ctx, eps) {
			b.Upper = eps
		} else if ctx.Err() == nil {
			b.Lower = eps
		}
	}
	for _, factor := range [...]float64{1 + 0x1p-30, 1 - 0x1p-30, 1 - 0x1p-12} {
		try(guess * factor)
	}
	try(b.Lower)
	for b.Upper-b.Lower > precision*b.Upper+noise && ctx.Err() == nil {
		// Small distances are cheap to decide, so approach from below while the bracket is wide.
		try(min((b.Lower+b.Upper)/2, max(2*b.Lower, b.Upper/64)))
	}
	return b
}

const blocked = 2.0

// freeSpace sweeps the free-space diagram of p and q, one segment of p at a time.
type freeSpace struct {
	p, q  geometry.Points
	arc   []float64 // the length of q up to each vertex
	front []float64 // the earliest reachable position on each segment of q, or blocked
}

func newFreeSpace(p, q geometry.Points) *freeSpace {
	f := &freeSpace{p: p, q: q, arc: make([]float64, q.Len()), front: make([]float64, q.Len()-1)}
	for j := 1; j < q.Len(); j++ {
		f.arc[j] = f.arc[j-1] + math.Sqrt(squared(q.At(j-1), q.At(j)))
	}
	return f
}

// within decides a distance that is at least that of the ends. Cells are convex, so it is enough
// to start in the corner of the first cell and to enter the last.
func (f *freeSpace) within(ctx context.Context, eps float64) bool {
	f.front[0] = 0
	first, last := 0, 0
	for i := range f.p.Len() - 1 {
		if first > last || ctx.Err() != nil {
			return false
		}
		var entered bool
		first, last, entered = f.advance(f.p.At(i), f.p.At(i+1), first, last, eps)
		if entered && i == f.p.Len()-2 {
			return true
		}
	}
	return false
}

// advance moves the front, which is blocked outside first..last, from vertex a to vertex b.
// It also reports whether the cell of q's last segment was entered.
func (f *freeSpace) advance(a, b []float64, first, last int, eps float64) (nextFirst, nextLast int, entered bool) {
	nextFirst, nextLast = len(f.front), -1
	side := blocked // the earliest reachable position on ab at vertex j of q
	for j := first; j < len(f.front) && (j <= last || side != blocked); j++ {
		from := blocked
		if j <= last {
			from = f.front[j]
		}
		if from == blocked && side == blocked {
			continue
		}
		end := j
		if side == 0 {
			end = f.freeUntil(a, b, j, eps)
		}
		if end > j {
			clear(f.front[j:end])
			nextFirst, j = min(nextFirst, j), end-1
		} else {
			c, d := f.q.At(j), f.q.At(j+1)
			f.front[j], side = leave(b, c, d, eps, from, side), leave(d, a, b, eps, side, from)
		}
		if f.front[j] != blocked {
			nextFirst, nextLast = min(nextFirst, j), j
		}
		entered = j == len(f.front)-1
	}
	return nextFirst, nextLast, entered
}

// freeUntil returns a vertex of q up to which every cell from j on is wholly free: q cannot get
// farther from a or b than the length it travels.
func (f *freeSpace) freeUntil(a, b []float64, j int, eps float64) int {
	c := f.q.At(j)
	room := eps - math.Sqrt(max(squared(a, c), squared(b, c)))
	until := f.arc[j] + room - 0x1p-26*f.arc[len(f.arc)-1] // less the rounding of the sums in arc
	if f.arc[j+1] >= until {
		return j
	}
	return j + sort.SearchFloat64s(f.arc[j+1:], until)
}

// leave returns the earliest position at which a cell can be left on the side where p faces the
// segment ab, given the earliest entries on the opposite and on the adjacent side.
func leave(p, a, b []float64, eps, opposite, adjacent float64) float64 {
	var foot, length2, height2 float64
	for d, x := range p {
		foot += (x - a[d]) * (b[d] - a[d])
		length2 += (b[d] - a[d]) * (b[d] - a[d])
	}
	if length2 > 0 {
		foot /= length2
	}
	for d, x := range p {
		h := x - a[d] - foot*(b[d]-a[d])
		height2 += h * h
	}
	if height2 > eps*eps {
		return blocked
	}
	half := 1.0
	if length2 > 0 {
		half = math.Sqrt((eps*eps - height2) / length2)
	}
	lo := max(0, foot-half)
	if adjacent == blocked {
		lo = max(lo, opposite)
	}
	if lo > min(1, foot+half) {
		return blocked
	}
	return lo
}
