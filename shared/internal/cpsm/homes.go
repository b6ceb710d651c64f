package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// homeless is the home of a point that has none.
const homeless = -1

// homes is the continuous all-points check with a home segment for each point: the path must enter
// a home before any of its points' intervals ends, and leave it after all have begun. By itself it
// takes the nearest segments, which is the paper's NS-compliant check and within a factor 3.
type homes struct {
	balls   *balls
	subset  *continuous
	relaxed *relaxed
	places  []int32 // the number of tubes that hold each point
	visit   []int32 // the tube in which the path of the last Yes visits each point
	legOf   []leg   // the leg of the last walk in each tube; entry is never where there is none
}

// NewNearestSegment returns the NS-compliant check. Its No says nothing about nearby curves.
func NewNearestSegment(vertices int, tree *spatial.Tree, limits *Limits) Check {
	return newHomes(vertices, tree, limits)
}

func newHomes(vertices int, tree *spatial.Tree, limits *Limits) *homes {
	k, r := tree.Points.Len(), newRelaxed(vertices, tree, limits)
	return &homes{
		balls: r.balls, subset: r.subset, relaxed: r,
		places: make([]int32, k), visit: make([]int32, k), legOf: make([]leg, vertices-1),
	}
}

func (c *homes) Within(curve Curve, eps float64) Verdict {
	defer c.openWindows()
	if verdict := c.relaxed.Within(curve, eps); verdict != Yes {
		return verdict
	}
	if verdict := c.countPlaces(); verdict != Yes {
		return verdict
	}
	return c.walkNearest()
}

func (c *homes) openWindows() {
	for i := range c.subset.windows {
		c.subset.windows[i] = window{enterBy: never}
	}
}

// countPlaces finds how many tubes hold each point.
func (c *homes) countPlaces() Verdict {
	clear(c.places)
	for i := range c.subset.steps {
		for u := range c.subset.tubes.all(i) {
			c.places[u.point]++
		}
		if c.balls.stopped() {
			return Unknown
		}
	}
	return verdictOf(!slices.Contains(c.places, 0)) // a point may be on the very edge of its only tube
}

// settle makes tube i the home of one of its stops.
func (c *homes) settle(i int, u stop) {
	w := &c.subset.windows[i]
	w.enterBy, w.leaveAfter = min(w.enterBy, u.hi), max(w.leaveAfter, u.lo)
}

// settleVisited gives the points that have at most so many places their homes where they are visited.
// A stop leaves some without.
func (c *homes) settleVisited(places int) {
	for i := 0; i < len(c.subset.steps) && !c.balls.stopped(); i++ {
		for u := range c.subset.tubes.all(i) {
			if int(c.visit[u.point]) == i && int(c.places[u.point]) <= places {
				c.settle(i, u)
			}
		}
	}
}

// visitNearest has each point visited in the nearest tube whose leg overlaps its interval, if any.
// A stop leaves more of them homeless.
func (c *homes) visitNearest() {
	for s := range c.visit {
		c.visit[s] = homeless
	}
	for i, l := range c.legOf {
		if l.entry == never || c.balls.stopped() {
			continue
		}
		for u := range c.subset.tubes.all(i) {
			if home := &c.visit[u.point]; l.entry <= u.hi && u.lo <= l.leave && !c.subset.bans.forbid(u.point, 2*i, 2*i+1) &&
				(*home == homeless || c.balls.segmentDist2(i, u.point) < c.balls.segmentDist2(int(*home), u.point)) {
				*home = int32(i)
			}
		}
	}
}

// settleNearest gives the points that have at most so many places their homes in their nearest tubes.
func (c *homes) settleNearest(places int) {
	for i := range c.legOf {
		c.legOf[i] = leg{entry: -never, leave: never} // which overlaps every interval
	}
	c.visitNearest()
	c.settleVisited(places)
}

// walkNearest walks with each point at home in its nearest tube.
func (c *homes) walkNearest() Verdict {
	if c.settleNearest(len(c.legOf)); c.balls.stopped() {
		return Unknown
	}
	return c.subset.walk()
}

func (c *homes) indexLegs() {
	for i := range c.legOf {
		c.legOf[i].entry = never
	}
	for _, l := range c.subset.legs() {
		c.legOf[l.tube] = l
	}
}

// visited appends the points that are visited in a tube in order of lo, so that none is passed before its turn.
func (c *homes) visited(out []stop, tube int) []stop {
	for u := range c.subset.tubes.all(tube) {
		if int(c.visit[u.point]) == tube {
			out = append(out, u)
		}
	}
	sortStops(out)
	return out
}

func (c *homes) Path() (path []int32) {
	var visited []stop
	for _, l := range c.subset.legs() {
		visited = c.visited(visited[:0], l.tube)
		path = extend(path, l.first)
		for _, u := range visited {
			path = extend(path, u.point)
		}
		path = extend(path, l.last)
	}
	return path
}

func (c *homes) Contacts(out []contact.Contact) []contact.Contact {
	out = slices.Grow(c.subset.Contacts(out), 2*len(c.visit))
	c.indexLegs()
	for s, tube := range c.visit {
		l := c.legOf[tube]
		out = append(out, contact.OnSegment(l.tube, l.first, int32(s)), contact.OnSegment(l.tube, int32(s), l.last))
	}
	return out
}

func (c *homes) Explain(_ Check, clause *contact.Clause) { clause.Abandon() }
