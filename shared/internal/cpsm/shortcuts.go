package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// shortcuts is the continuous subset recurrence with outliers. A segment may join any two vertices with at
// most that many between, and a state has the number of vertices that were dropped before its segment.
//
// The fewest drops that get past each vertex mostly follow from those of a vertex before it that has a
// point in its ball. Edges are tried only where they could do with fewer.
type shortcuts struct {
	*selection
	balls     *balls
	anchors   *anchors
	corners   []corner
	found     []int32
	stops     []stop    // of all tubes that are listed
	positions []float64 // the table of the last edge
	marks     []int32   // a number for each point; all 0 between uses
	reached   int       // the corners that are filled in
	floor     int       // see explainer
}

// corner is what is known about paths that keep a vertex. It counts the drops before the vertex, and more
// than the outliers stand for never.
type corner struct {
	entered  int // a path gets into the tube of a segment that ends here
	stands   int // it stands on a point in the ball
	previous int // the vertex that that path kept before, or -1
	doomed   int // the vertices up to here that the fates drop
	// least bounds the drops of every path. One with fewer than stands is on an edge from one of the sources.
	least    int
	sources  []source
	segments []segment // that end here, by the number of vertices that they skip
	leavers  []leaver  // all that have fewer drops than left
	left     int
	arrivals []arrival

	// For explanations, which need the edges that do no better than standing too.
	everySource []source
	widened     bool
	asked       int
}

// source is the first ball of an edge that may get to a later one, with at least drops between the two.
type source struct{ vertex, drops int }

func newShortcuts(s *selection, a *anchors) *shortcuts {
	return &shortcuts{selection: s, balls: a.balls, anchors: a, corners: make([]corner, len(s.fates)), marks: make([]int32, a.tree.Points.Len())}
}

func (c *shortcuts) choose() Verdict {
	lastStart, firstEnd := c.ends()
	end, fewest, alive := -1, c.outliers+1, lastStart
	c.floor, c.stops = 0, c.stops[:0]
	for b := 0; b < len(c.corners) && b <= alive; b++ {
		if c.reach(b, b <= lastStart); c.balls.stopped() {
			return Unknown
		}
		at := &c.corners[b]
		if at.least <= c.outliers {
			alive = max(alive, b+1+c.outliers-at.least)
		}
		if drops := at.stands + c.balls.last() - b; b >= firstEnd && drops < fewest {
			end, fewest = b, drops
		}
	}
	if end >= 0 {
		c.trace(end)
	}
	return verdictOf(end >= 0)
}

// reachAll fills in the corners that no path gets to.
func (c *shortcuts) reachAll() {
	for c.reached < len(c.corners) {
		c.reach(c.reached, false)
	}
}

// reach fills in the corner of vertex b.
func (c *shortcuts) reach(b int, mayStart bool) {
	c.balls.placeTo(b)
	c.balls.limits.Work += int64(2 + min(b, c.outliers))
	at, none := &c.corners[b], c.outliers+1
	at.entered, at.stands, at.least, at.left, at.asked, at.widened = none, none, none, 0, 0, false
	at.sources, at.segments, at.leavers, at.arrivals = at.sources[:0], at.segments[:0], at.leavers[:0], at.arrivals[:0]
	if at.doomed = 0; b > 0 {
		at.doomed = c.corners[b-1].doomed
	}
	if c.reached = b + 1; c.fates[b] == drop {
		at.doomed++
		return
	}
	for a, gap := range c.before(b) {
		if drops := c.corners[a].stands + gap; drops < at.entered {
			at.entered, at.previous = drops, a
		}
	}
	for a, gap := range c.before(b) {
		for drops := c.corners[a].least; drops+gap < at.entered; drops++ {
			if c.enter(a, b, drops).entry != never {
				at.entered, at.previous = drops+gap, a
			}
		}
	}
	// A point in the ball is in the tube before and in any tube after, as late and as early as can be.
	if (mayStart || at.entered < none) && c.anchors.anchored(b) {
		if at.stands = at.entered; mayStart && b < at.entered {
			at.stands, at.previous = b, -1
		}
	}
	if at.least = at.stands; at.stands > 0 {
		at.sources = c.findSources(at.sources, b, at.stands)
	}
	for _, from := range at.sources {
		at.least = min(at.least, c.corners[from.vertex].entered+from.drops)
	}
}

// findSources appends the balls from which an edge may get to that of vertex b, with fewer drops than a limit.
// Each vertex that such an edge keeps has at least its own least drops before it, and the bends after it. So the
// search ends at a run of vertices of which none can be kept, and not all dropped.
func (c *shortcuts) findSources(sources []source, b, limit int) []source {
	if c.anchors.tree.Outside(c.balls.centre[b], c.balls.radius[b]) {
		return sources // every edge is inside the points' box
	}
	for a, kept := b, b+1; a >= 0 && kept-a-1 < limit; a-- {
		from := &c.corners[a]
		least := min(from.entered, from.least)
		if a < b && least+kept-a-1 >= limit {
			continue
		}
		bends := c.bends(a, b)
		if a == b || least+bends < limit {
			kept = a
		}
		if from.entered+bends < limit {
			sources = append(sources, source{a, bends})
		}
	}
	return sources
}

// bends bounds the drops between two balls that one edge meets. It passes each kept ball between at a point
// of the hull of the two. A few more than may be dropped are tried.
func (c *shortcuts) bends(a, b int) (drops int) {
	balls, drops := c.balls, c.corners[b].doomed-c.corners[a].doomed
	outer, step := balls.chordWidth(a, b), 1+(b-a)/(2*c.outliers+4)
	for i := a + step; i < b; i += step {
		balls.limits.Work++
		if r := outer + balls.radius[i]; c.fates[i] != drop && vec.SegmentDist2(balls.centre[i], balls.centre[a], balls.centre[b]) > r*r {
			drops++
		}
	}
	return drops
}

// trace sets the kept vertices to those of the path that stands at the end.
func (c *shortcuts) trace(end int) {
	c.kept = append(c.kept[:0], int32(end))
	for b, drops := end, c.corners[end].stands; c.corners[b].previous >= 0; drops = c.corners[b].stands {
		a := c.corners[b].previous
		for drops -= b - a - 1; drops < c.corners[a].stands; {
			w := c.enter(a, b, drops)
			c.traceEdge(w, a)
			a, b = w.leaver.previous, w.vertex
			drops = w.leaver.drops - (b - a - 1)
		}
		b, c.kept = a, append(c.kept, int32(a))
	}
	slices.Reverse(c.kept)
}
