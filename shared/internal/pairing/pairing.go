// Package pairing bounds a tiny discrete instance by branching on which vertex goes with which point.
//
// Least squares, or for translations a smallest ball, bound a set of such pairs over the whole family at
// once. So the cost does not grow with how flat the minimum is, and hardly with the number of parameters,
// as that of cells does.
package pairing

import (
	"cmp"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// With up to few vertices and points, and from leastFreedoms parameters on, pairs are quicker than cells.
	few, leastFreedoms = 16, 6
	// mostWork, in the unit of cpsm.Limits, is about one slice of a worker. A tree cannot be handed back.
	mostWork = 30_000_000
)

// Suits reports that an instance is one for Bound.
func Suits(in *search.Instance) bool {
	small := max(in.Space.Curve.Len(), in.Region.Len()) <= few
	return in.Version.Discrete && !in.Version.TwoCurves && (suitsShifts(in) || small && in.Space.Rotates && in.Space.Freedoms() >= leastFreedoms)
}

// tree is a depth-first search over sets of pairs, in one chart.
type tree struct {
	thread     *search.Thread
	worthwhile func() float64
	until      int64
	squares    *contact.Squares
	chart      int
	pairs      []contact.Contact
	drops      drops
	fit        transform.Sample
}

// drops are the vertices that a branch takes for outliers.
type drops struct {
	set  uint32 // a bit for each; there are few
	left int
}

func (d *drops) has(vertex int) bool { return d.set>>vertex&1 == 1 }

// bound returns that of the matches which drop another vertex too.
func (d *drops) bound(vertex int, bound func() float64) float64 {
	if d.left == 0 || vertex < 0 {
		return search.Unbounded
	}
	before := *d
	defer func() { *d = before }()
	d.set, d.left = d.set|1<<vertex, d.left-1
	return bound()
}

// Bound returns a lower bound, which is mostly the thread's goal. On the way it improves the best
// placement, from each fit that is within the distance that worthwhile gives.
func Bound(t *search.Thread, worthwhile func() float64) (bound float64) {
	var walk func() float64
	if space := t.In.Space; space.Rotates {
		walk = (&tree{
			thread: t, worthwhile: worthwhile, until: t.Limits.Work + mostWork,
			squares: contact.NewSquares(space, t.In.Centred()), fit: space.NewSample(), drops: drops{left: t.In.Version.Outliers},
		}).walk
	} else {
		walk = newShifts(t, worthwhile).walk
	}
	// A set that fell short of one goal may meet that of a placement which was found after it.
	for goal := search.Unbounded; bound < t.Goal() && t.Goal() < goal; {
		goal = t.Goal()
		bound = max(bound, walk()-t.In.Margin)
	}
	return min(bound, t.Goal())
}

// walk returns the bound of all sets of pairs.
func (b *tree) walk() float64 {
	space, least := b.thread.In.Space, search.Unbounded
	for _, b.chart = range []int{0, transform.Mirrored} {
		if space.HasChart(b.chart) {
			least = min(least, b.bound())
		}
	}
	return least
}

// branch assumes each of some pairs in turn. Every match has one of them or drops their vertex, if they are
// those of one, so the least bound holds.
func (b *tree) branch(choices []contact.Contact, vertex int) float64 {
	least := search.Unbounded
	for _, c := range choices {
		b.pairs = append(b.pairs, c)
		least = min(least, b.bound())
		b.pairs = b.pairs[:len(b.pairs)-1]
	}
	return min(least, b.drops.bound(vertex, b.bound))
}

// bound returns a distance that no match with the assumed pairs and drops is below, but for rounding.
func (b *tree) bound() float64 {
	if len(b.pairs) == 0 {
		choices, vertex, _ := b.neediest(b.thread.In.Space.Identity())
		return b.branch(choices, vertex)
	}
	for t := b.thread; t.Limits.Work < b.until && !t.Stopped() && t.Goal() > 0; {
		goal := t.Goal()
		eps := goal + 2*t.In.Margin
		exceeds, work := b.squares.Exceeds(b.pairs, b.chart, eps)
		if t.Limits.Work += work; exceeds {
			return eps
		}
		lower := b.squares.Fit(b.pairs, b.chart, &b.fit)
		if t.Improve(b.fit, b.worthwhile()); t.Goal() < goal {
			continue
		}
		// Where the fit suits all that has no pair yet, further pairs are the last resort.
		choices, vertex, need := b.neediest(b.fit)
		switch stuck := work == 0; {
		case choices != nil && len(b.pairs) < contact.MaxPairs && (stuck || need > eps):
			return max(lower, b.branch(choices, vertex))
		case stuck:
			return lower
		}
	}
	return 0
}

// neediest takes the vertex, or for all points the point, that has no pair and is the farthest from having
// one at a sample. It returns all its pairs, nearest first, the vertex or else -1, and the distance of the first.
func (b *tree) neediest(x transform.Sample) (choices []contact.Contact, vertex int, need float64) {
	b.thread.Pose.Place(x)
	curve, points := b.thread.Pose.Vertices(), b.thread.In.Centred()
	distance := func(c contact.Contact) float64 { return vec.Dist(curve.At(int(c.I)), points.At(int(c.S))) }
	consider := func(own, count int, pair func(k int) contact.Contact) {
		nearest := math.Inf(1)
		for k := range count {
			if nearest = min(nearest, distance(pair(k))); slices.Contains(b.pairs, pair(k)) {
				return
			}
		}
		if choices == nil || nearest > need {
			choices, vertex, need = choices[:0], own, nearest
			for k := range count {
				choices = append(choices, pair(k))
			}
		}
	}
	for i := range curve.Len() {
		if !b.drops.has(i) {
			consider(i, points.Len(), func(s int) contact.Contact { return contact.Pair(i, int32(s)) })
		}
	}
	for s := 0; b.thread.In.Version.AllPoints && s < points.Len(); s++ {
		consider(-1, curve.Len(), func(i int) contact.Contact { return contact.Pair(i, int32(s)) })
	}
	slices.SortStableFunc(choices, func(a, b contact.Contact) int { return cmp.Compare(distance(a), distance(b)) })
	return choices, vertex, need
}
