package cpsm

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
)

// Variant is one of the paper's eight versions, with or without outliers.
type Variant struct {
	Discrete, AllPoints bool
	// Outliers is how many vertices may be dropped, which must be fewer than there are.
	Outliers int
	// Rows is set if points are unique. It returns how many rows of the input a point stands for, and so
	// how often a path may visit it.
	Rows func(point int32) int
}

// New returns the variant's exact check. The continuous ones need two vertices.
func (v Variant) New(vertices int, tree *spatial.Tree, limits *Limits) Check {
	if v.Discrete && v.Rows == nil {
		return newDiscrete(vertices, tree, v.AllPoints, v.Outliers, limits)
	}
	var whole Check
	switch {
	case v.Discrete:
		whole = newUniqueDiscrete(vertices, tree, v, limits)
	case v.Rows != nil:
		whole = newUniqueContinuous(vertices, tree, v, limits)
	case v.AllPoints:
		whole = NewExact(vertices, tree, limits)
	default:
		whole = NewContinuous(vertices, tree, limits)
	}
	if v.Outliers == 0 {
		return whole
	}
	c := newTolerant(whole, newBalls(vertices, tree.Points, limits), v.Outliers)
	discrete := &lonely{selection: &c.selection, anchors: newAnchors(c.balls, tree)}
	if c.recurrence = discrete; !v.Discrete {
		c.recurrence = newShortcuts(&c.selection, discrete.anchors)
	}
	switch {
	case v.Discrete:
	case v.AllPoints:
		c.owners = newCover(tree.Points.Len())
	case v.Rows == nil:
		c.passes = func() bool { return discrete.choose() == Yes }
	}
	return c
}

// Dropped returns the vertices that the last Yes of a check did without, in rising order.
func Dropped(check Check) []int32 {
	if c, drops := check.(interface{ dropped() []int32 }); drops {
		return c.dropped()
	}
	return nil
}

// Demand narrows the choice of outliers: the vertices from First to before End are kept, but for those in Lost,
// which are dropped. The zero value demands nothing.
type Demand struct {
	First, End int
	Lost       []int
}

// Impose lets a check say No where only the matches that meet a demand are ruled out, until the next is imposed.
func Impose(check Check, d Demand) {
	switch c := check.(type) {
	case *discrete:
		c.demand = d
	case *tolerant:
		clear(c.fates)
		for i := d.First; i < d.End; i++ {
			c.fates[i] = keep
		}
		for _, i := range d.Lost {
			c.fates[i] = drop
		}
	}
}

func (d *Demand) keeps(i int) bool { return d.First <= i && i < d.End && !slices.Contains(d.Lost, i) }
