package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Identity returns the transformation of the family that is nearest to leaving the curve alone.
func (s *Space) Identity() Sample {
	x := s.unturned(1)
	if s.Translates {
		copy(x.X, s.fixed)
	}
	return x
}

// Least returns the transformation that gives the curve its least scale, and has no other parameter.
func (s *Space) Least() Sample { return s.unturned(s.MinScale) }

func (s *Space) unturned(scale float64) Sample {
	x := s.NewSample()
	s.Orient(&x, s.basis.Transpose(), scale, false)
	s.Confine(x)
	return x
}

// Orient sets all of x but its translation, from a rotation and a scale. A family takes what it has
// of those. In 3D it picks the chart whose second angle is at most 45°.
func (s *Space) Orient(x *Sample, rotation vec.Matrix, scale float64, mirrored bool) {
	if x.Chart = 0; mirrored {
		x.Chart = Mirrored
	}
	if s.scaleAt >= 0 {
		x.X[s.scaleAt] = scale
	}
	switch {
	case s.Shears:
		s.setEntries(*x, &rotation)
		vec.Scale(x.X[s.matrixAt:], scale)
	case s.Rotates && s.Curve.Dim == 3:
		if s.frame != nil {
			rotation = s.frame.Mul(&rotation)
		}
		if math.Abs(rotation[2][0]) > math.Abs(rotation[1][0]) {
			x.Chart |= turned
			turn(&rotation)
		}
		x.X[s.angleAt+1] = -math.Asin(rotation[2][0])
		x.X[s.angleAt+2] = math.Atan2(rotation[2][1], rotation[2][2])
		fallthrough
	case s.Rotates:
		x.X[s.angleAt] = math.Atan2(rotation[1][0], rotation[0][0])
	}
}

// Cover returns cells that together hold every A of the family. Their translations are zero.
//
// Rotations in 3D take two patches, like the halves of a tennis ball's cover, which keeps the long
// axis 45° away from the poles of the Euler angles (the Yin-Yang grid of Kageyama and Sato).
// Where a spin does not matter, they hold some spin of every A: the one whose first angle is 0.
func (s *Space) Cover() []Cell {
	var cells []Cell
	for chart := range 4 {
		switch {
		case !s.HasChart(chart):
		case s.frame == nil:
			cells = append(cells, s.wholeChart(chart))
		case chart&turned == 0:
			c := s.wholeChart(chart)
			c.Half[s.angleAt], c.Half[s.angleAt+1] = 0, math.Pi/2
			cells = append(cells, c)
		}
	}
	return cells
}

// IgnoreSpin declares that a spin about a line with the given unit direction changes no distance. The
// family must rotate in 3D without shearing, and the line must pass through its pivot if it has one.
func (s *Space) IgnoreSpin(direction []float64) {
	var line vec.Matrix
	copy(line[0][:], direction)
	axes := line.Decompose(3).V
	s.frame = &vec.Matrix{axes[1], axes[2], axes[0]}
}

// IgnoresSpin reports that IgnoreSpin was called.
func (s *Space) IgnoresSpin() bool { return s.frame != nil }

// HasChart reports whether samples of the space can lie in the chart.
func (s *Space) HasChart(chart int) bool {
	allowed := 0
	if s.Reflect {
		allowed |= Mirrored
	}
	if s.angleAt >= 0 && s.Curve.Dim == 3 {
		allowed |= turned
	}
	return chart&^allowed == 0
}

func (s *Space) wholeChart(chart int) Cell {
	c := s.NewCell()
	c.Chart = chart
	if s.scaleAt >= 0 {
		c.X[s.scaleAt], c.Half[s.scaleAt] = (s.MaxScale+s.MinScale)/2, (s.MaxScale-s.MinScale)/2
	}
	switch {
	case s.Shears:
		for k := s.matrixAt; k < len(c.Half); k++ {
			c.Half[k] = s.MaxScale
		}
	case s.Rotates && s.Curve.Dim == 2:
		c.Half[s.angleAt] = math.Pi
	case s.Rotates:
		copy(c.Half[s.angleAt:], []float64{0.75 * math.Pi, 0.25 * math.Pi, math.Pi})
		if s.straight() {
			c.Half[s.angleAt+2] = 0
		}
	}
	return c
}

// straight reports that a twist moves no vertex by more than eight units in the last place.
func (s *Space) straight() bool { return s.outermost.radial <= 0x1p-50*s.outermost.axial }

// Turns returns the number of parameters that turn the curve and have a range in its cover.
func (s *Space) Turns() (count int) {
	for k, half := range s.Cover()[0].Half {
		if half > 0 && s.Role(k) == Turns {
			count++
		}
	}
	return count
}

// turn applies the half turn that swaps the two patches. It is its own inverse.
func turn(m *vec.Matrix) {
	m[0], m[1], m[2] = [3]float64{-m[0][0], -m[0][1], -m[0][2]}, m[2], m[1]
}
