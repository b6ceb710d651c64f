package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// This file keeps samples within the scale range. That takes work only for affine maps, whose cells
// are boxes of matrix entries and so stick out of the family.

// leeway widens the scale range for pruning, by far more than the rounding of a singular value.
const leeway = 0x1p-44

func (s *Space) entries(x []float64) (m vec.Matrix) {
	dim := s.Curve.Dim
	for d := range dim {
		copy(m[d][:dim], x[s.matrixAt+d*dim:])
	}
	return m
}

func (s *Space) setEntries(x Sample, m *vec.Matrix) {
	dim := s.Curve.Dim
	for d := range dim {
		copy(x.X[s.matrixAt+d*dim:], m[d][:dim])
	}
}

// Confine moves x to the nearest transformation of the family.
func (s *Space) Confine(x Sample) {
	if s.scaleAt >= 0 {
		x.X[s.scaleAt] = vec.Clamp(x.X[s.scaleAt], s.MinScale, s.MaxScale)
	}
	if !s.Shears {
		return
	}
	m := s.entries(x.X)
	svd := m.Decompose(s.Curve.Dim)
	if svd.Sigma[0] <= s.MaxScale && svd.Sigma[s.Curve.Dim-1] >= s.MinScale {
		return
	}
	for k := range s.Curve.Dim {
		svd.Sigma[k] = vec.Clamp(svd.Sigma[k], s.MinScale, s.MaxScale)
	}
	m = svd.Compose()
	s.setEntries(x, &m)
}

// Excludes reports that no transformation of the cell is in the family.
//
// A matrix of the family gives every unit vector an image whose length is in the scale range; the
// axes and the centre's singular vectors are tried. And its signed smallest singular value is at
// least MinScale, which changes by no more than the norm of a change in the matrix.
func (s *Space) Excludes(c Cell) bool {
	if !s.Shears {
		return false
	}
	dim := s.Curve.Dim
	m, half, axes := s.entries(c.X), s.entries(c.Half), vec.Identity(dim)
	for k := range dim {
		if s.stretchesOutOfRange(&m, &half, &axes[k]) {
			return true
		}
	}
	svd := m.Decompose(dim)
	return svd.Sigma[dim-1]+vec.Norm(c.Half[s.matrixAt:]) < s.MinScale-leeway*s.MaxScale ||
		s.stretchesOutOfRange(&m, &half, &svd.V[0]) || s.stretchesOutOfRange(&m, &half, &svd.V[dim-1])
}

func (s *Space) stretchesOutOfRange(m, half *vec.Matrix, v *[3]float64) bool {
	var least, most float64
	for d := range s.Curve.Dim {
		centre, move := math.Abs(vec.Dot(m[d][:], v[:])), absDot(&half[d], v)
		most += (centre + move) * (centre + move)
		if centre > move {
			least += (centre - move) * (centre - move)
		}
	}
	return math.Sqrt(least) > s.MaxScale*(1+leeway) || math.Sqrt(most) < s.MinScale-leeway*s.MaxScale
}

func absDot(half, v *[3]float64) float64 {
	return half[0]*math.Abs(v[0]) + half[1]*math.Abs(v[1]) + half[2]*math.Abs(v[2])
}

// Fence looks for an inequality value + slopes·δ <= 0, in the coordinates of Linearise, that holds
// for the whole family inside the cell and fails at x. It overwrites slopes.
//
// For unit vectors u and v, u·Av <= MaxScale. And |Av| >= MinScale, where the part of Av across u
// is at most some w in the cell, so that u·Av >= sqrt(MinScale² - w²) wherever u·Av stays positive.
// With exact unset, w counts as 0, which suits a local fit but proves nothing.
func (p *Pose) Fence(x Sample, exact bool, slopes []float64) (value float64, found bool) {
	s := p.space
	if !s.Shears {
		return 0, false
	}
	dim := s.Curve.Dim
	at, centre, half := s.entries(x.X), s.entries(p.cell.X), s.entries(p.cell.Half)
	svd := at.Decompose(dim)
	k, sign, limit := 0, 1.0, s.MaxScale*(1+leeway)
	excess := svd.Sigma[0] - limit
	least := s.MinScale
	if exact {
		least = s.leastAlong(&centre, &half, &svd.U[dim-1], &svd.V[dim-1])
	}
	if short := least - svd.Sigma[dim-1]; short > excess {
		k, sign, limit, excess = dim-1, -1, least, short
	}
	if excess <= 0x1p-38*s.MaxScale {
		return 0, false
	}
	clear(slopes)
	for d := range dim {
		for j := range dim {
			weight := sign * svd.U[k][d] * svd.V[k][j]
			value += weight * centre[d][j]
			slopes[s.matrixAt+d*dim+j] = weight * half[d][j]
		}
	}
	return value - sign*limit, true
}

// leastAlong bounds u·Av from below for the matrices of the family in a cell.
func (s *Space) leastAlong(centre, half *vec.Matrix, u, v *[3]float64) float64 {
	var image, move [3]float64
	for d := range s.Curve.Dim {
		image[d], move[d] = vec.Dot(centre[d][:], v[:]), absDot(&half[d], v)
	}
	along := vec.Dot(image[:], u[:])
	vec.AddScaled(image[:], -along, u[:])
	across := vec.Norm(image[:]) + vec.Norm(move[:])
	if along <= absDot(&move, u) || across >= 0.99*s.MinScale {
		return math.Inf(-1)
	}
	return math.Sqrt(s.MinScale*s.MinScale-across*across) - leeway*s.MaxScale
}
