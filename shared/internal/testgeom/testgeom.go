// Package testgeom gives tests seeded input and slow, obviously right versions of the geometry.
package testgeom

import (
	"math"
	"math/rand/v2"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// Source makes random input. Every third seed gives small integers, which are full of repeats,
// collinear points and ties.
type Source struct {
	*rand.Rand
	Grid bool
}

// Seeded returns the source for a seed.
func Seeded(seed int) Source {
	return Source{rand.New(rand.NewPCG(uint64(seed), 0x7c9)), seed%3 == 0}
}

// Between returns an integer from lo to hi.
func (s Source) Between(lo, hi int) int { return lo + s.IntN(hi-lo+1) }

// Signed returns a number from -1 to 1, and often one of the two, where bounds are tightest.
func (s Source) Signed() float64 { return max(-1, min(1, 3*s.Float64()-1.5)) }

// Points returns points in the cube from 0 to 4.
func (s Source) Points(count, dim int) geometry.Points {
	p := geometry.Points{Dim: dim, Coords: make([]float64, count*dim)}
	for i := range p.Coords {
		if p.Coords[i] = 4 * s.Float64(); s.Grid {
			p.Coords[i] = math.Floor(p.Coords[i])
		}
	}
	return p
}

// Awkward returns points that are often collinear, coplanar or repeated.
func (s Source) Awkward(count, dim int) geometry.Points {
	p, flat := s.Points(count, dim), s.IntN(4)
	for i := 2; i < count; i++ {
		switch point := p.At(i); {
		case s.IntN(12) == 0:
			copy(point, p.At(s.IntN(i)))
		case flat == 0:
			along := point[0] / 2
			for d := range point {
				point[d] = p.At(0)[d] + along*(p.At(1)[d]-p.At(0)[d])
			}
		case flat == 1 && dim == 3:
			point[2], p.At(0)[2], p.At(1)[2] = 1, 1, 1
		}
	}
	return p
}

// Direction returns a unit vector.
func (s Source) Direction(dim int) []float64 {
	v := make([]float64, dim)
	for d := range v {
		v[d] = s.NormFloat64()
	}
	vec.Resize(v, 1)
	return v
}

// Family returns any family that can move a curve in two or three dimensions.
func (s Source) Family() transform.Family {
	f := []transform.Family{
		{Translates: true}, {Rotates: true}, {Scales: true}, {Translates: true, Rotates: true},
		{Translates: true, Rotates: true, Scales: true}, {Translates: true, Rotates: true, Scales: true, Shears: true},
	}[s.IntN(6)]
	f.MinScale, f.MaxScale, f.Reflect = 0.5+s.Float64()/2, 1+s.Float64(), s.IntN(2) == 0
	return f
}

// Roaming returns the space of a family that translates and rotates, and a member of it.
func (s Source) Roaming(curve geometry.Points) (*transform.Space, transform.Sample) {
	for {
		if space := s.Space(curve); space.Translates && space.Rotates {
			return space, s.Cell(space, 0).Sample
		}
	}
}

// Space returns a random family's space for a curve.
func (s Source) Space(curve geometry.Points) *transform.Space {
	return transform.NewSpace(s.Family(), curve, curve.Mean(), make([]float64, curve.Dim))
}

// Cell returns a cell of the space, of about the given size, whose centre is in the family.
func (s Source) Cell(space *transform.Space, size float64) transform.Cell {
	cover := space.Cover()
	c := cover[s.IntN(len(cover))]
	x := s.Inside(c)
	for d := 0; space.Translates && d < space.Curve.Dim; d++ {
		x.X[d] = 2 + s.Signed()
	}
	space.Confine(x)
	space.Around(x, size, &c)
	for k := range c.Half {
		c.Half[k] *= 0.2 + 0.8*s.Float64()
	}
	return c
}

// Delta returns coordinates in a cell, from -1 to 1.
func (s Source) Delta(count int) []float64 {
	delta := make([]float64, count)
	for k := range delta {
		delta[k] = s.Signed()
	}
	return delta
}

// Inside returns a sample of a cell.
func (s Source) Inside(c transform.Cell) transform.Sample { return At(c, s.Delta(len(c.X))) }

// At returns the sample at the given coordinates of a cell.
func At(c transform.Cell, delta []float64) transform.Sample {
	x := transform.Sample{Chart: c.Chart, X: make([]float64, len(c.X))}
	for k := range x.X {
		x.X[k] = c.X[k] + delta[k]*c.Half[k]
	}
	return x
}

// Placed returns a pose of its own for a sample.
func Placed(space *transform.Space, x transform.Sample) *transform.Pose {
	pose := space.NewPose()
	pose.Place(x)
	return pose
}

// Fixed returns a curve as a pose that leaves it where it is.
func Fixed(curve geometry.Points) *transform.Pose {
	origin := make([]float64, curve.Dim)
	space := transform.NewSpace(transform.Family{}, curve, origin, origin)
	return Placed(space, space.NewSample())
}

// Walk returns a curve whose steps are small against its distance from another such.
func (s Source) Walk(count, dim int) geometry.Points {
	p := s.Points(count, dim)
	for i := dim; i < len(p.Coords); i++ {
		p.Coords[i] = p.Coords[i-dim] + (p.Coords[i]-1.5)/8
	}
	return p
}
