// Package adaptive searches any family by branch and bound on cells of its parameter space.
//
// A round proves one distance: it walks the cells depth first, so memory stays small, and drops a
// cell once nothing in it can be within that distance. The cost of a round rises steeply with its
// distance, so rounds approach the best known one from below; on the way they find better ones.
//
// Where the curve is free to move and turn among the points, a round may start from the cells that
// correspondences leave, and other rounds only look for a good placement.
package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/pairing"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// The stages of rounds. The three that hunt prove nothing.
const (
	stageProof    = iota
	stageNarrow   // matches the vertices under rigid motions, for a family that scales
	stageVertices // matches the vertices, for the continuous metric
	stageScatter  // descends from random placements
	stagePairs    // branches on pairs of a vertex and a point, for a tiny discrete instance
	stageEasy     // proves what takes little branching, for a fixed curve among unique points
)

// Method is the adaptive method on one instance.
type Method struct {
	in    *search.Instance
	plain bool
}

// New returns the method for an instance.
func New(in *search.Instance) Method { return Method{in: in} }

// NewPlain returns the method without landmarks, corners, the sieve or hunts. It is the slow version that
// those are tested against.
func NewPlain(in *search.Instance) Method { return Method{in: in, plain: true} }

func (m Method) roams() bool { return !m.plain && m.in.Roams() }

// Relaxed is false: continuous all-points is solved exactly.
func (Method) Relaxed() bool { return false }

// Next returns the first part of the next round.
func (m Method) Next(s search.Standing) (search.Part, bool) {
	goal, proofs := m.in.Goal(s.Ceiling), s.Of(stageProof)
	if s.Lower >= goal {
		return search.Part{}, false
	}
	if s.Count == 0 && !m.plain && pairing.Suits(m.in) {
		return search.Part{Round: search.Round{Stage: stagePairs}}, true
	}
	if s.Count == 0 && m.in.Version.Unique && m.in.Space.Freedoms() == 0 {
		return search.Part{Round: search.Round{Stage: stageEasy}}, true
	}
	var round search.Round
	if m.roams() {
		round = nextProof(proofs, goal)
	} else {
		round.Epsilon = m.grow(proofs, goal)
	}
	round.Epsilon = max(round.Epsilon, min(goal, s.Given*leastGrowth)) // below that, it would prove nothing new
	if third := s.Ceiling / 3; m.in.Version.Hard() && s.Lower < third {
		round.Epsilon = min(round.Epsilon, third) // the paper's guarantee, which needs no branching, comes first
	}
	if last := latest(proofs); s.Lower < last.Epsilon && round.Epsilon <= last.Epsilon {
		return search.Part{}, false // the last round met the limit of the arithmetic
	}
	if m.roams() {
		if hunt, due := m.nextHunt(s, goal); due {
			return hunt, true
		}
	}
	return wholeSpace(round), true
}

// wholeSpace returns a part with one empty cell, which stands for all transformations.
func wholeSpace(round search.Round) search.Part {
	return search.Part{Round: round, Cells: [][]float64{{}}}
}

// latest returns the last of some rounds, or an empty one.
func latest(rounds []search.Round) search.Round {
	if len(rounds) == 0 {
		return search.Round{}
	}
	return rounds[len(rounds)-1]
}

// How the distance grows from round to round where nothing is counted beforehand.
const (
	// costFactor is how much more work a round should be than the last. All rounds before the final
	// one then add a fifth to it.
	costFactor = 6
	// cheapRound is work that is not worth dividing into rounds: about as much as starting one.
	cheapRound = 40_000
	// mostGrowth guards against a cost that has only begun to rise.
	mostGrowth = 3
	// leastGrowth bounds the number of rounds.
	leastGrowth = 1.15
	// fewPoints make one round enough for a family with at most two parameters.
	fewPoints = 200
)

// grow chooses a distance whose round should cost a few times as much as the last, if the cost goes
// on rising by the same power of the distance.
func (m Method) grow(rounds []search.Round, goal float64) float64 {
	n, freedoms := len(rounds), m.in.Space.Freedoms()
	if freedoms == 0 || freedoms <= 2 && m.in.Region.Len() <= fewPoints {
		return goal
	}
	if n == 0 {
		return goal / float64(max(8, 16*(freedoms-3))) // the more freedoms, the worse the seed
	}
	last, factor := rounds[n-1], float64(mostGrowth)
	if n > 1 && last.Work > rounds[n-2].Work {
		before := rounds[n-2]
		exponent := math.Log(float64(last.Work)/float64(before.Work+1)) / math.Log(last.Epsilon/before.Epsilon)
		if exponent > 0 {
			factor = min(factor, max(leastGrowth, math.Pow(max(costFactor, cheapRound/float64(last.Work)), 1/exponent)))
		}
	}
	eps := last.Epsilon * factor
	if eps*math.Sqrt(factor) >= goal {
		return goal
	}
	return eps
}
