package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// pushRoots pushes cells that hold every transformation with a distance of at most eps.
func (r *runner) pushRoots(eps float64) {
	for _, root := range r.in.Space.Cover() {
		c := cell{Cell: root}
		switch {
		case !r.in.Space.Translates:
		case r.in.Anchor >= 0:
			c.cluster = r.in.Tree().Root()
			r.aroundCluster(&c, eps)
		default:
			// The reference is in the hull of the curve, which is within eps of the points' box.
			r.aroundBox(&c, r.in.Lo, r.in.Hi, eps)
		}
		r.stack.push(&c)
	}
}

func (r *runner) aroundBox(c *cell, lo, hi []float64, eps float64) {
	for d := range lo {
		c.X[d], c.Half[d] = (lo[d]+hi[d])/2, (hi[d]-lo[d])/2+eps
	}
}

func (r *runner) aroundCluster(c *cell, eps float64) {
	lo, hi := r.in.Tree().Box(c.cluster, r.scratch)
	r.aroundBox(c, lo, hi, eps)
}

// split pushes the halves of the current cell, across the parameter that moves the curve most.
//
// Translations follow the index while its clusters are wide, which skips the empty space between
// the points. Clusters overlap by eps, so narrow ones are split as plain boxes.
func (r *runner) split(eps float64) {
	c := &r.cell
	widest, most := 0, -1.0
	for k, half := range c.Half {
		if move := half * r.in.Space.Lever(c.Sample, k); move > most {
			widest, most = k, move
		}
	}
	if c.cluster.ID != 0 && widest < r.in.Points.Dim {
		if c.cluster.To-c.cluster.From > 1 && most > 3*eps {
			left, right := c.cluster.Children()
			for _, c.cluster = range [2]spatial.Node{right, left} {
				r.aroundCluster(c, eps)
				r.stack.push(c)
			}
			return
		}
		c.cluster = spatial.Node{}
	}
	c.Half[widest] /= 2
	centre := c.X[widest]
	c.X[widest] = centre + c.Half[widest]
	r.stack.push(c)
	c.X[widest] = centre - c.Half[widest]
	r.stack.push(c)
}
