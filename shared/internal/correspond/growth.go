package correspond

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// These decide the time alone. Each is the best of a few values on planted instances.
const (
	// A branch survives after mostSteps corners, unless more than half of them are no landmarks.
	mostSteps = 16
	// With more than mostPoints near a corner, the pairs pin too little.
	mostPoints = 24
	// One seed may have mostBranches. Along a dense track, their number would double with each step.
	mostBranches = 400
	// With more than mostOutliers, a tip has too many ways on. Their lists take up to 2 MB.
	mostOutliers = 16
)

// Work, in the unit of cpsm.Limits.
const (
	workFit       = 25 // and two for each pair
	workDecompose = 90 // in 3D, where only pairs that fit need it
	workCorner    = 40 // with its query to the tree
)

// fate is how a branch ends.
type fate int8

const (
	dies     fate = iota // proven: no match has its pairs and its choice of vertices
	survives             // it may well be a match
	withers              // it is given up, since its corners or its pairs tell too little
)

// growth extends the pairs of a set along the curve, for the continuous metric with outliers.
//
// A corner is a landmark only between known neighbours, so those that hold whatever is dropped are few and wide.
// A growth chooses the neighbours instead. At either end of the run that it has, it tries each vertex that may be
// kept next, and each point that the corner then has near where the pairs so far put it.
type growth struct {
	tree   *spatial.Tree
	effort *effort // the matcher's

	space   *transform.Space
	root    branch
	sprouts sprouts

	mirrored bool
	left     int // the branches that it may still take
	pairs    []transform.Pair
	found    []int32 // the points near the tip of each step so far
}

// branch is what is assumed of the vertices about a set's run.
type branch struct {
	tips         [2]tip
	spare        int // how many more may be dropped
	steps, blind int // the corners so far, and how many of those are no landmarks
}

// grows reports that the sets of a search are worth growing.
func (s *Search) grows() bool { return s.Corners && !s.Family.Shears && s.Outliers <= mostOutliers }

// seek sets the growth for a set, and reports whether that is one to grow from. Too few landmarks pin nothing,
// and only near a match does a whole chain survive.
func (g *growth) seek(s *Search, set landmark.Set) bool {
	if !s.grows() || len(set.Marks) < s.Space.Curve.Dim || len(set.Marks) == maxDepth {
		return false
	}
	var kept []int
	for i := set.First; i < set.End; i++ {
		if !slices.Contains(set.Lost, i) {
			kept = append(kept, i)
		}
	}
	last := len(kept) - 1
	if last < 1 {
		return false
	}
	g.space, g.sprouts = s.Space, sprouts{s, map[tip][]sprout{}}
	between := kept[last] - kept[0] - last // a vertex that is lost beyond the tips is counted when it is passed
	g.root = branch{tips: [2]tip{{kept[0], kept[1]}, {kept[last], kept[last-1]}}, spare: s.Outliers - between}
	return true
}

// fits reports whether some transformation may meet a few pairs. Unlike their distances, that tells a mirror image apart.
func (g *growth) fits(pairs []transform.Pair) bool {
	var f transform.Forecast
	return g.forecast(pairs, false, &f) || g.space.Reflect && g.forecast(pairs, true, &f)
}

func (g *growth) forecast(pairs []transform.Pair, mirrored bool, f *transform.Forecast) bool {
	possible := g.space.Forecast(pairs, mirrored, f)
	if g.effort.work += workFit + 2*int64(len(pairs)); possible && g.space.Curve.Dim == 3 {
		g.effort.work += workDecompose
	}
	return possible
}

// from returns the fate of some pairs that the set has been given.
func (g *growth) from(seed []transform.Pair) fate {
	g.mirrored, g.left, g.pairs = false, mostBranches, append(g.pairs[:0], seed...)
	end := g.refit(g.root)
	if g.mirrored = true; end == dies && g.space.Reflect {
		end = g.refit(g.root)
	}
	return end
}

func (g *growth) refit(b branch) fate {
	var f transform.Forecast
	if !g.forecast(g.pairs, g.mirrored, &f) {
		return dies
	}
	return g.grow(&f, b)
}

// grow tries each way on from one tip, until one does not die.
func (g *growth) grow(f *transform.Forecast, b branch) (end fate) {
	side, centre, radius := g.surest(f, b)
	switch g.left--; {
	case !g.effort.branch(workCorner) || g.left < 0 || 2*b.blind > mostSteps:
		return withers
	case side < 0 || b.steps == mostSteps:
		return survives
	}
	t, from, around := b.tips[side], len(g.found), 0.0
	ways := g.sprouts.of(t)
	ways = ways[:min(len(ways), b.spare+1)]
	for k := range ways {
		around = max(around, ways[k].around)
	}
	if at := centre.Array(); around > 0 {
		g.found = g.tree.Ball(g.found, at[:g.space.Curve.Dim], radius+around, from+mostPoints)
	}
	if len(g.found) > from+mostPoints {
		end = withers
	}
	for drops := 0; drops < len(ways) && end == dies; drops++ {
		next := b
		next.tips[side], next.spare, next.steps = tip{ways[drops].next, t.vertex}, b.spare-drops, b.steps+1
		end = g.follow(f, next, &ways[drops], g.found[from:])
	}
	g.found = g.found[:from]
	return end
}

// surest returns the side whose tip the pairs place best, with its forecast, or -1 if the curve has ended on both.
func (g *growth) surest(f *transform.Forecast, b branch) (side int, centre vec.XYZ, radius float64) {
	side = -1
	for k, t := range b.tips {
		if t.vertex == ended {
			continue
		}
		if to, r := f.At(vec.Solid(g.space.Curve.At(t.vertex))); side < 0 || r < radius {
			side, centre, radius = k, to, r
		}
	}
	return side, centre, radius
}

// follow gives the landmark of a sprout each of some points that it can have.
func (g *growth) follow(f *transform.Forecast, b branch, s *sprout, points []int32) (end fate) {
	if s.around == 0 {
		b.blind++
		return g.grow(f, b)
	}
	for k, pair := 0, s.mark; k < len(points) && end == dies; k++ {
		centre, radius := f.At(pair.From)
		if pair.To = vec.Solid(g.tree.Points.At(int(points[k]))); pair.To.Sub(centre).Norm() <= radius+pair.Radius {
			g.pairs = append(g.pairs, pair)
			end = g.refit(b)
			g.pairs = g.pairs[:len(g.pairs)-1]
		}
	}
	return end
}
