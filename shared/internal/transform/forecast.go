package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Forecast tells where a position can be taken by the similarities of one handedness that meet some pairs.
//
// As for Pin, the best fit leaves room for a sum: the square of the mean's move, and those of the change of scale and
// of the turn, times a stiffness. A position moves with the first, and with the others times its arm from the mean.
// The Cauchy-Schwarz inequality bounds that sum.
type Forecast struct {
	space    *Space
	mirrored bool
	matrix   vec.Matrix
	from, to vec.XYZ
	room     float64
	play     float64 // the square of an arm's move, for its own square and a room of 1
}

// Forecast reports false if no similarity of that handedness meets the pairs.
func (s *Space) Forecast(pairs []Pair, mirrored bool, f *Forecast) (possible bool) {
	m := s.momentsOf(pairs, mirrored)
	if s.Curve.Dim == 3 && m.fromSquare > 0 { // most pairs fit nothing, which a bound shows without a decomposition
		most := m.covariance.MostTrace(math.Sqrt(m.fromSquare * m.toSquare))
		if m.room(len(pairs), vec.Clamp(most/m.fromSquare, s.MinScale, s.MaxScale), [3]float64{most}) < 0 {
			return false
		}
	}
	rotation, scale, sigma := s.bestFit(&m)
	if f.room = m.room(len(pairs), scale, sigma); f.room < 0 {
		return false
	}
	f.space, f.mirrored, f.from, f.to, f.matrix = s, mirrored, m.from, m.to, rotation
	for i := range f.matrix {
		for j := range f.matrix[i] {
			f.matrix[i][j] *= scale
		}
	}
	// Turning by φ and scaling from a to b moves an arm of 1 by the root of (b-a)² + 4ab·sin²(φ/2). No b of the family
	// fits better than a, so that takes at least (b-a)²/a + 4b·sin²(φ/2) times the stiffness from the room.
	f.play = min(scale/max(0, s.stiffness(sigma)), math.MaxFloat64)
	return true
}

// At returns where the best fit takes a position, and how far from there any other can. That may be infinite.
func (f *Forecast) At(from vec.XYZ) (to vec.XYZ, radius float64) {
	arm := f.space.Mirror(from, f.mirrored).Sub(f.from)
	return f.to.Add(f.matrix.Apply(arm)), math.Sqrt(f.room * (1 + f.play*arm.Square()))
}
