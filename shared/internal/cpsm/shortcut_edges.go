package cpsm

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func (c *shortcuts) segment(a, b int) *segment {
	at := &c.corners[b]
	if len(at.segments) == 0 { // all at once, so that none moves while it is in use
		count := min(b, c.outliers+1)
		at.segments = slices.Grow(at.segments, count)[:count]
		for i := range at.segments {
			at.segments[i].listed, at.segments[i].ways = false, at.segments[i].ways[:0]
		}
	}
	return &at.segments[b-a-1]
}

// tube returns the stops of the segment from a to b in order of lo.
func (c *shortcuts) tube(a, b int) []stop {
	s, balls := c.segment(a, b), c.balls
	if s.listed {
		return s.stops
	}
	width := max(balls.radius[a], balls.radius[b])
	c.found = c.anchors.tree.Tube(c.found[:0], balls.centre[a], balls.centre[b], width, math.MaxInt)
	balls.limits.Work += workTube(c.anchors.tree) + workStop*int64(len(c.found))
	s.listed, s.stops = true, s.stops[:0]
	for _, point := range c.found {
		if lo, hi := vec.Interval(balls.point(point), balls.centre[a], balls.centre[b], width); lo <= hi {
			s.stops = append(s.stops, stop{lo: lo, hi: hi, point: point})
		}
	}
	sortStops(s.stops)
	return s.stops
}

// enter returns the way into the tube of the segment from a to b, with at most drops before a.
func (c *shortcuts) enter(a, b, drops int) way {
	if drops >= c.corners[a].stands {
		return way{drops: drops}
	}
	s := c.segment(a, b)
	if known := slices.IndexFunc(s.ways, func(w way) bool { return w.drops == drops }); known >= 0 {
		return s.ways[known]
	}
	best := way{drops: drops, entry: never}
	for _, from := range c.corners[a].sources {
		if c.corners[from.vertex].entered+from.drops > drops {
			continue
		}
		if len(c.tube(a, b)) == 0 || c.balls.stopped() {
			break
		}
		for start, gap := range c.before(from.vertex) {
			c.leave(start, from.vertex, drops-from.drops-gap, a, c.tube(a, b), &best)
		}
	}
	s.ways = append(s.ways, best)
	return best
}

// leave improves a way with the edges from the tube of the segment from a to b, which has at most drops before
// it, past the ball of vertex last to some stops. Each point leaves with the fewest drops that get a path there.
func (c *shortcuts) leave(a, b, drops, last int, to []stop, best *way) {
	for before, earlier := c.corners[a].least, never; before <= drops && earlier > 0 && to[0].lo < best.entry; before++ {
		entry := c.enter(a, b, before).entry
		if entry >= earlier {
			continue
		}
		for _, v := range c.tube(a, b) {
			if v.hi < entry || v.hi >= earlier || c.balls.stopped() {
				continue
			}
			for k := 0; k < len(to) && to[k].lo < best.entry; k++ {
				if c.passes(b, last, v.point, to[k].point, best.drops-before-(b-a-1)) {
					*best = way{best.drops, to[k].lo, a, b, before, v.point, to[k].point}
				}
			}
		}
		earlier = entry
	}
}

// passes reports whether the edge from s to t meets the balls first and last in order, and all but some drops
// of those between. Its table has, after each ball, the earliest position for each number of drops.
func (c *shortcuts) passes(first, last int, s, t int32, drops int) bool {
	if _, _, missed := c.balls.miss(last, last, s, t); missed || first == last {
		return !missed
	}
	width := min(drops, last-first-1) + 1
	c.positions = slices.Grow(c.positions[:0], width*(last-first+2))[:width]
	clear(c.positions)
	for j := first; j <= last; j++ {
		lo, hi := c.balls.onEdge(j, s, t)
		row := c.positions[len(c.positions)-width:]
		for d, at := range row {
			if at = max(at, lo); at > hi || c.fates[j] == drop {
				at = never
			}
			if d > 0 && first < j && j < last && c.fates[j] != keep {
				at = min(at, row[d-1])
			}
			c.positions = append(c.positions, at)
		}
		if slices.Min(c.positions[len(c.positions)-width:]) == never {
			return false
		}
	}
	return true
}

// traceEdge appends the vertices that an edge which passes keeps, from the last to the first.
func (c *shortcuts) traceEdge(first, last int, s, t int32, drops int) {
	c.kept = append(c.kept, int32(last))
	if c.passes(first, last, s, t, drops); first == last {
		return
	}
	width := len(c.positions) / (last - first + 2)
	after := func(j int) []float64 { return c.positions[(j-first+1)*width:][:width] }
	d := slices.IndexFunc(after(last), func(at float64) bool { return at != never })
	for j := last - 1; j > first; j-- {
		if d > 0 && c.fates[j] != keep && after(j)[d] == after(j - 1)[d-1] {
			d--
		} else {
			c.kept = append(c.kept, int32(j))
		}
	}
	c.kept = append(c.kept, int32(first))
}
