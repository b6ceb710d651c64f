package adaptive

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// cell is a box of parameters. While it has a cluster, its translations are those that put the
// anchor near a point of that cluster.
type cell struct {
	transform.Cell
	cluster spatial.Node // ID is 0 for none
}

// header is the number of values before the centre and the half widths in an encoded cell.
const header = 4

// stack holds encoded cells back to back.
type stack struct {
	values []float64
	stride int
}

func (s *stack) empty() bool { return len(s.values) == 0 }

func (s *stack) push(c *cell) {
	s.values = append(s.values, float64(c.Chart), float64(c.cluster.ID), float64(c.cluster.From), float64(c.cluster.To))
	s.values = append(append(s.values, c.X...), c.Half...)
}

func (s *stack) pop(c *cell) {
	top := s.values[len(s.values)-s.stride:]
	s.values = s.values[:len(s.values)-s.stride]
	c.Chart, c.cluster = int(top[0]), spatial.Node{ID: int(top[1]), From: int(top[2]), To: int(top[3])}
	copy(c.Half, top[header+copy(c.X, top[header:]):])
}

// drain empties the stack into the cells of a part.
func (s *stack) drain() [][]float64 {
	cells := slices.Collect(slices.Chunk(slices.Clone(s.values), s.stride))
	s.values = s.values[:0]
	return cells
}
