package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

const (
	// leap times its budget is what a round may cost if it ends the search. Stopping just short of
	// the goal would mean doing nearly all of it twice.
	leap = 10
	// leastRise times the cost at its least distance is what any round may cost. Where the cost
	// hardly depends on the distance, that takes the round to where it does.
	leastRise = 2
	// Such a round may be out of reach. Its counts take no more effort than for patience, which is
	// about a second, so that it soon begins and scatters on its way.
	patience = 200_000_000
	// affineCaution times what the budget allows is the distance for an affine map. One false survivor
	// in so many dimensions can cost more than all the rest, and they become rare far below where a
	// sample still meets any.
	affineCaution = 0.6
	// sieveGrowth times its least distance is the most that a round in the sieve may have. Its count
	// misses the rare places near a match, which are dear while the best distance is too large.
	sieveGrowth = 256
	// Most counts of the sieve are too low, some of them forty times: few of its cells lead to most of
	// the work. So one above worthConfirming is repeated with closerLook times the effort. That is
	// still rough, and correspondences must be clearly cheaper to be taken instead.
	worthConfirming, closerLook, clearly = 10_000_000, 4, 2
)

// plan returns the first part of the round with the greatest distance that the budget allows.
func (r *runner) plan(open search.Round) search.Part {
	goal, budget := r.thread.In.Goal(r.thread.Best.Ceiling()), float64(open.Budget)
	lo, hi := min(open.Epsilon, goal), goal
	most := leap * budget
	if open.Hunts {
		most = budget
	}
	if last, cost := r.cheapest(open, hi, most, budget); cost <= most {
		return r.confirmed(last, cost)
	}
	best, bestCost := r.cheapest(open, lo, math.Inf(1), budget)
	for limit := max(budget, leastRise*bestCost); hi > lo*leastGrowth && !r.thread.Stopped(); {
		mid := math.Sqrt(lo * hi)
		if part, cost := r.cheapest(open, mid, limit, min(limit, max(budget, patience))); cost <= limit {
			best, bestCost, lo = part, cost, mid
		} else {
			hi = mid
		}
	}
	if r.thread.In.Space.Shears && affineCaution*lo > open.Epsilon {
		best.Round.Epsilon = affineCaution * lo
		if best.Round.Sets != nil {
			if smaller := r.paired(best.Round); smaller.To > 0 {
				best = smaller
			}
		}
		return best
	}
	return r.confirmed(best, bestCost)
}

// confirmed returns a part that was counted at cost, or the same round from correspondences if a
// closer look at the sieve shows them to be cheaper.
func (r *runner) confirmed(part search.Part, cost float64) search.Part {
	if part.Round.Sets != nil || cost < worthConfirming {
		return part
	}
	r.aim.limit = part.Round.Epsilon
	limit := min(leap*cost, r.countSieve(part.Round, leap*cost, closerLook*cost)) / clearly
	if paired := r.paired(part.Round); paired.To > 0 && r.countPairs(paired.Round, limit, closerLook*cost) < limit {
		return paired
	}
	return part
}

// paired returns a round as it starts from correspondences, and sets the starter for it.
func (r *runner) paired(round search.Round) search.Part {
	round = r.starter.choose(round)
	return search.Part{Round: round, To: int64(r.thread.In.Centred().Len()) * int64(len(*round.Sets))}
}

// cheapest returns the cheaper way to do a round at eps, and its work or something above limit.
// Counting takes a small part of effort.
func (r *runner) cheapest(open search.Round, eps, limit, effort float64) (search.Part, float64) {
	round := open
	round.Epsilon, round.Budget, r.aim.limit = eps, 0, eps
	paired := r.paired(round)
	if paired.To == 0 && !round.Hunts {
		return wholeSpace(round), r.countSieve(round, limit, effort)
	}
	if round.Hunts || eps > sieveGrowth*open.Epsilon {
		return paired, r.countPairs(paired.Round, limit, effort)
	}
	// Correspondences take longer to count the higher the limit, so they get all of it only after the sieve.
	pairs := r.countPairs(paired.Round, min(limit, effort), effort)
	sifted := r.countSieve(round, min(limit, pairs), effort)
	if min(pairs, sifted) > effort {
		// One sampled cell near a match can make a count far too high, and the other way may be much dearer.
		if sifted = min(sifted, r.countSieve(round, min(limit, sifted), effort)); limit > effort {
			pairs = r.countPairs(paired.Round, min(limit, sifted), effort)
		}
	}
	if sifted < pairs {
		return wholeSpace(round), sifted
	}
	return paired, pairs
}
