// Package adaptive searches any family by branch and bound on cells of its parameter space.
//
// A round proves one distance: it walks the cells depth first, so memory stays small, and drops a
// cell once nothing in it can be within that distance. The cost of a round rises steeply with its
// distance, so rounds approach the best known one from below; on the way they find better ones.
package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Method is the adaptive method on one instance.
type Method struct{ in *search.Instance }

// New returns the method for an instance.
func New(in *search.Instance) Method { return Method{in} }

// Relaxed is false: continuous all-points is solved exactly.
func (Method) Relaxed() bool { return false }

// Next returns a round that has one empty cell, which stands for the whole space.
func (m Method) Next(s search.Standing) (search.Part, bool) {
	goal := m.in.Goal(s.Ceiling)
	if s.Lower >= goal {
		return search.Part{}, false
	}
	eps := m.grow(s, goal)
	if third := s.Ceiling / 3; m.in.Version.Hard() && s.Lower < third {
		eps = min(eps, third) // the paper's guarantee, which needs no branching, comes first
	}
	if n := len(s.Rounds); n > 0 && s.Lower < s.Rounds[n-1].Epsilon && eps <= s.Rounds[n-1].Epsilon {
		return search.Part{}, false // the last round met the limit of the arithmetic
	}
	return search.Part{Round: search.Round{Epsilon: eps}, Cells: [][]float64{{}}}, true
}

// grow chooses a distance whose round should cost a few times as much as the last.
func (m Method) grow(s search.Standing, goal float64) float64 {
	const costFactor, cheapRound = 6, 2000
	n, freedoms := len(s.Rounds), m.in.Space.Freedoms()
	if freedoms == 0 || freedoms <= 2 && m.in.Points.Len() <= 200 {
		return goal
	}
	if n == 0 {
		return goal / float64(max(8, 16*(freedoms-3))) // the more freedoms, the worse the seed
	}
	last, factor := s.Rounds[n-1], 3.0
	if n > 1 && last.Samples > s.Rounds[n-2].Samples {
		before := s.Rounds[n-2]
		exponent := math.Log(float64(last.Samples)/float64(before.Samples+1)) / math.Log(last.Epsilon/before.Epsilon)
		if exponent > 0 {
			factor = min(factor, max(1.15, math.Pow(max(costFactor, cheapRound/float64(last.Samples)), 1/exponent)))
		}
	}
	eps := last.Epsilon * factor
	if eps*math.Sqrt(factor) >= goal {
		return goal
	}
	return eps
}
