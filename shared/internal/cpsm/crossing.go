package cpsm

import (
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// passage is a search for the best edge from one tube to a later one.
type passage struct {
	from, to            int
	leaveAfter, enterBy float64
	best                *step
	// later is the tube that was left from before, or 0 for none, and laterAfter its leaveAfter.
	later      int
	laterAfter float64
}

func (p *passage) leaves(s span) bool { return s.lo <= s.hi && s.hi >= p.leaveAfter }

func (p *passage) improves(s span) bool {
	return s.lo <= s.hi && s.lo < p.best.entry && s.lo <= p.enterBy
}

func (p *passage) suits(tube int32, s span) bool {
	if int(tube) == p.from {
		return p.leaves(s)
	}
	return p.improves(s)
}

// cross improves the best step of a passage with every edge that it has.
func (b *bundles) cross(p *passage) {
	b.balls.placeTo(p.to + 1)
	root := b.tree.Root()
	from, to := b.measure(p.from, root), b.measure(p.to, root)
	b.between(p, root, root, &from, &to)
}

// between tries the edges from cluster v to cluster u. Unless it can rule them all out, it halves
// the cluster that stands most in the way of that.
func (b *bundles) between(p *passage, v, u spatial.Node, from, to *bundle) {
	if !b.has(p, u, to) || !b.has(p, v, from) || b.balls.stopped() {
		return
	}
	wide, far := v.To-v.From > 1, u.To-u.From > 1
	if !wide && !far {
		if _, _, missed := b.balls.missBy(0, p.from+1, p.to, from.centre, to.centre); !missed &&
			!b.bans.forbid(int32(v.From), 2*p.from+1, 2*p.from+1) && !b.bans.forbid(int32(u.From), 2*p.to, 2*p.to) {
			*p.best = step{entry: to.any.lo, point: int32(u.From), from: int32(p.from), via: int32(v.From), viaHi: from.any.hi}
		}
		return
	}
	missed, blame := b.miss(p, from, to)
	if missed {
		return
	}
	if wide && (!far || (1-blame)*from.radius > blame*to.radius) {
		left, right := v.Children()
		for _, half := range [2]spatial.Node{left, right} {
			if part := b.measure(p.from, half); p.leaves(part.any) && !b.tried(p, &part) {
				b.between(p, half, u, &part, to)
			}
		}
		return
	}
	left, right := u.Children()
	first, second := b.measure(p.to, left), b.measure(p.to, right)
	if second.any.lo < first.any.lo { // an early entry rules out the most
		left, right, first, second = right, left, second, first
	}
	b.between(p, v, left, from, &first)
	b.between(p, v, right, from, &second)
}

// tried reports that every point of a bundle could be left from in the later tube. An edge from
// the same point in this one has only more balls to meet.
func (b *bundles) tried(p *passage, from *bundle) bool {
	width := b.balls.width(p.later) - from.radius
	if p.later == 0 || width < 0 || len(b.bans.list) > 0 {
		return false
	}
	segment := vec.NewLine(b.balls.solid[p.later], b.balls.solid[p.later+1])
	lo, hi := segment.Interval(from.centre, width)
	return lo <= hi && hi >= p.laterAfter
}

// The shares of the blame that a failing edge puts on the cluster that it ends in.
const blameFrom, blameBoth, blameTo = 0, 0.5, 1

// miss reports that no edge between two bundles meets the balls of a passage in order. Otherwise it
// returns the share of the second in the worst failure of the edge between their centres.
//
// If that edge misses a ball, some plane parts them; with both boxes on its side, so is every edge.
// And each edge stays within the larger radius of that one, position by position. So if that one
// does not meet the balls in order when they are that much larger, none of them does.
func (b *bundles) miss(p *passage, from, to *bundle) (missed bool, blame float64) {
	edge, worst := vec.NewLine(from.centre, to.centre), 0.0
	blame = blameBoth
	for j := p.to; j > p.from; j-- {
		b.balls.limits.Work++
		centre, r := b.balls.solid[j], b.balls.radius[j]
		way := edge.WayTo(centre)
		if way.Square() <= r*r {
			continue
		}
		dist := way.Norm()
		level := -(r + b.balls.limits.Rounding) * dist
		switch before, after := from.height(centre, way) < level, to.height(centre, way) < level; {
		case before && after:
			return true, 0
		case dist-r <= worst:
		case before:
			worst, blame = dist-r, blameTo
		case after:
			worst, blame = dist-r, blameFrom
		default:
			worst, blame = dist-r, blameBoth
		}
	}
	if p.to-p.from > 1 {
		_, _, missed = b.balls.missBy(max(from.radius, to.radius), p.from+1, p.to, from.centre, to.centre)
	}
	return missed, blame
}
