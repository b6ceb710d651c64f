package cpsm

import (
	"math"
	"math/bits"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// discrete is both discrete checks. Points may be reused, so order is no constraint: every vertex
// needs a point in its ball, and for all points every point needs to be in a ball.
type discrete struct {
	balls   *balls
	anchors *anchors
	cover   cover   // empty for a subset
	order   []int32 // of the vertices; one that fails moves forward
	// Up to outliers vertices may be lonely, and are then dropped.
	outliers int
	demand   Demand
	lonely   []int32
	culprits []culprit
}

func newDiscrete(vertices int, tree *spatial.Tree, allPoints bool, outliers int, limits *Limits) *discrete {
	b := newBalls(vertices, tree.Points, limits)
	c := &discrete{balls: b, anchors: newAnchors(b, tree), order: spreadOrder(vertices), outliers: outliers}
	if allPoints {
		c.cover = newCover(tree.Points.Len())
	}
	return c
}

// spreadOrder lists 0..n-1 so that every prefix is spread along the curve.
func spreadOrder(n int) []int32 {
	order := make([]int32, 1, n)
	order[0] = int32(n - 1)
	width := bits.Len(uint(n - 1))
	for k := range uint32(1) << width {
		if i := int(uint64(bits.Reverse32(k)) >> (32 - width)); i < n-1 {
			order = append(order, int32(i))
		}
	}
	return order
}

func (c *discrete) Within(curve Curve, eps float64) Verdict {
	c.balls.begin(curve, eps)
	c.lonely = c.lonely[:0]
	for _, i := range c.demand.Lost {
		c.lonely = append(c.lonely, int32(i))
	}
	for rank, i := range c.order {
		c.balls.place(int(i))
		if !c.anchors.anchored(int(i)) && !slices.Contains(c.demand.Lost, int(i)) {
			copy(c.order[1:rank+1], c.order[:rank])
			if c.order[0], c.lonely = i, append(c.lonely, i); len(c.lonely) > c.outliers || c.demand.keeps(int(i)) {
				return No
			}
		}
	}
	if c.cover.owner == nil {
		return Yes
	}
	return c.cover.covered(len(c.order), c.balls.limits, c.balls.holds)
}

func (c *discrete) Path() (path []int32) {
	for i, owned := range groups(c.cover.owner, len(c.order)) {
		if len(owned) == 0 && !slices.Contains(c.lonely, int32(i)) {
			path = extend(path, c.anchors.witness[i])
		}
		for _, s := range owned {
			path = extend(path, s)
		}
	}
	return path
}

func (c *discrete) Contacts(out []contact.Contact) []contact.Contact {
	for i := range c.order {
		if !slices.Contains(c.lonely, int32(i)) {
			out = append(out, c.anchors.nearestPair(i))
		}
	}
	c.improveCover()
	for s, i := range c.cover.owner {
		out = append(out, contact.Pair(int(i), int32(s)))
	}
	return out
}

func (c *discrete) improveCover() {
	c.cover.improve(len(c.order), func(i int, s int32) float64 { return vec.Dist2(c.balls.centre[i], c.balls.point(s)) })
}

// culprit is a vertex or point that the probe leaves without a partner.
type culprit struct {
	index    int
	partners int     // within reach
	dist2    float64 // to the nearest of them, in the probe
	seen     int     // culprits considered
}

// consider keeps the culprit that makes the fewest branches, and among those the worst.
func (c *culprit) consider(other culprit) bool {
	better := other.partners < c.partners || other.partners == c.partners && other.dist2 > c.dist2
	if c.seen++; better {
		c.index, c.partners, c.dist2 = other.index, other.partners, other.dist2
	}
	return better
}

// enough reports that looking for a better culprit would cost more than its branches.
func (c *culprit) enough() bool { return c.seen >= 2*c.partners }

func (c *discrete) Explain(probe Check, clause *contact.Clause) {
	p := probe.(*discrete)
	if c.outliers > 0 && c.explainOutliers(p, clause) {
		return
	}
	best, isPoint := culprit{index: -1, partners: contact.MaxClause + 1, dist2: math.Inf(1)}, false
	for rank := 0; rank < len(p.order) && c.outliers == 0 && !best.enough(); rank++ {
		i := int(p.order[rank])
		if p.balls.place(i); !p.anchors.anchored(i) {
			best.consider(c.lonelyVertex(p, i, clause))
		}
	}
	// All balls of the probe are placed by now, unless enough was found.
	for s := int32(0); int(s) < len(c.cover.owner) && !best.enough(); s++ {
		if !p.cover.adopt(s, p.cover.owner[s], len(c.order), p.balls.holds) && best.consider(c.lonelyPoint(p, s)) {
			isPoint = true
		}
	}
	switch {
	case best.index < 0:
		clause.Abandon()
	case !isPoint:
		c.anchors.explainVertex(best.index, clause)
	default:
		for i := range c.order {
			if c.balls.holds(i, int32(best.index)) {
				clause.Add(contact.Pair(i, int32(best.index)))
			}
		}
	}
}

func (c *discrete) lonelyVertex(probe *discrete, i int, clause *contact.Clause) culprit {
	lonely := culprit{index: i, dist2: math.Inf(1)}
	for _, s := range c.anchors.candidates(i) {
		if !clause.RulesOut(contact.Pair(i, s)) {
			lonely.partners++
			lonely.dist2 = min(lonely.dist2, vec.Dist2(probe.balls.centre[i], c.balls.point(s)))
		}
	}
	return lonely
}

func (c *discrete) lonelyPoint(probe *discrete, s int32) culprit {
	lonely := culprit{index: int(s), dist2: math.Inf(1)}
	for i := range c.order {
		if c.balls.holds(i, s) {
			lonely.partners++
			lonely.dist2 = min(lonely.dist2, vec.Dist2(probe.balls.centre[i], c.balls.point(s)))
		}
	}
	return lonely
}
