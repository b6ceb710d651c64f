package sieve

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// maxFreedoms is that of an affine map in 3D.
const maxFreedoms = 12

// node is the cells that share one box of the parameters after the translation.
type node struct {
	chart   int
	x, half [maxFreedoms]float64 // those of the translation are unused
	tiling  *tiling
	// region holds the translations that the node answers for. Those that are not in the list were dropped.
	region tile
	list   []uint32 // the codes of tiles of one depth
	depth  [3]uint8
}

// cell sets c to the node's cell with the translations of a tile, and returns it.
func (n *node) cell(t tile, c *transform.Cell) transform.Cell {
	c.Chart = n.chart
	copy(c.X, n.x[:])
	copy(c.Half, n.half[:])
	n.tiling.box(t, c)
	return *c
}

// double replaces each tile of the list by its halves along an axis, unless the codes have no bit left for that.
func (n *node) double(axis int) bool {
	if n.depth[axis] == n.tiling.bits[axis] {
		return false
	}
	n.depth[axis]++
	size, bit := len(n.list), n.tiling.bit(n.depth, axis)
	list := slices.Grow(n.list, size)[:2*size]
	for i := size - 1; i >= 0; i-- {
		list[2*i], list[2*i+1] = list[i], list[i]|bit
	}
	n.list = list
	return true
}

func (s *Sieve) copyOf(n *node) *node {
	if len(s.spare) == 0 {
		s.spare = append(s.spare, new(node))
	}
	other := s.spare[len(s.spare)-1]
	s.spare = s.spare[:len(s.spare)-1]
	*other, other.list = *n, other.list[:0]
	other.list = append(other.list, n.list...)
	return other
}

// splitBox pushes the halves of a node across a parameter that is not the translation's.
func (s *Sieve) splitBox(n *node, k int) {
	n.half[k] /= 2
	other := s.copyOf(n)
	n.x[k], other.x[k] = n.x[k]+n.half[k], n.x[k]-n.half[k]
	s.nodes = append(s.nodes, n, other)
}

// splitList pushes the halves of a node's region, each with its part of the list. That has several tiles.
func (s *Sieve) splitList(n *node) {
	axis := n.tiling.longest(n.region.depth, n.depth)
	n.region.depth[axis]++
	bit, other := n.tiling.bit(n.region.depth, axis), s.copyOf(n)
	other.region.code |= bit
	n.list = slices.DeleteFunc(n.list, func(code uint32) bool { return code&bit != 0 })
	other.list = slices.DeleteFunc(other.list, func(code uint32) bool { return code&bit == 0 })
	for _, half := range [2]*node{other, n} {
		if len(half.list) > 0 {
			s.nodes = append(s.nodes, half)
		} else {
			s.spare = append(s.spare, half)
		}
	}
}
