package freespace

import (
	"math"
	"sort"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// lengthRounding of a difference of positions is 8 to 16 units in its last place. Its distance from a position on a
// chord is off by fewer.
const lengthRounding = 0x1p-49

// A stretch is not split within 1/outerShare of either end, which keeps the depth logarithmic.
const outerShare = 8

// A stretch of up to fewEdges is looked at when it is needed, which most never are.
const fewEdges = 16

// Shape is a curve with its hierarchy of stretches. It is safe for concurrent use.
type Shape struct {
	curve     geometry.Points
	vertices  int
	arc       []float64 // the length up to each vertex
	stretches []stretch // those with more than a few edges
	root      node
	lo, hi    vec.XYZ // the box, in the first three dimensions
}

// node is the number of a stretch that a shape keeps, or one of the two kinds that it does not.
type node int32

const (
	edge node = -1 - iota
	brief
)

// stretch is a part of a curve. It is tied to its chord by length: a position that is a third of the way along the
// one goes with that on the other.
type stretch struct {
	stray         float64 // no position is farther from its own on the chord
	step          float64 // half the longest edge, so no position is farther from a vertex
	split         int32   // the vertex between its two parts
	before, after node
}

// NewShape prepares a curve, whose coordinates it keeps using.
func NewShape(curve geometry.Points) *Shape {
	s := new(Shape)
	s.Set(curve)
	return s
}

// AnyShape stands for all curves of a size, as the first of two and not as a ring. Its motion need not be affine, since no edge is left out.
func AnyShape(vertices, dim int) *Shape {
	return &Shape{curve: geometry.Points{Dim: dim, Coords: make([]float64, vertices*dim)}, vertices: vertices, root: edge}
}

// Set prepares a curve in the memory of the one before.
func (s *Shape) Set(curve geometry.Points) {
	s.curve, s.vertices = curve, curve.Len()
	s.arc, s.stretches = sized(s.arc, s.vertices), sized(s.stretches, 2*s.vertices/fewEdges)[:0]
	before := s.solid(0)
	lo, hi, arc := before, before, 0.0
	for i := range s.arc {
		at := s.solid(i)
		if curve.Dim <= 3 {
			arc += at.Sub(before).Norm()
		} else if i > 0 {
			arc += vec.Dist(curve.At(i-1), curve.At(i))
		}
		lo = vec.XYZ{X: smaller(at.X, lo.X), Y: smaller(at.Y, lo.Y), Z: smaller(at.Z, lo.Z)}
		hi = vec.XYZ{X: larger(at.X, hi.X), Y: larger(at.Y, hi.Y), Z: larger(at.Z, hi.Z)}
		s.arc[i], before = arc, at
	}
	s.lo, s.hi, s.root = lo, hi, s.divide(0, s.vertices-1)
}

// Curve returns the vertices.
func (s *Shape) Curve() geometry.Points { return s.curve }

func (s *Shape) solid(i int) vec.XYZ { return vec.Solid(s.curve.At(i)) }

func kindOf(edges int) node {
	if edges > 1 {
		return brief
	}
	return edge
}

// divide splits the stretch from a to b where it strays most, as Douglas and Peucker do, and its parts likewise.
func (s *Shape) divide(a, b int) node {
	if b-a <= fewEdges {
		return kindOf(b - a)
	}
	at, stray := s.farthest(a, b)
	before, after := s.divide(a, at), s.divide(at, b)
	s.stretches = append(s.stretches, stretch{stray, larger(s.step(before, a, at), s.step(after, at, b)), int32(at), before, after})
	return node(len(s.stretches) - 1)
}

// parts returns the vertex that splits the stretch from a to b, and what is on either side.
func (s *Shape) parts(n node, a, b int) (split int, before, after node) {
	if n >= 0 {
		whole := &s.stretches[n]
		return int(whole.split), whole.before, whole.after
	}
	split, _ = s.farthestOf(a, b, a+1, b)
	return split, kindOf(split - a), kindOf(b - split)
}

func (s *Shape) stray(n node, a, b int) float64 {
	switch n {
	case edge:
		return 0
	case brief:
		_, stray := s.farthest(a, b)
		return stray
	}
	return s.stretches[n].stray
}

// step takes the length of an edge from a difference of sums, which is off by a unit in their last place.
func (s *Shape) step(n node, a, b int) float64 {
	if n >= 0 {
		return s.stretches[n].step
	}
	longest := 0.0
	for k := a; k < b; k++ {
		longest = larger(longest, s.arc[k+1]-s.arc[k])
	}
	return longest/2 + lengthRounding*s.arc[b]
}

// farthest returns where to split a stretch, and its stray. Both an edge and its part of the chord are straight, so the
// vertices stray most.
func (s *Shape) farthest(a, b int) (split int, stray float64) {
	outer := 0
	if b-a > fewEdges {
		outer = (b - a) / outerShare
	}
	split, stray = s.farthestOf(a, b, a+outer+1, b-outer)
	if outer > 0 {
		_, before := s.farthestOf(a, b, a+1, a+outer+1)
		_, after := s.farthestOf(a, b, b-outer, b)
		stray = larger(stray, larger(before, after))
	}
	return split, math.Sqrt(stray)*(1+lengthRounding) + lengthRounding*vec.Dist(s.curve.At(a), s.curve.At(b))
}

// farthestOf looks at the vertices from first to before end, and returns a squared distance.
func (s *Shape) farthestOf(a, b, first, end int) (at int, most float64) {
	at = (first + end) / 2
	from, inverse := s.arc[a], 0.0
	if length := s.arc[b] - from; length > tiny {
		inverse = 1 / length
	}
	if c := s.curve.Coords; s.curve.Dim == 2 {
		x, y := c[2*a], c[2*a+1]
		dx, dy := (c[2*b]-x)*inverse, (c[2*b+1]-y)*inverse
		for k, arc := range s.arc[first:end] {
			k += first
			v, u := c[2*k+1]-y-(arc-from)*dy, c[2*k]-x-(arc-from)*dx
			if dist2 := u*u + v*v; dist2 > most {
				at, most = k, dist2
			}
		}
		return at, most
	}
	start, finish := s.curve.At(a), s.curve.At(b)
	for k := first; k < end; k++ {
		if dist2 := vec.Dist2At(s.curve.At(k), start, finish, (s.arc[k]-from)*inverse); dist2 > most {
			at, most = k, dist2
		}
	}
	return at, most
}

// ByCount returns the vertex that has a share of the edges before it.
func (s *Shape) ByCount(share float64) int { return int(math.Round(share * float64(s.vertices-1))) }

// ByLength returns the first vertex that has a share of the length before it.
func (s *Shape) ByLength(share float64) int {
	return sort.SearchFloat64s(s.arc, min(share, 1)*s.arc[s.vertices-1])
}
