package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/corner"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Work, in the unit of cpsm.Limits: of placing a vertex beside its witness, and of the value of a turn.
const workWitness, workTurn = 2, 4

// These decide the time alone.
const (
	// dropBranch is what a branch that drops a vertex is taken to cost, beside one that assumes a turn.
	dropBranch = 0.75
	// A corner without a turn counts as failing by hopeless times the level.
	hopeless = 100
)

// corners is what a refuter needs to branch on corners, for the continuous metric with outliers.
//
// A clause of contacts there has all the ways to save any one of the vertices that fail, and its branches overlap. Those
// of a corner are few, and each takes from the vertices that may be dropped or adds a convex condition.
type corners struct {
	thread  *search.Thread
	finder  *corner.Finder
	fates   fates
	assumed []assumedTurn
	witness []int32 // the point that each vertex was last found nearest to
}

type assumedTurn struct {
	*corner.Turn
	owner blame
}

// newCorners returns nil for an instance that has no use for them. Without a rotation, splitting is the cheaper.
func newCorners(t *search.Thread) *corners {
	v, curve := t.In.Version, t.In.Space.Curve
	if v.Outliers == 0 || v.Discrete || v.TwoCurves || !v.Family.Rotates {
		return nil
	}
	n := curve.Len()
	return &corners{thread: t, finder: corner.NewFinder(n, t.In.Tree(), &t.Limits), fates: fates{of: make([]fate, n)}, witness: make([]int32, n)}
}

// worstAssumed returns the assumed turn with the largest value at a pose, if any has one above least.
func (c *corners) worstAssumed(pose *transform.Pose, least float64) (worst assumedTurn, value float64) {
	c.thread.Limits.Work += workTurn * int64(len(c.assumed))
	value = least
	for _, t := range c.assumed {
		vertex, _ := pose.At(t.Vertex)
		if v := t.Value(vec.Solid(vertex)); v > value {
			worst, value = t, v
		}
	}
	return worst, value
}

// failing returns a vertex whose turns all exceed a level at a pose, if no more are dropped; or None. It prefers one
// that fails grossly and has few branches.
func (c *corners) failing(pose *transform.Pose, level float64) (worst int) {
	worst = corner.None
	most, points := 0.0, c.thread.In.Centred()
	for i := range c.fates.of {
		vertex, _ := pose.At(i)
		c.thread.Limits.Work += workWitness
		excess := vec.Dist(vertex, points.At(int(c.witness[i]))) - level // no turn at the witness fails by more
		if c.fates.of[i].dropped || excess <= most {
			continue
		}
		vertices, _ := c.fates.around(i)
		branches := 0.0
		for _, j := range vertices {
			if open, _ := c.fates.open(j); open {
				branches += dropBranch
			}
		}
		if excess <= most*(1+branches)*(1+branches) {
			continue
		}
		turns, known := c.finder.Turns(vertices[0], i, vertices[2])
		if branches += float64(len(turns)); !known {
			continue
		}
		if branches == 0 {
			return i
		}
		if score := (min(c.least(turns, vec.Solid(vertex)), hopeless*level) - level) / (branches * branches); score > most {
			worst, most = i, score
		}
	}
	return worst
}

// least returns the least value of some turns of one vertex, and makes that turn's point the witness.
func (c *corners) least(turns []corner.Turn, vertex vec.XYZ) float64 {
	c.thread.Limits.Work += workTurn * int64(len(turns))
	least := math.Inf(1)
	for k := range turns {
		if value := turns[k].Value(vertex); value < least {
			least, c.witness[turns[k].Vertex] = value, turns[k].Point
		}
	}
	return least
}

// refuteCorner branches on a corner whose turns are known: it stays and has one of those, or one of its three
// vertices is the first to be dropped. Those are all the cases only for what is assumed of the vertices about it,
// so that shares the blame. As in refuteEach, a branch that is refuted without its own assumption settles them all.
func (f *refuter) refuteCorner(i int) (all blame, isRefuted bool) {
	c, own := f.corners, blame(1)<<f.depth
	vertices, all := c.fates.around(i)
	open := make([]int, 0, len(vertices))
	for _, j := range [3]int{i, vertices[0], vertices[2]} {
		isOpen, why := c.fates.open(j)
		if all |= why; isOpen {
			c.fates.of[j], open = fate{kept: true, owner: own}, append(open, j)
		}
	}
	defer func() {
		for _, j := range open {
			c.fates.release(j)
		}
	}()
	turns, _ := c.finder.Turns(vertices[0], i, vertices[2])
	for k := range turns {
		c.assumed = append(c.assumed, assumedTurn{&turns[k], own})
		blamed, refuted := f.descend()
		if c.assumed = c.assumed[:len(c.assumed)-1]; !refuted || blamed&own == 0 {
			return blamed, refuted
		}
		all |= blamed &^ own
	}
	for k := len(open) - 1; k >= 0; k-- {
		c.fates.drop(open[k], own)
		blamed, refuted := f.descend()
		if c.fates.release(open[k]); !refuted || blamed&own == 0 {
			return blamed, refuted
		}
		all |= blamed &^ own
	}
	return all, true
}
