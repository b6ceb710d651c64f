package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Pose is the curve as a sample places it, with the reach of each vertex: how far it can be from
// there under the transformations of a cell. Vertices are placed when asked for, since most checks
// fail after a few. A pose belongs to one goroutine.
type Pose struct {
	space  *Space
	placed geometry.Points
	cell   Cell

	scale    float64
	matrix   vec.Matrix // A, for families that rotate
	shift    []float64
	sin, cos [3]float64
	angles   [3]float64 // those that sin and cos belong to

	extended     bool    // the cell is more than one sample
	shiftReach   float64 // half the diagonal of the cell's translations
	swing, twist float64 // the most that the long axis tilts and that the curve turns about it, times the scale
	stretch      float64 // the most that the scale changes
}

// NewPose returns a pose that Place or Spread has yet to set.
func (s *Space) NewPose() *Pose {
	placed := geometry.Points{Dim: s.Curve.Dim, Coords: make([]float64, len(s.Curve.Coords))}
	p := &Pose{space: s, placed: placed, cell: s.NewCell(), shift: s.fixed}
	if s.Translates {
		p.shift = p.cell.X[:s.Curve.Dim]
	}
	return p
}

// Place sets the pose to one sample. No vertex has any reach.
func (p *Pose) Place(x Sample) {
	p.cell.Set(x)
	p.setLinear(x)
	p.extended = false
}

// Spread sets the pose to the centre of a cell.
func (p *Pose) Spread(c Cell) {
	s := p.space
	p.Place(c.Sample)
	copy(p.cell.Half, c.Half)
	p.extended = true
	if s.Translates {
		p.shiftReach = vec.Norm(c.Half[:s.Curve.Dim])
	}
	if s.scaleAt >= 0 {
		p.stretch = c.Half[s.scaleAt]
	}
	if s.angleAt < 0 {
		return
	}
	h, largest := c.Half[s.angleAt:], p.scale+p.stretch
	if s.Curve.Dim == 2 {
		p.swing = largest * h[0]
		return
	}
	// In the curve's frame the angles α, β, γ give the angular velocity γ' - α' sin β about the
	// long axis, and α' cos β and β' about two axes across it.
	sin := math.Abs(p.sin[1]) + h[1]
	cos := min(1, math.Abs(p.cos[1])+sin*h[1])
	p.swing = largest * math.Sqrt(h[0]*h[0]*cos*cos+h[1]*h[1])
	p.twist = largest * (h[2] + h[0]*min(1, sin))
}

// Follow gives a pose of a Carrying space the cell of another pose, until that is set again.
func (p *Pose) Follow(other *Pose) {
	space, placed := p.space, p.placed
	*p = *other
	p.space, p.placed = space, placed
}

func (p *Pose) setLinear(x Sample) {
	s := p.space
	p.scale = 1
	if s.scaleAt >= 0 {
		p.scale = x.X[s.scaleAt]
	}
	switch {
	case s.Shears:
		p.matrix = s.entries(x.X)
	case s.Rotates:
		p.setRotation(x)
	}
	if x.Chart&Mirrored != 0 {
		for d := range p.matrix {
			p.matrix[d][s.Curve.Dim-1] *= -1
		}
	}
}

func (p *Pose) setRotation(x Sample) {
	for k, angle := range x.X[p.space.angleAt:] {
		if angle != p.angles[k] || p.cos[k] == 0 {
			p.angles[k] = angle
			p.sin[k], p.cos[k] = math.Sincos(angle)
		}
	}
	m := &p.matrix
	sa, ca := p.scale*p.sin[0], p.scale*p.cos[0]
	if p.space.Curve.Dim == 2 {
		m[0][0], m[0][1], m[1][0], m[1][1] = ca, -sa, sa, ca
		return
	}
	sb, cb, sc, cc := p.sin[1], p.cos[1], p.sin[2], p.cos[2]
	m[0] = [3]float64{ca * cb, ca*sb*sc - sa*cc, ca*sb*cc + sa*sc}
	m[1] = [3]float64{sa * cb, sa*sb*sc + ca*cc, sa*sb*cc - ca*sc}
	m[2] = [3]float64{-p.scale * sb, p.scale * cb * sc, p.scale * cb * cc}
	if x.Chart&turned != 0 {
		turn(m)
	}
	if p.space.frame != nil {
		back := p.space.frame.Transpose()
		*m = back.Mul(m)
	}
}

// Space returns the space of the pose.
func (p *Pose) Space() *Space { return p.space }

// Len returns the number of vertices.
func (p *Pose) Len() int { return len(p.space.arms) }

// At returns vertex i and its reach. The slice is valid until the pose is set again.
func (p *Pose) At(i int) (vertex []float64, reach float64) {
	s, m, t := p.space, &p.matrix, p.shift
	local, vertex := s.Curve.At(i), p.placed.At(i)
	switch {
	case !s.Rotates:
		for d, x := range local {
			vertex[d] = p.scale*x + t[d]
		}
	case len(local) == 2:
		x, y := local[0], local[1]
		vertex[0], vertex[1] = m[0][0]*x+m[0][1]*y+t[0], m[1][0]*x+m[1][1]*y+t[1]
	default:
		x, y, z := local[0], local[1], local[2]
		vertex[0] = m[0][0]*x + m[0][1]*y + m[0][2]*z + t[0]
		vertex[1] = m[1][0]*x + m[1][1]*y + m[1][2]*z + t[1]
		vertex[2] = m[2][0]*x + m[2][1]*y + m[2][2]*z + t[2]
	}
	switch {
	case !p.extended:
		return vertex, 0
	case s.Shears:
		return vertex, p.shearReach(local, 1)
	default:
		return vertex, p.shiftReach + p.armReach(s.arms[i])
	}
}

// Vertices places the whole curve. The result is valid until the pose is set again.
func (p *Pose) Vertices() geometry.Points {
	for i := range p.Len() {
		p.At(i)
	}
	return p.placed
}

// Placed returns the curve, of which only the vertices that At has placed are valid.
func (p *Pose) Placed() geometry.Points { return p.placed }

// armReach bounds the speed of a vector on a straight way from the cell's centre to any of its
// samples, and so its movement. Twisting the radial part and swinging the axial part both act
// across the long axis; swinging the radial part acts along it; stretching is at right angles to
// any turning.
func (p *Pose) armReach(a arm) float64 {
	across, along := p.swing*a.axial+p.twist*a.radial, p.swing*a.radial
	return math.Sqrt(across*across + along*along + p.stretch*p.stretch*(a.axial*a.axial+a.radial*a.radial))
}

// shearReach is exact: each coordinate of A v + shifts·t has parameters of its own.
func (p *Pose) shearReach(v []float64, shifts float64) float64 {
	half, sum := p.cell.Half[p.space.matrixAt:], 0.0
	for d := range v {
		move := shifts * p.cell.Half[d]
		for j, x := range v {
			move += half[d*len(v)+j] * math.Abs(x)
		}
		sum += move * move
	}
	return math.Sqrt(sum)
}

// Reach bounds the reach of every vertex that Placing has not moved. It steers a search, and proves nothing.
func (p *Pose) Reach() float64 {
	s := p.space
	if s.Shears {
		return p.shearReach(s.extent, 1)
	}
	return p.shiftReach + p.armReach(s.longest)
}

// Sway bounds how far the vector from vertex i to vertex j changes inside the cell.
func (p *Pose) Sway(i, j int) float64 {
	s := p.space
	if !s.Rotates {
		return p.stretch * vec.Dist(s.Curve.At(i), s.Curve.At(j))
	}
	var buffer [3]float64
	between := buffer[:s.Curve.Dim]
	vec.Sub(between, s.Curve.At(j), s.Curve.At(i))
	if s.Shears {
		return p.shearReach(between, 0)
	}
	return p.armReach(s.armOf(between))
}

// Gain bounds the factor by which the transformations of the cell lengthen any vector. For an affine map it is the
// Frobenius norm of the largest entries.
func (p *Pose) Gain() float64 {
	const rounding = 1 + 0x1p-48 // of the entries of a rotation
	s, sum := p.space, 0.0
	if !s.Shears {
		if sum = math.Abs(p.scale); p.extended {
			sum += p.stretch
		}
		return sum * rounding
	}
	for k, entry := range p.cell.X[s.matrixAt:] {
		if entry = math.Abs(entry); p.extended {
			entry += p.cell.Half[s.matrixAt+k]
		}
		sum += entry * entry
	}
	return math.Sqrt(sum) * rounding
}

// Shortest bounds the distance between vertices i and j from below, throughout the family.
func (p *Pose) Shortest(i, j int) float64 {
	return p.space.MinScale * vec.Dist(p.space.Curve.At(i), p.space.Curve.At(j))
}
