// Package stray finds the middle of some points, and the few that lie very far from all the rest.
package stray

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

const (
	// sampled rows are enough for a median that a few far points do not move.
	sampled = 101
	// Stray points are at most one in fewOf, and each is farRatio times as far from a typical point as
	// any of the rest. Clean scans and catalogues have no such jump.
	fewOf, farRatio = 4, 20
	// exponents is the number of those that a float64 has.
	exponents = 1 << 11
)

// Points is some points, each of which need only be valid until the next is asked for.
type Points interface {
	Len() int
	At(i int) []float64
}

// Typical returns a row in the midst of the points: of a sample, the nearest to their median.
func Typical[P Points](points P) int {
	count := min(sampled, points.Len())
	row := func(i int) int { return int(int64(i) * int64(points.Len()) / int64(count)) }
	median, values := make([]float64, len(points.At(0))), make([]float64, count)
	for d := range median {
		for i := range values {
			values[i] = points.At(row(i))[d]
		}
		slices.Sort(values)
		median[d] = values[count/2]
	}
	typical, least := 0, math.Inf(1)
	for i := range count {
		if dist := away(points.At(row(i)), median); dist < least {
			typical, least = row(i), dist
		}
	}
	return typical
}

// away returns the largest difference along an axis.
func away(a, b []float64) (largest float64) {
	for d, x := range a {
		if gap := math.Abs(x - b[d]); gap > largest {
			largest = gap
		}
	}
	return largest
}

// ring is the points whose distances from the typical one have the same exponent.
type ring struct {
	count           int
	inmost, outmost float64
}

// Rows returns the rows of the few points that lie very far from all the rest, if there are any.
func Rows[P Points](points P) (rows []int) {
	middle, rings := slices.Clone(points.At(Typical(points))), make([]ring, exponents)
	for i := range points.Len() {
		dist := away(points.At(i), middle)
		r := &rings[math.Float64bits(dist)>>52]
		if r.count++; r.count == 1 || dist < r.inmost {
			r.inmost = dist
		}
		r.outmost = max(r.outmost, dist)
	}
	rest := restRadius(rings, points.Len())
	for i := 0; i < points.Len() && !math.IsInf(rest, 0); i++ {
		if away(points.At(i), middle) > rest {
			rows = append(rows, i)
		}
	}
	return rows
}

// Without returns the points but for some rows, which are in order.
func Without(points geometry.Points, rows []int) geometry.Points {
	if len(rows) == 0 {
		return points
	}
	rest, from := geometry.Points{Dim: points.Dim, Coords: make([]float64, 0, len(points.Coords))}, 0
	for _, row := range rows {
		rest.Coords, from = append(rest.Coords, points.Coords[from:row*points.Dim]...), (row+1)*points.Dim
	}
	rest.Coords = append(rest.Coords, points.Coords[from:]...)
	return rest
}

// restRadius returns the distance at which the first jump begins that leaves few points outside. Where
// the rest are all in one place, nothing says what is far.
func restRadius(rings []ring, outside int) float64 {
	few, radius := outside/fewOf, 0.0
	for _, r := range rings {
		if r.count == 0 {
			continue
		}
		if outside <= few && radius > 0 && r.inmost >= farRatio*radius {
			return radius
		}
		outside, radius = outside-r.count, r.outmost
	}
	return math.Inf(1)
}
