// Package planted generates instances with a known match: a noisy copy of a curve among clutter.
//
// The same parameters give the same bits on every machine. So the code uses only PCG and the
// correctly rounded operations, and converts each product to float64, which forbids fusing it.
package planted

import (
	"math"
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
var Motions = []string{"translation", "rigid", "none", "similarity", "affine"}

// Params describes one instance. The clutter fills a cube at one point per unit of volume, and the
// curve is a random walk in that cube with steps of length 1 to 3. A user's own curve brings its own units.
type Params struct {
	Vertices  int     `json:"vertices"`
	Points    int     `json:"points"` // the planted ones included
	Dimension int     `json:"dimension"`
	Noise     float64 `json:"noise"` // no planted point is farther from its vertex
	Seed      int64   `json:"seed"`
	Motion    string  `json:"motion"`
	Spikes    int     `json:"spikes,omitempty"` // vertices of the curve that are moved far off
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
	case p.turns() && p.Dimension != 2 && p.Dimension != 3:
		return invalid.Errorf("motion %s needs dimension 2 or 3, not %d", p.Motion, p.Dimension)
	case p.Spikes < 0 || p.Spikes >= p.Vertices:
		return invalid.Errorf("spikes must be at least 0 and below the %d vertices, not %d", p.Vertices, p.Spikes)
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
	Spiked   []int // the vertices of the curve that are far off, in rising order
}

// Generate returns the instance for parameters that pass Check. The plant, the directions of the
// noise, the clutter, the motion and the spikes have separate streams, so that one can vary without the others.
func (p Params) Generate() Instance {
	side := root(float64(p.Points), p.Dimension)
	return p.around(p.walk(side), nil, side)
}

// ownSides is the side of the clutter's cube, in longest sides of the box of a user's curve. So there is room for the
// curve to lie elsewhere.
const ownSides = 3

// Plant is Generate for a user's curve, which has the vertices and the dimension of the parameters. The plant is that
// very curve, somewhere in the cube.
func (p Params) Plant(curve geometry.Points) Instance {
	corner, hi := curve.Bounds()
	side, r := 0.0, p.stream(1)
	for d := range hi {
		side = max(side, ownSides*(hi[d]-corner[d]))
	}
	if side == 0 {
		side = root(float64(p.Points), p.Dimension)
	}
	for d := range hi {
		corner[d] -= float64((side - (hi[d] - corner[d])) * r.uniform())
	}
	return p.around(curve, corner, side)
}

// PointsFor returns the default number of points for a user's curve: ten for each vertex, as for the default walk.
func PointsFor(vertices int) int {
	d := Default()
	return min(max(d.Points, d.Points/d.Vertices*vertices), MaxPoints)
}

// around takes the least corner of the cube, or nil for the origin.
func (p Params) around(plant geometry.Points, corner []float64, side float64) Instance {
	in := Instance{Plant: plant, Curve: p.move(plant, corner, side)}
	in.Spiked = p.spike(in.Curve, side)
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
		if in.Points.Coords[at] = float64(side * clutter.uniform()); corner != nil {
			in.Points.Coords[at] += corner[at%p.Dimension]
		}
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

// Error returns the largest distance from a vertex of the placed curve to its vertex of the plant. The vertices that a
// match has dropped do not count, and neither do the spikes unless nothing else is left.
func (in Instance) Error(placed geometry.Points, dropped []int) float64 {
	gap, clean, spikes := make([]float64, placed.Dim), -1.0, 0.0
	for i := range placed.Len() {
		for d, x := range placed.At(i) {
			gap[d] = x - in.Plant.At(i)[d]
		}
		_, gone := slices.BinarySearch(dropped, i)
		if _, spike := slices.BinarySearch(in.Spiked, i); !gone && spike {
			spikes = max(spikes, norm(gap))
		} else if !gone {
			clean = max(clean, norm(gap))
		}
	}
	if clean < 0 {
		return spikes
	}
	return clean
}
