// Package transform describes a family of transformations as a space of parameters: its cells,
// where each sample puts the curve, and how far a vertex can move inside a cell.
package transform

// Family says which freedoms a transformation x(p) = A p + t has.
type Family struct {
	Translates bool // t is free; otherwise the pivot stays in place
	Rotates    bool
	Scales     bool
	Shears     bool // A is any matrix within the scale range; needs Rotates and Scales

	MinScale, MaxScale float64 // the range of A's singular values, if Scales
	Reflect            bool    // det A may be negative, if Rotates
}

// OnlyTranslates reports whether the family is the translations.
func (f Family) OnlyTranslates() bool { return f.Translates && !f.Rotates && !f.Scales }

// Sample is one transformation of a space.
type Sample struct {
	Chart int // a set of the chart bits
	X     []float64
}

// Cell is the box of transformations whose parameters are within Half of a sample's.
type Cell struct {
	Sample
	Half []float64
}

// The bits of a chart.
const (
	// Mirrored negates the curve's last coordinate before anything else.
	Mirrored = 1 << iota
	// turned selects the second of the two patches of Euler angles that cover rotations in 3D.
	turned
)

// Set copies another sample of the same space.
func (s *Sample) Set(other Sample) {
	s.Chart = other.Chart
	copy(s.X, other.X)
}
