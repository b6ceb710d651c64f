package spatial

import (
	"math/bits"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Group is the number of points of a list that one mask covers.
const Group = 64

// Shell holds the positions whose distance from a centre is in a range.
type Shell struct {
	Centre         vec.XYZ
	inner2, outer2 float64
}

// NewShell returns a shell. With an inner radius of 0 or less it is a ball.
func NewShell(centre vec.XYZ, inner, outer float64) Shell {
	if inner < 0 {
		inner = 0
	}
	return Shell{centre, inner * inner, outer * outer}
}

// List is a copy of some points in up to three dimensions, laid out for vector scans.
type List struct {
	columns []float64
	stride  int
	size    int
	found   []int32
}

// Len returns the number of points.
func (l *List) Len() int { return l.size }

// At returns a point.
func (l *List) At(i int) vec.XYZ {
	return vec.XYZ{X: l.columns[i], Y: l.columns[l.stride+i], Z: l.columns[2*l.stride+i]}
}

// reset empties the list and makes room.
func (l *List) reset(room int) {
	if l.size = 0; room+scanPadding > l.stride {
		l.stride = 2*room + scanPadding
		l.columns = make([]float64, 3*l.stride)
	}
}

func (l *List) add(p vec.XYZ) {
	l.columns[l.size], l.columns[l.stride+l.size], l.columns[2*l.stride+l.size] = p.X, p.Y, p.Z
	l.size++
}

// Gather makes the list the points of a tree within r of q, and reports whether they are at most limit.
// If not, it is empty.
func (l *List) Gather(t *Tree, q []float64, r float64, limit int) bool {
	if l.found = t.Ball(l.found[:0], q, r, limit); len(l.found) > limit {
		l.size = 0
		return false
	}
	l.reset(len(l.found))
	for _, s := range l.found {
		l.add(vec.Solid(t.Points.At(int(s))))
	}
	return true
}

// Select makes the list the points of another that are in a shell.
func (l *List) Select(other *List, s *Shell) {
	l.reset(other.size)
	for from := 0; from < other.size; from += Group {
		for mask := other.In(from, s); mask != 0; mask &= mask - 1 {
			l.add(other.At(from + bits.TrailingZeros64(mask)))
		}
	}
}

// In returns one bit for each of a group of points, from the given one: whether it is in the shell.
func (l *List) In(from int, s *Shell) uint64 { return l.scanShell(from, min(Group, l.size-from), s) }
