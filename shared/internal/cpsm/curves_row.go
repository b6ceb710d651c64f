package cpsm

import (
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// band is where on the other curve a vertex can be: edges for the continuous metric, points for
// the discrete one. It is empty when first > last.
type band struct{ first, last int }

// rowScan moves a front on a path across one segment of a curve, from ball 0 to ball 1.
type rowScan struct {
	balls    *balls
	discrete bool
	arc      []float64 // the length of the path up to each point
	front    []float64 // the earliest position of the current vertex on each edge, or never
}

func newRowScan(path geometry.Points, discrete bool, limits *Limits) *rowScan {
	c := &rowScan{newBalls(2, path, limits), discrete, make([]float64, path.Len()), make([]float64, path.Len())}
	for s := 1; s < path.Len(); s++ {
		c.arc[s] = c.arc[s-1] + vec.Dist(path.At(s-1), path.At(s))
	}
	if !discrete {
		c.front = c.front[1:]
	}
	return c
}

func (c *rowScan) end() int32 { return int32(len(c.arc) - 1) }

// within returns a point up to which the path stays within room of point s.
func (c *rowScan) within(s int, room float64) int {
	until := c.arc[s] + room - 0x1p-26*c.arc[c.end()] // less the rounding of the sums in arc
	if s == int(c.end()) || c.arc[s+1] >= until {
		return s
	}
	return s + sort.SearchFloat64s(c.arc[s+1:], until)
}

func (c *rowScan) room(i, s int) float64 {
	c.balls.limits.Work++
	return c.balls.radius[i] - vec.Dist(c.balls.centre[i], c.balls.points.At(s))
}

// couple moves the discrete front.
func (c *rowScan) couple(old band) band {
	b := band{first: len(c.front), last: -1}
	behind := false // the point before is coupled with this vertex or the one before
	for s := old.first; s < len(c.front) && (s <= old.last || behind); s++ {
		above := s <= old.last && c.front[s] == 0
		c.front[s] = never
		if above || behind {
			if room := c.room(1, s); room >= 0 {
				end := c.within(s, room)
				clear(c.front[s : end+1])
				b.first, b.last, s, above = min(b.first, s), end, end, true
			}
		}
		behind = above
	}
	return b
}

// match moves the continuous front.
func (c *rowScan) match(old band) band {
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
			end = c.within(s, min(c.room(0, s), c.room(1, s)))
		}
		if end > s {
			clear(c.front[s:end]) // these edges lie inside both balls
			b.first, s = min(b.first, s), end-1
		} else {
			lo, hi := c.balls.onEdge(1, int32(s), int32(s+1))
			c.front[s] = exit(lo, hi, from, side)
			lo, hi = c.balls.onSegment(0, int32(s+1))
			side = exit(lo, hi, side, from)
		}
		if c.front[s] != never {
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
