package solver

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Motion is a result's matrix in words. The matrix stretches the curve, then mirrors it if it does so, by changing the
// sign of its last coordinate, and then turns it.
type Motion struct {
	// Angle is in degrees. In the plane it is anticlockwise, above -180 and up to 180. In space it is from 0 to 180,
	// anticlockwise as seen from the tip of Axis.
	Angle    float64
	Axis     []float64 // of length 1; nil unless the curve turns in space
	Mirrored bool
	// Scale is the geometric mean of the singular values, and Least and Most are their extremes. Only Affine tells them apart.
	Scale, Least, Most float64
}

// sameScale is the relative difference of two scales that is put down to rounding.
const sameScale = 1e-12

// Motion takes the result's matrix apart.
func (r Result) Motion() Motion {
	dim := len(r.Matrix)
	if dim != 2 && dim != 3 { // where nothing turns
		scale := 1.0
		if dim > 0 {
			scale = r.Matrix[0][0]
		}
		return Motion{Scale: scale, Least: scale, Most: scale}
	}
	var matrix vec.Matrix
	for d, row := range r.Matrix {
		copy(matrix[d][:], row)
	}
	svd := matrix.Decompose(dim)
	m := Motion{Mirrored: svd.Sigma[dim-1] < 0, Least: math.Abs(svd.Sigma[dim-1]), Most: svd.Sigma[0]}
	if m.Most-m.Least > sameScale*m.Most {
		m.Scale = math.Pow(m.Least*m.Most*[]float64{1, svd.Sigma[1]}[dim-2], 1/float64(dim))
	} else if m.Scale, m.Least = m.Most, m.Most; math.Abs(m.Most-1) <= sameScale {
		m.Scale, m.Least, m.Most = 1, 1, 1
	}
	for k := range dim {
		svd.Sigma[k] = math.Copysign(1, svd.Sigma[k])
	}
	turn := svd.Compose()
	for d := 0; d < dim && m.Mirrored; d++ {
		turn[d][dim-1] = -turn[d][dim-1]
	}
	if dim == 2 {
		m.Angle = math.Atan2(turn[1][0]-turn[0][1]+0, turn[0][0]+turn[1][1]) * 180 / math.Pi
	} else {
		m.Angle, m.Axis = angleAndAxis(&turn)
	}
	return m
}

// angleAndAxis finds the quaternion of a rotation. Each row here is a multiple of that, and the longest is exact at any angle.
func angleAndAxis(m *vec.Matrix) (degrees float64, axis []float64) {
	rows := [4][]float64{
		{1 + m[0][0] + m[1][1] + m[2][2], m[2][1] - m[1][2], m[0][2] - m[2][0], m[1][0] - m[0][1]},
		{m[2][1] - m[1][2], 1 + m[0][0] - m[1][1] - m[2][2], m[0][1] + m[1][0], m[0][2] + m[2][0]},
		{m[0][2] - m[2][0], m[0][1] + m[1][0], 1 - m[0][0] + m[1][1] - m[2][2], m[1][2] + m[2][1]},
		{m[1][0] - m[0][1], m[0][2] + m[2][0], m[1][2] + m[2][1], 1 - m[0][0] - m[1][1] + m[2][2]},
	}
	q := rows[0]
	for _, row := range rows {
		if vec.Norm(row) > vec.Norm(q) {
			q = row
		}
	}
	sine := vec.Norm(q[1:])
	if sine <= sameScale {
		return 0, nil
	}
	for _, x := range q[1:] {
		axis = append(axis, x/math.Copysign(sine, q[0])+0)
	}
	return 2 * math.Atan2(sine, math.Abs(q[0])) * 180 / math.Pi, axis
}
