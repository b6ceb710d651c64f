package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// roots returns cells that hold every transformation with a distance of at most eps.
func (w *walker) roots(eps float64) (cells []cell) {
	for _, root := range w.in.Space.Cover() {
		c := cell{Cell: root}
		switch {
		case !w.in.Space.Translates:
		case w.dropped != nil:
			for c.first = 1; c.first <= len(w.dropped)+1; c.first++ {
				own := cell{Cell: w.in.Space.NewCell(), cluster: w.in.Tree().Root(), first: c.first}
				w.aroundCluster(&own, eps)
				cells = append(cells, own)
			}
			continue
		case w.in.Anchor >= 0:
			c.cluster = w.in.Tree().Root()
			w.aroundCluster(&c, eps)
		default:
			// The hull of the kept vertices is within eps of the points' box.
			w.aroundBox(&c, w.in.Region.Lo, w.in.Region.Hi, eps+w.in.Stray())
		}
		cells = append(cells, c)
	}
	return cells
}

// pin hands on cells whose transformations matter only for one number of the round: if they bring the first
// landmark of its set near its point.
func pin(cells []transform.Cell, number int, take func(*cell)) {
	for _, c := range cells {
		take(&cell{Cell: c, pin: number + 1})
	}
}

func (w *walker) aroundBox(c *cell, lo, hi []float64, eps float64) {
	for d := range lo {
		c.X[d], c.Half[d] = (lo[d]+hi[d])/2, (hi[d]-lo[d])/2+eps
	}
}

func (w *walker) aroundCluster(c *cell, eps float64) {
	lo, hi := w.in.Tree().Box(c.cluster, w.scratch)
	if w.aroundBox(c, lo, hi, eps); c.first > 0 {
		vec.AddScaled(c.X, -1, w.in.Space.Curve.At(c.first-1))
	}
}

// split pushes the halves of the current cell, across the parameter that moves the curve most.
//
// Translations follow the index while its clusters are wide, which skips the empty space between
// the points. Clusters overlap by eps, so narrow ones are split as plain boxes.
func (w *walker) split(eps float64) {
	c := &w.cell
	widest, most := w.in.Space.Widest(c.Cell)
	if c.cluster.ID != 0 && widest < w.in.Points.Dim {
		if c.cluster.To-c.cluster.From > 1 && most > 3*eps {
			left, right := c.cluster.Children()
			for _, c.cluster = range [2]spatial.Node{right, left} {
				w.aroundCluster(c, eps)
				w.stack.push(c)
			}
			return
		}
		c.cluster = spatial.Node{}
	}
	w.halve(widest)
}

// halve pushes the halves of the current cell across a parameter.
func (w *walker) halve(k int) {
	c := &w.cell
	c.Half[k] /= 2
	centre := c.X[k]
	c.X[k] = centre + c.Half[k]
	w.stack.push(c)
	c.X[k] = centre - c.Half[k]
	w.stack.push(c)
}
