package cpsm

import (
	"math"
	"slices"
)

// segment holds what has been asked about one tube.
type segment struct {
	listed bool
	stops  []stop
	ways   []way
	asked  int // see explainer
}

// way is the earliest entry into a tube with at most drops before its segment. Unless that is by standing in
// the ball of its first vertex, it is by an edge from a leaver of some vertex to a point.
type way struct {
	drops  int
	entry  float64
	vertex int
	leaver leaver
	point  int32
}

// leaver is a point from which an edge may set out for the ball of a vertex, with the fewest drops before that
// vertex, and the vertex that is then kept before it.
type leaver struct {
	point           int32
	drops, previous int
	asked           int
}

// arrival says that no edge gets past a ball to a point with fewer than drops.
type arrival struct{ point, drops int32 }

func (c *shortcuts) segment(a, b int) *segment {
	at := &c.corners[b]
	if len(at.segments) == 0 { // all at once, so that none moves while it is in use
		count := min(b, c.outliers+1)
		at.segments = slices.Grow(at.segments, count)[:count]
		for i, old := range at.segments {
			at.segments[i] = segment{ways: old.ways[:0]}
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
	c.found = c.anchors.tree.Tube(c.found[:0], balls.centre[a], balls.centre[b], balls.chordWidth(a, b), math.MaxInt)
	balls.limits.Work += WorkTube(c.anchors.tree) + workStop*int64(len(c.found))
	from := len(c.stops)
	for _, point := range c.found {
		if lo, hi := balls.onChord(a, b, point); lo <= hi {
			c.stops = append(c.stops, stop{lo: lo, hi: hi, point: point})
		}
	}
	stops := slices.Clip(c.stops[from:])
	sortStops(stops)
	if len(c.stops) > keptStops { // every point may be in every tube, so the rest are found anew each time
		c.stops = c.stops[:from]
		return slices.Clone(stops)
	}
	s.stops, s.listed = stops, true
	return stops
}

// enter returns the way into the tube of the segment from a to b, with at most drops before a.
func (c *shortcuts) enter(a, b, drops int) way {
	at, best := &c.corners[a], way{drops: drops, entry: never}
	switch {
	case drops >= at.stands:
		return way{drops: drops}
	case drops < at.least:
		return best
	}
	s := c.segment(a, b)
	if known := slices.IndexFunc(s.ways, func(w way) bool { return w.drops == drops }); known >= 0 {
		return s.ways[known]
	}
	if to := c.tube(a, b); len(to) > 0 {
		for _, from := range at.sources {
			c.leavers(from.vertex, drops-from.drops)
		}
		c.arrive(a, to, &best)
	}
	s.ways = append(s.ways, best)
	return best
}

// arrive sets a way to the first of some stops that an edge gets to past the ball of vertex a. The segments from
// one vertex have many points in common, so those that it does not get to are remembered.
func (c *shortcuts) arrive(a int, to []stop, w *way) {
	at := &c.corners[a]
	for _, known := range at.arrivals {
		c.marks[known.point] = known.drops
	}
	for k := 0; k < len(to) && w.entry == never && !c.balls.stopped(); k++ {
		if t := to[k].point; int(c.marks[t]) > w.drops {
			continue
		}
		if c.findEdge(a, to[k].point, w) {
			w.entry = to[k].lo
		} else {
			at.arrivals = append(at.arrivals, arrival{to[k].point, int32(w.drops + 1)})
		}
	}
	for _, known := range at.arrivals {
		c.marks[known.point] = 0
	}
}

func (c *shortcuts) findEdge(a int, t int32, w *way) bool {
	for _, from := range c.corners[a].sources {
		for _, l := range c.corners[from.vertex].leavers {
			if l.drops+from.drops > w.drops {
				break
			}
			if _, passes := c.pass(from.vertex, a, l.point, t, w.drops-l.drops); passes {
				w.vertex, w.leaver, w.point = from.vertex, l, t
				return true
			}
		}
	}
	return false
}

// leavers returns those of a vertex in the order of their drops: all with up to so many, and maybe more.
func (c *shortcuts) leavers(b, drops int) []leaver {
	at := &c.corners[b]
	for at.left = max(at.left, at.entered); at.left <= drops; at.left++ {
		for a, gap := range c.before(b) {
			c.enter(a, b, at.left-gap) // which may need the marks
		}
		for _, l := range at.leavers {
			c.marks[l.point] = 1
		}
		for a, gap := range c.before(b) {
			entry := c.enter(a, b, at.left-gap).entry
			if entry == never || at.left-gap > c.corners[a].stands {
				continue
			}
			for _, v := range c.tube(a, b) {
				if v.hi >= entry && c.marks[v.point] == 0 {
					at.leavers, c.marks[v.point] = append(at.leavers, leaver{point: v.point, drops: at.left, previous: a}), 1
				}
			}
		}
		for _, l := range at.leavers {
			c.marks[l.point] = 0
		}
	}
	return at.leavers
}

// pass returns the fewest drops between two balls with which the edge from s to t meets both and the rest in order,
// if that is at most some. Its table has, after each ball, the earliest position for each number of drops.
func (c *shortcuts) pass(first, last int, s, t int32, most int) (drops int, passes bool) {
	if _, _, missed := c.balls.miss(last, last, s, t); missed || first == last {
		return 0, !missed
	}
	if _, _, missed := c.balls.miss(first, first, s, t); missed {
		return 0, false
	}
	width := min(most, last-first-1) + 1
	c.positions = slices.Grow(c.positions[:0], width*(last-first+2))[:width]
	clear(c.positions)
	for j := first; j <= last; j++ {
		lo, hi := c.balls.onEdge(j, s, t)
		row := c.positions[len(c.positions)-width:]
		drops = -1
		for d, at := range row {
			if at = max(at, lo); at > hi || c.fates[j] == drop {
				at = never
			}
			if d > 0 && first < j && j < last && c.fates[j] != keep {
				at = min(at, row[d-1])
			}
			if c.positions = append(c.positions, at); drops < 0 && at != never {
				drops = d
			}
		}
		if c.balls.limits.Work += int64(1 + width/2); drops < 0 {
			return 0, false
		}
	}
	return drops, true
}

// traceEdge appends the vertices that the edge of a way keeps, from the last to the first.
func (c *shortcuts) traceEdge(w way, last int) {
	first := w.vertex
	d, _ := c.pass(first, last, w.leaver.point, w.point, w.drops-w.leaver.drops)
	width := len(c.positions) / (last - first + 2)
	after := func(j int) []float64 { return c.positions[(j-first+1)*width:][:width] }
	for j := last; j >= first; j-- {
		if d > 0 && j < last && c.fates[j] != keep && after(j)[d] == after(j - 1)[d-1] {
			d--
		} else {
			c.kept = append(c.kept, int32(j))
		}
	}
}
