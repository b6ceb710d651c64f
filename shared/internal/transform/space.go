package transform

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Space is a family applied to one curve.
//
// The parameters are, as far as the family has them: the position of the reference point; then
// either the scale and the angles, or the entries of A by rows. The angles in 3D are those of
// Rz·Ry·Rx, where x is the curve's long axis, so that the twist of a thin curve is rarely split.
type Space struct {
	Family
	Curve geometry.Points // relative to the reference point, along the axes of basis

	reference []float64  // in the curve's own coordinates
	origin    []float64  // of the placed curve's coordinates, in the points' own
	fixed     []float64  // where the reference point stays unless the family translates
	basis     vec.Matrix // rows are the curve's principal axes, for families that rotate
	// frame is set if a spin about its third row changes no distance. The first angle then turns about that.
	frame *vec.Matrix

	scaleAt, angleAt, matrixAt int // where those parameters begin, or -1
	levers                     []float64
	arms                       []arm
	outermost                  arm       // the largest of each part
	longest                    arm       // the same before Placing
	extent                     []float64 // the largest size of each coordinate
}

// arm is a vector's length along the twist axis and away from it. Outside 3D all of it is axial.
type arm struct{ axial, radial float64 }

// NewSpace returns the space whose transformations turn about reference, which must be the pivot
// for a family that does not translate. Placed curves are given relative to origin.
func NewSpace(family Family, curve geometry.Points, reference, origin []float64) *Space {
	s := &Space{Family: family, reference: reference, origin: origin, scaleAt: -1, angleAt: -1, matrixAt: -1}
	if !s.Scales {
		s.MinScale, s.MaxScale = 1, 1
	}
	s.Reflect = s.Reflect && s.Rotates
	s.fixed = make([]float64, curve.Dim)
	vec.Sub(s.fixed, reference, origin)
	s.relate(curve)
	s.basis = vec.Identity(min(curve.Dim, 3))
	if s.hasBasis() {
		s.findAxes()
	}
	s.turnToBasis()
	s.measureArms()
	s.longest = s.outermost
	s.layOut()
	return s
}

// Placing returns the space for a curve with some vertices farther out. Its axes, its splits and its Reach are
// still those of the first curve, so that a far outlier spoils none of these.
func (s *Space) Placing(curve geometry.Points) *Space {
	other := *s
	other.relate(curve)
	other.turnToBasis()
	other.measureArms()
	return &other
}

func (s *Space) relate(curve geometry.Points) {
	s.Curve = geometry.Points{Dim: curve.Dim, Coords: make([]float64, len(curve.Coords))}
	for i := range curve.Len() {
		vec.Sub(s.Curve.At(i), curve.At(i), s.reference)
	}
}

func (s *Space) measureArms() {
	s.arms = make([]arm, s.Curve.Len())
	for i := range s.arms {
		s.arms[i] = s.armOf(s.Curve.At(i))
		s.outermost = arm{max(s.outermost.axial, s.arms[i].axial), max(s.outermost.radial, s.arms[i].radial)}
	}
}

// Carrying returns a space with the same parameters that places other points, given as Curve is.
// Its poses are for Follow.
func (s *Space) Carrying(points geometry.Points) *Space {
	other := *s
	other.Curve, other.arms = points, make([]arm, points.Len())
	for i := range other.arms {
		other.arms[i] = s.armOf(points.At(i))
	}
	return &other
}

func (s *Space) hasBasis() bool { return s.Shears || s.Rotates && s.Curve.Dim == 3 }

func (s *Space) findAxes() {
	dim := s.Curve.Dim
	var moments vec.Matrix
	for i := range s.Curve.Len() {
		p := s.Curve.At(i)
		for a := range dim {
			for b := range dim {
				moments[a][b] += float64(p[a] * p[b]) // unfused: every machine must get the same axes
			}
		}
	}
	s.basis = moments.Decompose(dim).V
}

func (s *Space) turnToBasis() {
	for i := 0; i < s.Curve.Len() && s.hasBasis(); i++ {
		var along [3]float64
		for a := range s.Curve.Dim {
			along[a] = vec.Dot(s.Curve.At(i), s.basis[a][:])
		}
		copy(s.Curve.At(i), along[:])
	}
}

func (s *Space) armOf(p []float64) arm {
	if s.Rotates && len(p) == 3 {
		return arm{math.Abs(p[0]), vec.Norm(p[1:])}
	}
	return arm{axial: vec.Norm(p)}
}

func (a arm) length() float64 { return math.Sqrt(a.axial*a.axial + a.radial*a.radial) }

// layOut numbers the parameters and gives each its lever: the typical movement of a vertex when
// the parameter changes by 1.
func (s *Space) layOut() {
	dim := s.Curve.Dim
	spread := make([]float64, dim)
	s.extent = make([]float64, dim)
	for at, x := range s.Curve.Coords {
		s.extent[at%dim] = max(s.extent[at%dim], math.Abs(x))
		spread[at%dim] += x * x / float64(s.Curve.Len())
	}
	for d := range spread {
		spread[d] = math.Sqrt(spread[d])
	}
	vec.Scale(spread, 1.3) // the outer vertices drop most cells
	size := vec.Norm(spread)
	if s.Translates {
		s.levers = slices.Repeat([]float64{1}, dim)
	}
	if s.Shears {
		s.matrixAt = len(s.levers)
		for k := range dim * dim {
			// A column that moves no vertex must still be split, for it bears on the scale range.
			s.levers = append(s.levers, max(spread[k%dim], size/16))
		}
		return
	}
	if s.Scales {
		s.scaleAt, s.levers = len(s.levers), append(s.levers, size)
	}
	if s.Rotates {
		s.angleAt, s.levers = len(s.levers), append(s.levers, size)
		if dim == 3 {
			s.levers = append(s.levers, size, vec.Norm(spread[1:]))
		}
	}
}

// Freedoms returns the number of parameters.
func (s *Space) Freedoms() int { return len(s.levers) }

// Role says what a parameter does to the curve.
type Role int

// The roles. The entries of an affine map count as turns.
const (
	Shifts Role = iota
	Stretches
	Turns
)

// Role returns that of parameter k.
func (s *Space) Role(k int) Role {
	switch {
	case k == s.scaleAt:
		return Stretches
	case s.Translates && k < s.Curve.Dim:
		return Shifts
	}
	return Turns
}

// Lever returns the typical movement of a vertex when parameter k of x changes by 1.
func (s *Space) Lever(x Sample, k int) float64 {
	if s.scaleAt >= 0 && k > s.scaleAt {
		return s.levers[k] * x.X[s.scaleAt]
	}
	return s.levers[k]
}

// Widest returns the parameter that typically moves the curve most inside a cell, and by how much.
func (s *Space) Widest(c Cell) (widest int, most float64) {
	for k, half := range c.Half {
		if move := half * s.Lever(c.Sample, k); move > most {
			widest, most = k, move
		}
	}
	return widest, most
}

// Radius bounds the distance from the reference point to any vertex under any transformation.
func (s *Space) Radius() float64 { return s.outermost.length() * s.MaxScale }

// CoreRadius is Radius before Placing.
func (s *Space) CoreRadius() float64 { return s.longest.length() * s.MaxScale }

// Pivot returns where the reference point stays in a family that does not translate.
func (s *Space) Pivot() []float64 { return s.fixed }

// NewSample returns a sample with zero parameters.
func (s *Space) NewSample() Sample { return Sample{X: make([]float64, s.Freedoms())} }

// NewCell returns a cell with zero parameters and no extent.
func (s *Space) NewCell() Cell { return Cell{s.NewSample(), make([]float64, s.Freedoms())} }
