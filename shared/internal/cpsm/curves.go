package cpsm

import (
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// band is where on the other curve a vertex can be: edges for the continuous metric, points for
// the discrete one. It is empty when first > last.
type band struct {
	first, last int
	entered     int // the last cell that the way to this vertex entered
}

// twoCurves is the check of Wenk's problem: the path is given, and is all the points in order.
// It sweeps the free space one vertex at a time and keeps to the band that can be reached.
type twoCurves struct {
	balls    *balls
	discrete bool
	arc      []float64 // the length of the path up to each point
	front    []float64 // the earliest position of the current vertex on each edge, or never
	bands    []band
	swept    int // the last vertex whose band is set; -1 if the sweep was not needed
	trace    *trace
}

// NewTwoCurves returns the check against a fixed path. The continuous one needs two vertices and two points.
func NewTwoCurves(vertices int, path geometry.Points, discrete bool, limits *Limits) Check {
	c := &twoCurves{
		balls: newBalls(vertices, path, limits), discrete: discrete,
		arc: make([]float64, path.Len()), front: make([]float64, path.Len()), bands: make([]band, vertices),
	}
	for s := 1; s < path.Len(); s++ {
		c.arc[s] = c.arc[s-1] + vec.Dist(path.At(s-1), path.At(s))
	}
	if !discrete {
		c.front = c.front[1:]
	}
	return c
}

func (c *twoCurves) end() int32 { return int32(len(c.arc) - 1) }

func (c *twoCurves) Within(curve Curve, eps float64) Verdict {
	c.balls.begin(curve, eps)
	c.swept = -1
	c.balls.place(c.balls.last())
	if c.balls.placeTo(0); !c.balls.holds(0, 0) || !c.balls.holds(c.balls.last(), c.end()) {
		return No
	}
	if c.stroll() {
		return Yes
	}
	return c.sweep()
}

// stroll tries the coupling that always takes the shortest step, which settles a wide free space.
func (c *twoCurves) stroll() bool {
	for i, s := 0, int32(0); i < c.balls.last() || s < c.end(); {
		c.balls.limits.Work += 2
		nextI, nextS := min(i+1, c.balls.last()), min(s+1, c.end())
		c.balls.placeTo(nextI)
		bestI, bestS, best := nextI, nextS, vec.Dist2(c.balls.centre[nextI], c.balls.point(nextS))
		if d := vec.Dist2(c.balls.centre[nextI], c.balls.point(s)); nextI > i && d < best {
			bestI, bestS, best = nextI, s, d
		}
		if nextS > s && vec.Dist2(c.balls.centre[i], c.balls.point(nextS)) < best {
			bestI, bestS = i, nextS
		}
		if i, s = bestI, bestS; !c.balls.holds(i, s) {
			return false
		}
	}
	return true
}

func (c *twoCurves) sweep() Verdict {
	c.front[0], c.bands[0] = 0, band{}
	for i := range c.bands {
		c.balls.placeTo(i)
		if c.discrete {
			c.bands[i] = c.couple(i, c.bands[max(0, i-1)])
		} else if i > 0 {
			c.bands[i] = c.match(i, c.bands[i-1])
		}
		b := c.bands[i]
		if c.swept = i; c.trace != nil {
			c.trace.add(b, c.front)
		}
		if b.first > b.last {
			return No
		}
		if c.balls.stopped() {
			return Unknown
		}
	}
	// The ends are close and cells are convex, so entering the last cell is enough.
	return verdictOf(c.bands[c.balls.last()].entered == len(c.front)-1)
}

// within returns a point up to which the path stays within room of point s.
func (c *twoCurves) within(s int, room float64) int {
	until := c.arc[s] + room - 0x1p-26*c.arc[c.end()] // less the rounding of the sums in arc
	if s == int(c.end()) || c.arc[s+1] >= until {
		return s
	}
	return s + sort.SearchFloat64s(c.arc[s+1:], until)
}

func (c *twoCurves) room(i, s int) float64 {
	c.balls.limits.Work++
	return c.balls.radius[i] - vec.Dist(c.balls.centre[i], c.balls.points.At(s))
}

// couple moves the discrete front to vertex i.
func (c *twoCurves) couple(i int, old band) band {
	b := band{first: len(c.front), last: -1}
	behind := false // the point before is coupled with this vertex or the one before
	for s := old.first; s < len(c.front) && (s <= old.last || behind); s++ {
		above := s <= old.last && c.front[s] == 0
		c.front[s] = never
		if above || behind {
			if room := c.room(i, s); room >= 0 {
				end := c.within(s, room)
				clear(c.front[s : end+1])
				b.first, b.last, s, above = min(b.first, s), end, end, true
			}
		}
		behind = above
	}
	b.entered = b.last
	return b
}

// match moves the continuous front to vertex i.
func (c *twoCurves) match(i int, old band) band {
	b := band{first: len(c.front), last: -1}
	side := never // the earliest position on the segment at which the path can stand on point s
	for s := old.first; s < len(c.front) && (s <= old.last || side != never); s++ {
		from, end := never, s
		if s <= old.last {
			from = c.front[s]
		}
		if from == never && side == never {
			continue
		}
		if side == 0 {
			end = c.within(s, min(c.room(i-1, s), c.room(i, s)))
		}
		if end > s {
			clear(c.front[s:end]) // these edges lie inside both balls
			b.first, s = min(b.first, s), end-1
		} else {
			lo, hi := c.balls.onEdge(i, int32(s), int32(s+1))
			c.front[s] = exit(lo, hi, from, side)
			lo, hi = c.balls.onSegment(i-1, int32(s+1))
			side = exit(lo, hi, side, from)
		}
		if b.entered = s; c.front[s] != never {
			b.first, b.last = min(b.first, s), s
		}
	}
	return b
}

// exit returns the earliest position in [lo, hi] at which a cell can be left, given its entries on
// the opposite and on the adjacent side.
func exit(lo, hi, opposite, adjacent float64) float64 {
	if adjacent == never {
		lo = max(lo, opposite)
	}
	if lo > hi {
		return never
	}
	return lo
}

// Path is nil: it is the given one.
func (c *twoCurves) Path() []int32 { return nil }
