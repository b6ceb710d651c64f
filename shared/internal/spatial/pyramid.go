package spatial

import (
	"math"
	"sync"
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// The finest grid has this many voxels for each point, and at most maxVoxels, which take 64 MB.
	voxelsPerPoint = 1000
	maxVoxels      = 1 << 23
	// maxGrids doublings lead from the finest side to one that is longer than any box of maxVoxels.
	maxGrids = 24
	// A grid of fewVoxels is used from the start: it takes a few milliseconds to learn. A larger one
	// comes into use when the tree has had to answer as many queries as it has voxels. Learning those
	// near the points then costs about as much as the queries have so far.
	fewVoxels = 1 << 15
	// askedTogether queries are reported at once, so that threads do not fight over the count.
	askedTogether = 256
)

// pyramid is a tree's grids, each with twice the side of the one before. They are made on first use.
type pyramid struct {
	finest float64
	sizes  [maxGrids]int
	open   atomic.Int32 // the finest level that is in use
	asked  [maxGrids]atomic.Int64
	grids  [maxGrids]func() *grid
}

func (t *Tree) newPyramid() *pyramid {
	lo, hi := t.box(1)
	if len(lo) < 2 || len(lo) > 3 || vec.Dist(lo, hi) == 0 {
		return nil
	}
	p := &pyramid{finest: vec.Dist(lo, hi)}
	const shrink = 0.95 // leaves at most a seventh of the voxels unused
	for wanted := min(maxVoxels, voxelsPerPoint*len(t.Rows)); gridSize(t, p.finest*shrink) <= wanted; {
		p.finest *= shrink
	}
	for level := range p.grids {
		side := math.Ldexp(p.finest, level)
		if gridSize(t, side) > fewVoxels {
			p.open.Store(int32(level + 1))
		}
		p.sizes[level], p.grids[level] = gridSize(t, side), sync.OnceValue(func() *grid { return newGrid(t, side) })
	}
	return p
}
