// Package planted generates instances with a known match: a noisy copy of a curve among clutter.
//
// The same parameters give the same bits on every machine. So the code uses only PCG and the
// correctly rounded operations, and converts each product to float64, which forbids fusing it.
package planted

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// The limits of the parameters.
const (
	MaxPoints      = 20_000_000
	MaxDimension   = 100
	maxCoordinates = 100_000_000
)

// Motions are the ways in which the curve can be moved away from its copy.
var Motions = []string{"translation", "rigid", "none"}

// Params describes one instance. The clutter fills a cube at one point per unit of volume, and the
// curve is a random walk in that cube with steps of length 1 to 3.
type Params struct {
	Vertices  int     `json:"vertices"`
	Points    int     `json:"points"` // the planted ones included
	Dimension int     `json:"dimension"`
	Noise     float64 `json:"noise"` // no planted point is farther from its vertex
	Seed      int64   `json:"seed"`
	Motion    string  `json:"motion"`
}

// Default returns the parameters that a user need not give.
func Default() Params {
	return Params{Vertices: 10, Points: 100, Dimension: 2, Noise: 0.05, Seed: 1, Motion: Motions[0]}
}

// Check reports impossible parameters.
func (p Params) Check() error {
	switch {
	case p.Vertices < 1:
		return invalid.Errorf("vertices must be at least 1, not %d", p.Vertices)
	case p.Points < p.Vertices || p.Points > MaxPoints:
		return invalid.Errorf("points must be between the %d vertices and %d, not %d", p.Vertices, MaxPoints, p.Points)
	case p.Dimension < 1 || p.Dimension > MaxDimension:
		return invalid.Errorf("dimension must be between 1 and %d, not %d", MaxDimension, p.Dimension)
	case p.Points*p.Dimension > maxCoordinates:
		return invalid.Errorf("%d points in %d dimensions exceed the limit of %d coordinates", p.Points, p.Dimension, maxCoordinates)
	case !(p.Noise >= 0 && p.Noise <= 1e9):
		return invalid.Errorf("noise must be between 0 and 1e9, not %g", p.Noise)
	case !slices.Contains(Motions, p.Motion):
		return invalid.Choice("motion", p.Motion, Motions)
	case p.Motion == "rigid" && p.Dimension != 2 && p.Dimension != 3:
		return invalid.Errorf("motion rigid needs dimension 2 or 3, not %d", p.Dimension)
	}
	return nil
}

// Instance is a generated instance.
type Instance struct {
	Curve, Points geometry.Points
	// Plant is where the curve lay before it was moved.
	Plant geometry.Points
	// Distance is the farthest that noise took a point from its vertex of the plant.
	Distance float64
}

// Generate returns the instance for parameters that pass Check. The plant, the directions of the
// noise, the clutter and the motion have separate streams, so that one can vary without the others.
func (p Params) Generate() Instance {
	side := root(float64(p.Points), p.Dimension)
	in := Instance{Plant: p.walk(side)}
	in.Curve = p.move(in.Plant, side)
	in.Points = geometry.Points{Dim: p.Dimension, Coords: make([]float64, p.Points*p.Dimension)}
	noise, offset := p.stream(2), make([]float64, p.Dimension)
	for i := range p.Vertices {
		noise.direction(offset)
		size, point := float64(p.Noise*noise.uniform()), in.Points.At(i)
		for d, x := range in.Plant.At(i) {
			point[d] = x + float64(size*offset[d])
			offset[d] = point[d] - x
		}
		in.Distance = max(in.Distance, norm(offset))
	}
	clutter := p.stream(3)
	for at := len(in.Plant.Coords); at < len(in.Points.Coords); at++ {
		in.Points.Coords[at] = side * clutter.uniform()
	}
	for i := range p.Vertices { // hides the plant among the rows
		a, b := in.Points.At(i), in.Points.At(i+int(clutter.Uint64()%uint64(p.Points-i)))
		for d := range a {
			a[d], b[d] = b[d], a[d]
		}
	}
	return in
}

func (p Params) walk(side float64) geometry.Points {
	r, step := p.stream(1), make([]float64, p.Dimension)
	curve := geometry.Points{Dim: p.Dimension, Coords: make([]float64, p.Vertices*p.Dimension)}
	for d := range step {
		curve.Coords[d] = side * r.uniform()
	}
	for i := 1; i < p.Vertices; i++ {
		r.direction(step)
		length := 1 + float64(2*r.uniform())
		for d, x := range curve.At(i - 1) {
			// The walls of the cube reflect the walk.
			x = math.Mod(math.Abs(x+float64(length*step[d])), 2*side)
			curve.At(i)[d] = min(x, float64(2*side)-x)
		}
	}
	return curve
}

func (p Params) move(plant geometry.Points, side float64) geometry.Points {
	curve := geometry.Points{Dim: plant.Dim, Coords: slices.Clone(plant.Coords)}
	if p.Motion == "none" {
		return curve
	}
	r, v := p.stream(4), make([]float64, p.Dimension)
	for mirrors := 0; p.Motion == "rigid" && mirrors < 2; mirrors++ { // two reflections make a rotation
		r.direction(v)
		for i := range curve.Len() {
			along := 0.0
			for d, x := range curve.At(i) {
				along += float64(x * v[d])
			}
			for d := range v {
				curve.At(i)[d] -= float64(2 * along * v[d])
			}
		}
	}
	for d := range v {
		v[d] = float64(side * (r.uniform() - 0.5))
	}
	for at := range curve.Coords {
		curve.Coords[at] += v[at%len(v)]
	}
	return curve
}

type stream struct{ *rand.PCG }

func (p Params) stream(number uint64) stream {
	return stream{rand.NewPCG(uint64(p.Seed)*0x9e3779b97f4a7c15, number*0xd1342543de82ef95)}
}

func (r stream) uniform() float64 { return float64(float64(r.Uint64()>>11) * 0x1p-53) }

// direction sets v to a unit vector: uniform up to three dimensions, where rejection is cheap.
func (r stream) direction(v []float64) {
	for {
		for d := range v {
			v[d] = r.uniform() - 0.5
		}
		if length := norm(v); length > 0 && (length <= 0.5 || len(v) > 3) {
			for d := range v {
				v[d] /= length
			}
			return
		}
	}
}

func norm(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += float64(x * x)
	}
	return math.Sqrt(sum)
}

// root returns the n-th root of x >= 1 by bisection, since math.Pow differs between machines.
func root(x float64, n int) float64 {
	if n == 2 {
		return math.Sqrt(x)
	}
	lo, hi := 1.0, x
	for range 60 {
		mid, power := float64((lo+hi)/2), 1.0
		for range n {
			power *= mid
		}
		if power < x {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}

// Error returns the largest distance from a vertex of the placed curve to its vertex of the plant.
func (in Instance) Error(placed geometry.Points) (largest float64) {
	gap := make([]float64, placed.Dim)
	for i := range placed.Len() {
		for d, x := range placed.At(i) {
			gap[d] = x - in.Plant.At(i)[d]
		}
		largest = max(largest, norm(gap))
	}
	return largest
}
