package adaptive

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// cell is a box of parameters, and what else is known about the transformations that it stands for.
type cell struct {
	transform.Cell
	// While the cluster's ID is not 0, the translations are those that put the anchor near one of its points.
	cluster spatial.Node
	// With outliers any vertex may go. If not 0, first is one more than the first that is kept, which is then the anchor.
	first int
	// If not 0, pin is one more than the number of the round that the cell came from.
	pin int
	// coarse marks a cell for the sieve.
	coarse bool
}

// header is the number of values before the centre and the half widths in an encoded cell.
const header = 7

func (c *cell) encode(out []float64) []float64 {
	coarse := 0.0
	if c.coarse {
		coarse = 1
	}
	out = append(out, float64(c.Chart), float64(c.cluster.ID), float64(c.cluster.From), float64(c.cluster.To), float64(c.pin), coarse, float64(c.first))
	return append(append(out, c.X...), c.Half...)
}

func (c *cell) decode(in []float64) {
	c.Chart, c.cluster = int(in[0]), spatial.Node{ID: int(in[1]), From: int(in[2]), To: int(in[3])}
	c.pin, c.coarse, c.first = int(in[4]), in[5] == 1, int(in[6])
	copy(c.Half, in[header+copy(c.X, in[header:]):])
}

// stack holds encoded cells back to back.
type stack struct {
	values []float64
	stride int
}

func (s *stack) empty() bool { return len(s.values) == 0 }

func (s *stack) push(c *cell) { s.values = c.encode(s.values) }

func (s *stack) replace(at int, c *cell) { c.encode(s.values[:at*s.stride]) }

func (s *stack) pop(c *cell) {
	c.decode(s.values[len(s.values)-s.stride:])
	s.values = s.values[:len(s.values)-s.stride]
}

// drain empties the stack into the cells of a part.
func (s *stack) drain() [][]float64 {
	cells := slices.Collect(slices.Chunk(slices.Clone(s.values), s.stride))
	s.values = s.values[:0]
	return cells
}
