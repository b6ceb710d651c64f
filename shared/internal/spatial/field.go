package spatial

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// firstLooks are left to the tree, so that a search which ends at once pays for no grid.
const firstLooks = 4096

// Field tells how far a position is from the points without walking the tree, in two or three
// dimensions. It belongs to one goroutine, but what it learns serves all fields of its tree.
type Field struct {
	tree     *Tree
	pyramid  *pyramid
	inverse  float64 // of the least radius that suits the finest grid; 0 without a pyramid
	grids    [maxGrids]*grid
	learning func()
	looks    int
	asked    int // in vain
}

// NewField returns a field of the tree's points. It calls learning for each query to the tree.
func (t *Tree) NewField(learning func()) *Field { return &Field{tree: t, learning: learning} }

// open fetches the pyramid, which most small searches never need.
func (f *Field) open() {
	if f.pyramid = f.tree.pyramid(); f.pyramid != nil {
		f.inverse = 1 / (fewestSides * f.pyramid.finest)
	}
}

// levelOf returns the grid for a radius of the given size, which is the float's exponent.
func levelOf(size float64) int { return max(0, min(maxGrids-1, int(math.Float64bits(size)>>52)-1023)) }

// ask reports whether a grid is in use. If not, it brings the next one nearer to that.
func (f *Field) ask(level int) bool {
	p := f.pyramid
	open := p.open.Load()
	if level >= int(open) {
		return true
	}
	if f.asked++; f.asked%askedTogether == 0 && p.asked[open-1].Add(askedTogether) > int64(p.sizes[open-1]) {
		p.open.CompareAndSwap(open, open-1)
	}
	return false
}

func (f *Field) grid(level int) *grid {
	if f.grids[level] == nil {
		f.grids[level] = f.pyramid.grids[level]()
	}
	return f.grids[level]
}

// openGrid returns the grid in use that best suits a radius.
func (f *Field) openGrid(r float64) *grid {
	if f.pyramid == nil {
		f.open()
	}
	return f.grid(max(levelOf(r*f.inverse), int(f.pyramid.open.Load())))
}

// Sides returns the side of the smallest voxels that are in use, and that will ever be. The points must spread.
func (f *Field) Sides() (now, least float64) {
	now = f.openGrid(0).side
	return now, f.pyramid.finest
}

// Sight is what a field knows about a ball.
type Sight int8

// The sights.
const (
	Unseen Sight = iota
	Empty        // proven
	Likely       // it holds a point, or would if it were larger by about the blur
)

// Look tells what the grids know about the ball of radius r about q. The blur is the error in the
// radius that the caller can afford.
func (f *Field) Look(q vec.XYZ, r, blur float64) Sight {
	if f.looks++; f.looks == firstLooks {
		f.open()
	}
	size := r * f.inverse
	if !(size >= 1.0/fewestSides && size < 1<<maxGrids) {
		return Unseen
	}
	level := levelOf(size)
	if !f.ask(level) {
		return Unseen
	}
	g := f.grid(level)
	r *= g.inverse
	v, offset := g.locate(q, f.learning)
	switch room := r*r - v.least(offset); {
	case room < 0:
		return Empty
	case blur >= g.side && (size >= 1 || room > 1):
		return Likely
	}
	return Unseen
}

// Pull estimates the way from q to the nearest point, and its squared length. It is blurred by a
// fraction of r, and means nothing where no point is within two or three times r. The points must spread.
func (f *Field) Pull(q vec.XYZ, r float64) (way vec.XYZ, length2 float64) {
	g := f.openGrid(r)
	f.ask(levelOf(r * f.inverse))
	v, offset := g.locate(q, f.learning)
	// Half the gradient of a squared distance leads away from the point. Between two points that is
	// too short, and near one the bound is.
	way = offset.Add(v.slopes().Times(0.5)).Times(-g.side)
	return way, max(way.Square(), v.least(offset)*g.side*g.side)
}
