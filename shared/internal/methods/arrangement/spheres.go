package arrangement

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// spheres samples discrete translations in any dimension D. A vertex and a point give a ball of
// translations. The lowest point common to some balls is the lowest common to at most D of their
// spheres, with affinely independent centres. A number's digits list such a set in rising order,
// and a smaller set repeats its last digit.
type spheres struct {
	in       *search.Instance
	decision *search.Decision
	count    int64       // of spheres
	place    []int64     // the value of each digit
	centres  [][]float64 // of the current set
	axes     [][]float64 // an orthonormal basis of their hull
	down     []float64
	free     []float64
	sample   transform.Sample
}

func newSpheres(in *search.Instance, d *search.Decision) *spheres {
	shape := in.Shape()
	s := &spheres{in: in, decision: d, count: int64(shape.Vertices * shape.Points), sample: in.Space.NewSample(), free: make([]float64, shape.Dim)}
	s.place = make([]int64, min(int64(shape.Dim), s.count))
	for k, value := len(s.place)-1, int64(1); k >= 0; k, value = k-1, value*s.count {
		s.place[k] = value
		s.centres, s.axes = append(s.centres, make([]float64, shape.Dim)), append(s.axes, make([]float64, shape.Dim))
	}
	// Any direction serves as down. This one lies in the hull of no set of grid points.
	for d := range shape.Dim {
		s.down = append(s.down, math.Sin(float64(d+1)))
	}
	return s
}

func (s *spheres) visit(number, _ int64) int64 {
	size, previous := 0, int64(-1)
	for k, place := range s.place {
		digit, prefix := number/place%s.count, number-number%place
		switch {
		case digit < previous:
			return prefix + (previous-digit)*place
		case digit == previous:
			continue
		case size < k: // a new sphere after a repeat
			return prefix + (s.count-digit)*place
		case !s.join(size, digit):
			return prefix + place
		}
		size, previous = size+1, digit
	}
	if s.lowest(size) {
		s.decision.Check(s.sample)
	}
	return number + 1
}

// join makes a sphere member k of the set, and reports whether it meets each earlier one.
func (s *spheres) join(k int, sphere int64) bool {
	points := s.in.Centred()
	vec.Sub(s.centres[k], points.At(int(sphere)%points.Len()), s.in.Space.Curve.At(int(sphere)/points.Len()))
	for _, earlier := range s.centres[:k] {
		if vec.Dist2(earlier, s.centres[k]) > 4*s.decision.Radius*s.decision.Radius {
			return false
		}
	}
	return true
}

// lowest sets the sample to the lowest point common to the first size spheres, if there is one.
// They meet in a smaller sphere about the circumcentre of their centres, across their hull.
func (s *spheres) lowest(size int) bool {
	centre := s.sample.X // relative to the first sphere's
	clear(centre)
	for k := 1; k < size; k++ {
		axis := s.axes[k]
		vec.Sub(axis, s.centres[k], s.centres[0])
		missing := vec.Dot(axis, axis)/2 - vec.Dot(axis, centre)
		height := s.across(axis, k)
		if height == 0 {
			return false
		}
		vec.AddScaled(centre, missing/height, axis)
	}
	room := s.decision.Radius*s.decision.Radius - vec.Dot(centre, centre)
	if !(room >= 0) {
		return false
	}
	copy(s.free, s.down)
	s.across(s.free, size)
	vec.AddScaled(centre, math.Sqrt(room), s.free)
	vec.AddScaled(centre, 1, s.centres[0])
	return true
}

// across turns v into the unit vector of its part across the hull of the first size centres, and
// returns that part's length. The second pass removes what rounding left of the first.
func (s *spheres) across(v []float64, size int) float64 {
	for range 2 {
		for _, axis := range s.axes[1:size] {
			vec.AddScaled(v, -vec.Dot(v, axis), axis)
		}
	}
	length := vec.Norm(v)
	vec.Resize(v, 1)
	return length
}
