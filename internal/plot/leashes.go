package plot

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// From one leash to the next, the two ends go at least leashGap pixels together, and more if there would be over mostLeashes.
const leashWidth, leashGap, mostLeashes = 0.8, 24, 240

// couple finds the ends of the coupling's leashes.
func (s *scene) couple() {
	other := s.path
	if s.ofTwoCurves() {
		other = s.Problem.Points
	}
	for k := range s.coupled {
		s.coupled[k] = geometry.Points{Dim: other.Dim, Coords: make([]float64, 0, other.Dim*len(s.Result.Coupling))}
	}
	for _, pair := range s.Result.Coupling {
		dropped, _ := slices.BinarySearch(s.Result.Dropped, int(pair[0]))
		s.coupled[0].Coords = appendPosition(s.coupled[0].Coords, s.placed, pair[0]-float64(dropped))
		s.coupled[1].Coords = appendPosition(s.coupled[1].Coords, other, pair[1])
	}
}

// appendPosition appends the coordinates of a position. After the last vertex of a ring comes the first.
func appendPosition(coords []float64, curve geometry.Points, position float64) []float64 {
	vertex, along := math.Modf(position)
	from, to := curve.At(int(vertex)%curve.Len()), curve.At((int(vertex)+1)%curve.Len())
	for d, x := range from {
		coords = append(coords, x+along*(to[d]-x))
	}
	return coords
}

// steps yields the ways of the two ends from each pair of the coupling to the next, and their length if the panel shows one.
func (s *scene) steps(p panel, yield func(first, second line, length float64)) {
	for k := range s.coupled[0].Len() {
		var ways [2]line
		shown := 0.0
		for side, ends := range s.coupled {
			ways[side] = line{p.at(ends.At(max(k-1, 0))), p.at(ends.At(k))}
			if _, is := p.cut(ways[side]); is {
				shown = 1
			}
		}
		yield(ways[0], ways[1], shown*(ways[0].length()+ways[1].length()))
	}
}

// drawLeashes draws some at even intervals. A discrete coupling has them only at its pairs.
func (s *scene) drawLeashes(p panel) {
	var leashes []line
	total, due := 0.0, 0.0
	s.steps(p, func(_, _ line, length float64) { total += length })
	gap, discrete := max(leashGap, total/mostLeashes), s.Result.Options.Metric == solver.Discrete
	s.steps(p, func(first, second line, length float64) {
		if discrete && (due <= length || len(s.Result.Coupling) <= mostLeashes) {
			leashes, due = append(leashes, line{first.to, second.to}), length+gap
		}
		for ; !discrete && due < length; due += gap {
			leashes = append(leashes, line{first.at(due / length), second.at(due / length)})
		}
		due -= length
	})
	if leashes != nil {
		s.stroke(leashes, leashWidth, cloud, p.box)
	}
}
