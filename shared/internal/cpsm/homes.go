package cpsm

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// place is a tube that holds a point, with the point's interval there.
type place struct {
	tube   int32
	lo, hi float64
}

// homes is the continuous all-points check with a home segment for each point: the path must enter
// a home before any of its points' intervals ends, and leave it after all have begun. By itself it
// takes the nearest segments, which is the paper's NS-compliant check and within a factor 3.
type homes struct {
	balls   *balls
	subset  *continuous
	relaxed *relaxed
	starts  []int32 // the places of point s are places[starts[s]:starts[s+1]]
	places  []place
	visit   []place // where the path of the last Yes visits each point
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
		starts: make([]int32, k+2), visit: make([]place, k), legOf: make([]leg, vertices-1),
	}
}

func (c *homes) Within(curve Curve, eps float64) Verdict {
	defer c.openWindows()
	if verdict := c.relaxed.Within(curve, eps); verdict != Yes {
		return verdict
	}
	if verdict := c.listPlaces(); verdict != Yes {
		return verdict
	}
	return c.walkNearest()
}

func (c *homes) openWindows() {
	for i := range c.subset.windows {
		c.subset.windows[i] = window{enterBy: never}
	}
}

// listPlaces turns the tubes into a list of places for each point, by counting sort.
func (c *homes) listPlaces() Verdict {
	clear(c.starts)
	for i := range c.subset.steps {
		for _, u := range c.subset.tubes.tube(i) {
			c.starts[u.point+2]++
		}
		if c.balls.stopped() {
			return Unknown
		}
	}
	for s := 2; s < len(c.starts); s++ {
		if c.starts[s] == 0 {
			return No // on the very edge of its only tube
		}
		c.starts[s] += c.starts[s-1]
	}
	total := int(c.starts[len(c.starts)-1])
	c.places = slices.Grow(c.places[:0], total)[:total]
	for i, stops := range c.subset.tubes.stops {
		for _, u := range stops {
			c.places[c.starts[u.point+1]] = place{int32(i), u.lo, u.hi}
			c.starts[u.point+1]++
		}
	}
	return Yes
}

func (c *homes) placesOf(s int) []place { return c.places[c.starts[s]:c.starts[s+1]] }

// settle makes a place the home of its point.
func (c *homes) settle(p place) {
	w := &c.subset.windows[p.tube]
	w.enterBy, w.leaveAfter = min(w.enterBy, p.hi), max(w.leaveAfter, p.lo)
}

func (c *homes) walkNearest() Verdict {
	for s := range c.visit {
		least := math.Inf(1)
		for _, p := range c.placesOf(s) {
			if d := c.balls.segmentDist2(int(p.tube), int32(s)); d < least {
				least, c.visit[s] = d, p
			}
		}
		c.settle(c.visit[s])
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

// Path visits the points at home in a tube in order of lo, so that none is passed before its turn.
func (c *homes) Path() (path []int32) {
	order := make([]int32, len(c.visit))
	for s := range order {
		order[s] = int32(s)
	}
	slices.SortFunc(order, func(s, t int32) int {
		return cmp.Or(cmp.Compare(c.visit[s].tube, c.visit[t].tube), cmp.Compare(c.visit[s].lo, c.visit[t].lo))
	})
	for _, l := range c.subset.legs() {
		path = extend(path, l.first)
		for ; len(order) > 0 && int(c.visit[order[0]].tube) == l.tube; order = order[1:] {
			path = extend(path, order[0])
		}
		path = extend(path, l.last)
	}
	return path
}

func (c *homes) Contacts(out []contact.Contact) []contact.Contact {
	out = c.subset.Contacts(out)
	c.indexLegs()
	for s, p := range c.visit {
		l := c.legOf[p.tube]
		out = append(out, contact.OnSegment(l.tube, l.first, int32(s)), contact.OnSegment(l.tube, int32(s), l.last))
	}
	return out
}

func (c *homes) Explain(_ Check, clause *contact.Clause) { clause.Abandon() }
