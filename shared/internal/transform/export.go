package transform

import "math"

// From returns the same space for placed curves that are given relative to another origin. The family
// must translate.
func (s *Space) From(origin []float64) *Space {
	other := *s
	other.origin = origin
	return &other
}

// Export returns a sample as a matrix and a translation in the inputs' own coordinates. The
// translation is rounded only once, however large the terms that it is the difference of.
func (s *Space) Export(x Sample) (matrix [][]float64, translation []float64) {
	dim := s.Curve.Dim
	pose := Pose{space: s}
	pose.setLinear(x)
	product := pose.matrix.Mul(&s.basis)
	matrix, translation = make([][]float64, dim), make([]float64, dim)
	for d := range dim {
		matrix[d] = make([]float64, dim)
		if s.Rotates {
			copy(matrix[d], product[d][:])
		} else {
			matrix[d][d] = pose.scale
		}
		total := sum{rounded: s.reference[d]}
		if s.Translates {
			total.rounded = s.origin[d]
			total.add(x.X[d], 1)
		}
		for j, entry := range matrix[d] {
			total.add(-entry, s.reference[j])
		}
		translation[d] = total.rounded + total.lost
	}
	return matrix, translation
}

// sum adds up products, and keeps what their rounding loses (Ogita, Rump and Oishi's Dot2).
type sum struct{ rounded, lost float64 }

func (s *sum) add(a, b float64) {
	product := float64(a * b)
	next := s.rounded + product
	taken := next - s.rounded
	s.lost += math.FMA(a, b, -product) + ((s.rounded - (next - taken)) + (product - taken))
	s.rounded = next
}
