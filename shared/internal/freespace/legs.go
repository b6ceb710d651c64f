package freespace

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// A leg has between one and two times legMoves, and ends at its shortest leash in that range.
	legMoves = 32
	// A close look at a leg of up to manyMoves starts from the first outlines, and is given up after the work fewLooks.
	// Curves of many laps need finer ones, or else the laps are tried one by one.
	manyMoves, fewLooks = 16 * legMoves, 1 << 20
	// Legs are given up when one has grown to more than 1/fewestLegs of the walk.
	fewestLegs = 4
	// legPrecision is the finest that legs are measured to. Below it, the leashes of a shifted copy differ by their rounding.
	legPrecision = 0x1p-36
)

// leg is a part of a walk, or a better coupling between the same two pairs of vertices.
type leg struct {
	from, to   spot
	first, end int     // of its moves
	walked     float64 // their longest leash, less the reach
	width      float64
	better     *traversal // or nil
}

// legs couples two long curves that are alike down to their edges, where outlines would have to keep nearly all of those.
// A greedy walk does for most of the way. Each leg of it that is too wide is mended by itself, or else is a witness that nothing
// is narrower: outlines of the whole curves that are fine only there have no path.
type legs struct {
	walker
	p, q   *course
	rule   frechet.Rule
	whole  *diagram // of the whole curves, once that has its outlines
	list   []leg
	part   measurement   // of one leg
	memory *recollection // or nil

	traversals []*traversal // for legs that are mended
	mended     int          // how many of those are taken
}

// suit reports that some outlines have become so large that a scan may cost more than a walk.
func suit(d *diagram) bool {
	const fewestEdges, cellsEach = 256, 64
	pieces := d.pieces()
	return d.rule.Pinned() && min(d.p.edges, d.q.edges) >= fewestEdges && pieces*pieces > cellsEach*(d.p.edges+d.q.edges)
}

// lay finds a walk and cuts it into legs. One within enough will do, and one beyond most will not.
func (l *legs) lay(enough, most float64) (found bool) {
	for i := range l.p.edges + 1 {
		l.p.place(i)
	}
	even := math.Inf(1)
	if l.p.edges == l.q.edges {
		l.lockstep(l.p.edges)
		if even = l.cut(); even <= enough {
			return true
		}
	}
	if l.greedy(l.p, l.q, smaller(most, even), l.part.meter) && l.cut() <= even {
		return true
	}
	if even > most {
		return false
	}
	l.lockstep(l.p.edges)
	l.cut()
	return true
}

func (l *legs) leash(at spot) float64 {
	return vec.Dist(l.p.points.At(at.i), l.q.points.At(l.q.turn(at.j))) - l.p.reachAt(at.i)
}

// cut divides the walk into legs that each get on along both curves, and returns its width.
func (l *legs) cut() (width float64) {
	l.list, l.mended = l.list[:0], 0
	for next := (leg{}); next.end < len(l.moves); {
		next = l.legFrom(next.to, next.end)
		l.list, width = append(l.list, next), larger(width, next.width)
	}
	l.part.meter.Work += int64(2 * len(l.moves))
	return width
}

func (l *legs) legFrom(from spot, first int) (best leg) {
	at, width, least, end := from, l.leash(from), math.Inf(1), len(l.moves)
	for k := first; k < end; k++ {
		at = at.after(l.moves[k])
		leash := l.leash(at)
		width = larger(width, leash)
		between := k-first >= legMoves && at.i > from.i && at.j > from.j && at.i < l.p.edges && at.j < l.q.edges
		if between && leash < least || k == len(l.moves)-1 {
			best, least, end = leg{from, at, first, k + 1, width, width, nil}, leash, min(end, k+legMoves)
		}
	}
	return best
}

// widest returns the number of the widest leg.
func (l *legs) widest() (at int) {
	for k := range l.list {
		if l.list[k].width > l.list[at].width {
			at = k
		}
	}
	return at
}

// mendAll brings every leg within a level, the widest first, and reports whether that succeeded. Given a leg that cannot be
// mended, blocked may raise the level, or report that no coupling is within it. If neither helps, the leg joins its neighbours.
func (l *legs) mendAll(level *float64, blocked func(*leg) bool) bool {
	for k, next := l.widest(), 0; k < len(l.list); k, next = next, next+1 {
		for !l.mend(&l.list[k], *level) {
			before := *level
			if l.part.meter.stopped || blocked(&l.list[k]) {
				return false
			}
			if *level > before && l.mend(&l.list[k], *level) {
				break
			}
			if k = l.join(k); fewestLegs*(l.list[k].end-l.list[k].first) > len(l.moves) {
				return false
			}
			next = min(next, k+1)
		}
	}
	return true
}

// mend looks for a coupling of a leg within a level.
func (l *legs) mend(g *leg, level float64) bool {
	if g.width <= level || ends(l.p, l.q, g.from, g.to) > level {
		return g.width <= level
	}
	d := &l.part.diagram
	d.begin(l.p, l.q, l.rule, g.from, g.to)
	l.zoom(g, level)
	if d.floorShare = 0; !d.within(level) {
		return false
	}
	if g.better == nil {
		if l.mended == len(l.traversals) {
			l.traversals = append(l.traversals, new(traversal))
		}
		g.better, l.mended = l.traversals[l.mended], l.mended+1
	}
	g.width = d.width
	g.better.keep(d)
	return true
}

func (l *legs) zoom(g *leg, level float64) {
	l.part.p.zoom(g.from.i, g.to.i, level*coarse/2)
	l.part.q.zoom(g.from.j, g.to.j, level*coarse/2)
}

// join makes one leg of leg k and as much again on either side, and returns its number.
func (l *legs) join(k int) int {
	g, first, last := l.list[k], k, k
	for first > 0 && l.list[first].first > 2*g.first-g.end {
		first--
	}
	for last < len(l.list)-1 && l.list[last].end < 2*g.end-g.first {
		last++
	}
	for _, other := range l.list[first : last+1] {
		g.walked = larger(g.walked, other.walked)
	}
	from, to := l.list[first], l.list[last]
	l.list = slices.Replace(l.list, first, last+1, leg{from.from, to.to, from.first, to.end, g.walked, g.walked, nil})
	return first
}

// refutes reports that the whole curves are not within eps, by a close look at a leg alone.
func (l *legs) refutes(g *leg, eps float64) bool {
	l.part.begin(l.p, l.q, l.rule, spot{}, spot{l.p.edges, l.q.edges})
	until := l.part.meter.Work + fewLooks
	if g.end-g.first > manyMoves && l.whole != nil {
		l.part.follow(l.p, l.q, l.whole, eps)
		until = math.MaxInt64
	}
	for l.zoom(g, eps); l.part.meter.Work < until; {
		if within, settled := l.part.decide(eps); settled {
			return !within && !l.part.meter.stopped
		}
	}
	return false
}

// decide settles a distance, if legs can. A walk beyond most is taken to be lost.
func (l *legs) decide(eps, most float64) (within, settled bool) {
	within = l.lay(eps, most) && l.mendAll(&eps, func(g *leg) bool {
		if settled = l.refutes(g, eps); settled {
			l.memory.keep(&l.part.diagram)
		}
		return settled
	})
	return within, within || settled
}

// measure narrows a bracket to a gap, if legs can. The upper end is that of the legs, or +Inf. They may be laid already.
func (l *legs) measure(known Bracket, gap func(float64) float64, laid bool) Bracket {
	lower, open := known.Lower, func(value float64) float64 { return larger(gap(value), legPrecision*value) }
	level := lower + open(lower)/2
	if !laid && !l.lay(level, known.Upper) {
		return Bracket{lower, math.Inf(1)}
	}
	l.mendAll(&level, func(g *leg) bool {
		if l.refutes(g, level) {
			l.memory.keep(&l.part.diagram)
			l.part.reset(level)
			for upper := g.width; upper-l.part.lower > larger(open(upper)/4, l.part.rounding) && !l.part.meter.stopped; {
				upper = l.part.step(upper, open(upper)/4, nil)
			}
			lower, level = l.part.lower, l.part.lower+open(l.part.lower)/2
		}
		return false
	})
	return Bracket{lower, l.list[l.widest()].width}
}

// pairs yields the coupling.
func (l *legs) pairs(yield func(a, b frechet.Position) bool) {
	going := yield(frechet.Position{}, frechet.Position{})
	for _, g := range l.list {
		if start := true; g.better != nil && going {
			g.better.pairs(func(a, b frechet.Position) bool {
				going, start = start || yield(a, b), false
				return going
			})
		}
		for k, at := g.first, g.from; k < g.end && g.better == nil && going; k++ {
			at = at.after(l.moves[k])
			going = yield(frechet.Position{Edges: at.i}, frechet.Position{Edges: at.j})
		}
	}
}
