package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/contact"

// lonely is the recurrence of the discrete subset, in which a vertex without a point has to go.
type lonely struct {
	*selection
	anchors *anchors
	reached int // the last vertex that was looked at
}

func (c *lonely) choose() Verdict {
	c.kept = c.kept[:0]
	for i, f := range c.fates {
		c.anchors.balls.placeTo(i)
		if c.reached = i; f != drop && c.anchors.anchored(i) {
			c.kept = append(c.kept, int32(i))
		} else if f == keep || i-len(c.kept) >= c.outliers {
			return No
		}
	}
	return Yes
}

// explain takes the vertices that the probe has lost so far. A match keeps the last, or else one of the others.
func (c *lonely) explain(other recurrence, _ func() bool, clause *contact.Clause) {
	probe, last := other.(*lonely).anchors, other.(*lonely).reached
	for i := last; i >= 0; i-- {
		if c.fates[i] != drop && !probe.anchored(i) {
			c.anchors.explainVertex(i, clause)
		}
		if c.fates[last] == keep {
			return
		}
	}
}
