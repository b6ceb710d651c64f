package globe

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Numbering has the number that each vertex of a curve has among those of its Arcs, and then that of the first again as
// the end of a ring. It is nil for a curve that is not cut. A position is the number of a vertex plus a fraction.
type Numbering []float64

// NewNumbering returns that of a curve which is cut at every Step.
func NewNumbering(curve geometry.Points) Numbering {
	n := make(Numbering, curve.Len()+1)
	for i := range curve.Len() {
		n[i+1] = n[i] + piecesOf(angle(curve.At(i), curve.At((i+1)%curve.Len())), Step)
	}
	return n
}

// OnCurve takes a position on the arcs to the curve.
func (n Numbering) OnCurve(position float64) float64 {
	i, isVertex := slices.BinarySearch(n, position)
	switch {
	case isVertex:
		return float64(i)
	case i == 0 || i == len(n):
		return position
	}
	return float64(i-1) + (position-n[i-1])/(n[i]-n[i-1])
}

// OnArcs undoes OnCurve, and gives a vertex of the arcs exactly. A position that is not on the curve stays off it.
func (n Numbering) OnArcs(position float64) float64 {
	if n == nil || !(position > 0) {
		return position
	}
	i := int(min(position, float64(len(n)-2)))
	pieces := n[i+1] - n[i]
	at := n[i] + (position-float64(i))*pieces
	if vertex := math.Round(at); math.Abs(at-vertex) <= 0x1p-51*(position*pieces+at) {
		return vertex
	}
	return at
}
