package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// never is a position after the end of any segment.
const never = 2.0

// crowded is the number of points in a tube beyond which bundles are quicker than trying every edge.
const crowded = 64

// step is the best way found into the tube of a segment.
type step struct {
	entry     float64 // the earliest position at which a partial path stands on a point, or never
	point     int32   // that point
	from, via int32   // the tube that it came from, and the point there
	viaHi     float64 // the latest position at which via can be left
}

// window is what the points at home in a tube demand of a path through it.
type window struct {
	enterBy    float64 // the least hi among them, or never
	leaveAfter float64 // the largest lo among them
}

// continuous is the continuous subset check: the recurrence of Maheshwari, Sack, Shahbaz and
// Zarrabi-Zadeh, with one number for each segment. A cell of the free space is convex, so a path
// that stands on a point at position entry can go on to any point whose interval ends later.
type continuous struct {
	balls   *balls
	anchors *anchors
	tubes   *tubes
	bundles *bundles
	crowded int
	steps   []step
	windows []window // all open, except while an all-points check gives points their homes
	bans    bans     // none, except while a check for unique points branches
	reached int      // the last tube that the recurrence reached
	route   []leg
	// tried[s] == search marks the points that the current search for a step has left from.
	tried  []uint32
	search uint32
}

// leg is the part of a path in one tube.
type leg struct {
	tube         int
	first, last  int32
	entry, leave float64
}

// NewContinuous returns the continuous subset check for curves with at least two vertices.
func NewContinuous(vertices int, tree *spatial.Tree, limits *Limits) Check {
	return newContinuous(vertices, tree, limits)
}

func newContinuous(vertices int, tree *spatial.Tree, limits *Limits) *continuous {
	b := newBalls(vertices, tree.Points, limits)
	c := &continuous{
		balls:   b,
		anchors: newAnchors(b, tree),
		tubes:   newTubes(b, tree),
		crowded: crowded,
		steps:   make([]step, vertices-1),
		tried:   make([]uint32, tree.Points.Len()),
		windows: slices.Repeat([]window{{enterBy: never}}, vertices-1),
	}
	c.bundles = &bundles{balls: b, tree: tree, bans: &c.bans}
	return c
}

func (c *continuous) Within(curve Curve, eps float64) Verdict {
	if !c.start(curve, eps) {
		return No
	}
	return c.walk()
}

// start takes a new curve and reports whether both its ends have a point near them.
func (c *continuous) start(curve Curve, eps float64) bool {
	c.balls.begin(curve, eps)
	if c.balls.place(c.balls.last()); !c.anchors.anchored(c.balls.last()) {
		return false
	}
	c.tubes.forget()
	c.bundles.forget()
	c.balls.placeTo(0)
	return c.anchors.anchored(0)
}

// walk runs the recurrence. The point near the last vertex can be reached from anywhere in the
// last tube, so entering that tube is enough.
func (c *continuous) walk() Verdict {
	c.steps[0], c.reached = step{point: c.anchors.witness[0], from: -1}, 0
	for j := 1; j < len(c.steps); j++ {
		alive := c.enter(j)
		if c.balls.stopped() {
			return Unknown
		}
		if c.steps[j].entry != never {
			c.reached = j
		} else if !alive || c.windows[j].enterBy != never {
			return No
		}
	}
	return verdictOf(c.reached == len(c.steps)-1)
}

// stands reports whether a path can stand in ball j, on the witness, as the last visit of the tube before
// and the first of the tube after.
func (c *continuous) stands(j int) bool {
	return c.anchors.anchored(j) && (len(c.bans.list) == 0 || c.anchors.allowed(j, &c.bans, max(0, 2*j-1), min(2*j, 2*len(c.steps)-1)))
}

// enter finds the step into tube j. It reports whether any edge might still get past vertex j.
func (c *continuous) enter(j int) (alive bool) {
	c.balls.placeTo(j)
	if c.steps[j-1].entry != never && c.stands(j) {
		// A point in the ball is in both tubes, as late and as early as can be.
		c.steps[j] = step{point: c.anchors.witness[j], from: int32(j - 1), via: c.anchors.witness[j], viaHi: 1}
		return true
	}
	if c.steps[j].entry = never; c.anchors.tree.Outside(c.balls.centre[j], c.balls.radius[j]) {
		return false // every edge is inside the points' box
	}
	c.forgetTried()
	p := passage{to: j, enterBy: c.windows[j].enterBy, best: &c.steps[j]}
	for i := j - 1; i >= 0 && !c.tubes.bends(i+1, j); i-- {
		if c.steps[i].entry != never {
			p.later, p.laterAfter = p.from, p.leaveAfter
			p.from, p.leaveAfter = i, max(c.steps[i].entry, c.windows[i].leaveAfter)
			seen, settled := c.enterFrom(&p)
			if alive = alive || seen; settled {
				break
			}
		}
		if c.windows[i].enterBy != never {
			break // no edge may skip a home
		}
	}
	return alive
}

func (c *continuous) forgetTried() {
	if c.search++; c.search == 0 {
		clear(c.tried)
		c.search++
	}
}

// firstTry reports whether a point is new to this search. Tubes are searched from the latest back,
// and an edge that leaves the same point in an earlier tube has only more balls to meet.
func (c *continuous) firstTry(s int32) bool {
	first := c.tried[s] != c.search
	c.tried[s] = c.search
	return first
}

// enterFrom improves the step into tube j with edges from tube i. It reports whether a stop there
// may see ball j, and whether the step can no longer improve.
func (c *continuous) enterFrom(p *passage) (seen, settled bool) {
	i, j, best, enterBy, leaveAfter := p.from, p.to, p.best, p.enterBy, p.leaveAfter
	if c.balls.solid != nil && (!c.tubes.fits(i, c.crowded) || len(c.tubes.tube(i)) > 0 && !c.tubes.fits(j, c.crowded)) {
		c.bundles.cross(p)
		return true, best.entry == 0
	}
	from := c.tubes.tube(i)
	for k := len(from) - 1; k >= 0; k-- {
		v := &from[k]
		if v.hi < leaveAfter || c.bans.forbid(v.point, 2*i+1, 2*i+1) || !c.firstTry(v.point) || !c.tubes.sees(v, i, j) {
			continue
		}
		to := c.tubes.tube(j)
		if len(to) == 0 || to[0].lo >= best.entry || to[0].lo > enterBy || c.balls.stopped() {
			return true, true
		}
		seen = true
		for n := range to {
			u := &to[n]
			if u.lo >= best.entry || u.lo > enterBy {
				break
			}
			if _, _, missed := c.balls.miss(i+1, j, v.point, u.point); !missed && !c.bans.forbid(u.point, 2*j, 2*j) {
				*best = step{entry: u.lo, point: u.point, from: int32(i), via: v.point, viaHi: v.hi}
			}
		}
	}
	return seen, false
}

// legs returns the path of the last successful walk, tube by tube.
func (c *continuous) legs() []leg {
	c.route = c.route[:0]
	last, leave := c.anchors.witness[c.balls.last()], 1.0
	for j := len(c.steps) - 1; j >= 0; j = int(c.steps[j].from) {
		s := &c.steps[j]
		c.route = append(c.route, leg{j, s.point, last, s.entry, leave})
		last, leave = s.via, s.viaHi
	}
	slices.Reverse(c.route)
	return c.route
}

func (c *continuous) Path() (path []int32) {
	for _, l := range c.legs() {
		path = extend(extend(path, l.first), l.last)
	}
	return path
}

func (c *continuous) Contacts(out []contact.Contact) []contact.Contact {
	c.balls.placeTo(c.balls.last())
	for j := 1; j < len(c.steps); j++ {
		if s := &c.steps[j]; s.entry == 0 && s.viaHi == 1 && int(s.from) == j-1 && s.via == s.point {
			s.point = c.anchors.nearestPair(j).S // any point in the ball serves, and the nearest leaves most room
			s.via = s.point
		}
	}
	legs := c.legs()
	// Either end may move to its nearest point without disturbing the rest.
	start, end := c.anchors.nearestPair(0), c.anchors.nearestPair(c.balls.last())
	legs[0].first, legs[len(legs)-1].last = start.S, end.S
	out = append(out, start, end)
	for k, l := range legs {
		out = append(out, contact.OnSegment(l.tube, l.first, l.last))
		if k > 0 {
			out = c.balls.edgeContacts(out, legs[k-1].tube+1, l.tube, legs[k-1].last, l.first)
		}
	}
	return out
}

// edgeContacts ties each of the balls first to last to the edge, after the ball before it that the
// edge meets latest.
func (b *balls) edgeContacts(out []contact.Contact, first, last int, s, t int32) []contact.Contact {
	latest, at := first, 0.0
	for j := first; j <= last; j++ {
		out = append(out, contact.OnEdge(latest, j, s, t))
		if lo, _ := b.onEdge(j, s, t); lo >= at {
			latest, at = j, lo
		}
	}
	return out
}
