package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Pair demands that a transformation takes a position, given as Curve is, to within a positive
// radius of another. Pairs are for families that translate and rotate.
type Pair struct {
	From, To vec.XYZ
	Radius   float64
}

// moments are the sums of a least-squares fit. Each pair has a weight in proportion to 1/radius²,
// and the weights add up to 1.
type moments struct {
	unit       float64 // a pair's weight times its radius²
	from, to   vec.XYZ // the means; the rest is about them
	fromSquare float64
	toSquare   float64
	covariance vec.Matrix // of to and from
}

func (s *Space) momentsOf(pairs []Pair, mirrored bool) (m moments) {
	for _, p := range pairs {
		m.unit += 1 / (p.Radius * p.Radius)
	}
	m.unit = 1 / m.unit
	for _, p := range pairs {
		m.from, m.to = m.from.Add(s.Mirror(p.From, mirrored).Times(m.weight(p))), m.to.Add(p.To.Times(m.weight(p)))
	}
	for _, p := range pairs {
		from, to, weight := s.Mirror(p.From, mirrored).Sub(m.from), p.To.Sub(m.to), m.weight(p)
		m.fromSquare, m.toSquare = m.fromSquare+weight*from.Square(), m.toSquare+weight*to.Square()
		m.covariance.AddOuter(to.Times(weight), from)
	}
	return m
}

func (m *moments) weight(p Pair) float64 { return m.unit / (p.Radius * p.Radius) }

// Mirror returns a vector of Curve as the mirrored charts have it, or else as it is.
func (s *Space) Mirror(v vec.XYZ, mirrored bool) vec.XYZ {
	switch {
	case !mirrored:
	case s.Curve.Dim == 2:
		v.Y = -v.Y
	default:
		v.Z = -v.Z
	}
	return v
}

// Fit sets x to the similarity of the family that suits the pairs best in the sense of least squares.
func (s *Space) Fit(pairs []Pair, mirrored bool, x *Sample) {
	m := s.momentsOf(pairs, mirrored)
	s.fit(&m, mirrored, x)
}

// Align is Fit for any family that translates. It returns the weighted mean of the squared distances that are left.
func (s *Space) Align(pairs []Pair, mirrored bool, x *Sample) (meanSquare float64) {
	m := s.momentsOf(pairs, mirrored)
	if !s.Rotates {
		shift := m.to.Sub(m.from.Times(s.MinScale)).Array()
		x.Set(s.Least())
		copy(x.X, shift[:s.Curve.Dim])
		return m.toSquare + s.MinScale*(s.MinScale*m.fromSquare-2*(m.covariance[0][0]+m.covariance[1][1]+m.covariance[2][2]))
	}
	scale, sigma := s.fit(&m, mirrored, x)
	return m.toSquare + scale*(scale*m.fromSquare-2*(sigma[0]+sigma[1]+sigma[2]))
}

// bestFit is Umeyama's closed form. It also returns the signed singular values of the covariance.
func (s *Space) bestFit(m *moments) (rotation vec.Matrix, scale float64, sigma [3]float64) {
	svd := m.covariance.Decompose(s.Curve.Dim)
	if scale, sigma = s.MinScale, svd.Sigma; m.fromSquare > 0 {
		scale = vec.Clamp((sigma[0]+sigma[1]+sigma[2])/m.fromSquare, s.MinScale, s.MaxScale)
	}
	svd.Sigma = [3]float64{1, 1, 1}
	return svd.Compose(), scale, sigma
}

// fit sets x to the best fit.
func (s *Space) fit(m *moments, mirrored bool, x *Sample) (scale float64, sigma [3]float64) {
	rotation, scale, sigma := s.bestFit(m)
	s.Orient(x, rotation, scale, mirrored)
	shift := m.to.Sub(rotation.Apply(m.from).Times(scale)).Array()
	copy(x.X, shift[:s.Curve.Dim])
	return scale, sigma
}

// Blend finds shares with which the pairs' own positions nearly add up to target. With total 1
// the target is a position, and with total 0 a direction. It returns a distance within which any
// transformation that meets the pairs takes the target to the same blend of their To.
//
// The shares add up to total, so an affine map takes the blend of the From to the blend of their
// images. Each image is within its radius, and what the blend leaves of the target grows by at
// most MaxScale. That holds for any shares; these minimise the sum of the squares of those terms,
// so collinear and coplanar pairs need no care.
func (s *Space) Blend(pairs []Pair, target vec.XYZ, total float64, shares []float64) (radius float64) {
	m := s.momentsOf(pairs, false)
	var spread vec.Matrix
	for _, p := range pairs {
		from := p.From.Sub(m.from)
		spread.AddOuter(from.Times(m.weight(p)), from)
	}
	svd, wanted, pull := spread.Decompose(s.Curve.Dim), target.Sub(m.from.Times(total)), vec.XYZ{}
	for k := range s.Curve.Dim {
		axis := vec.Solid(svd.V[k][:])
		stiffness := max(0, svd.Sigma[k]) + m.unit/(s.MaxScale*s.MaxScale) + 0x1p-40*svd.Sigma[0]
		pull = pull.Add(axis.Times(axis.Dot(wanted) / stiffness))
	}
	shares[0] = total
	for j, p := range pairs[1:] {
		shares[j+1] = m.weight(p) * (total + p.From.Sub(m.from).Dot(pull))
		shares[0] -= shares[j+1]
	}
	for j, p := range pairs {
		target = target.Sub(p.From.Times(shares[j]))
		radius += math.Abs(shares[j]) * p.Radius
	}
	return radius + s.MaxScale*target.Norm()
}

// Blended returns the blend of the pairs' To.
func Blended(pairs []Pair, shares []float64) (sum vec.XYZ) {
	for j := range pairs {
		sum = sum.Add(pairs[j].To.Times(shares[j]))
	}
	return sum
}
