package adaptive

import "github.com/tcpsm/tcpsm/shared/internal/search"

// How a search that roams divides its work. All amounts are in the unit of cpsm.Limits, and none
// affects a bound.
const (
	// firstBudget is the work of the first round of a stage: about as much as counting takes.
	firstBudget = 200_000
	// budgetFactor times the work of all earlier proofs is the budget of the next. So a stopped search
	// has a bound from the last quarter or so of its time.
	budgetFactor = 3
	// The least distance of a round is leastShare of the goal. That of the first is firstShare, which
	// is cheap in any cloud, so that a search has a lower bound above 0 at once.
	firstShare, leastShare = 0x1p-20, 0x1p-10
	// With the goal below closeEnough times the lower bound, a hunt has little to gain.
	closeEnough = 1.6
	// Scattering finds what it will find early. It gets as much work as the proofs up to
	// eagerScatter, which is about a third of a second. The proofs then take it along themselves.
	eagerScatter = 50_000_000
	// scatterPerPoint takes the place of eagerScatter in a small cloud, which has few local minima.
	scatterPerPoint = 100_000
)

// nextProof returns a round whose first part has yet to count how far its budget goes.
func nextProof(proofs []search.Round, goal float64) search.Round {
	last := latest(proofs)
	return search.Round{
		Stage: stageProof, Epsilon: nextFloor(last, goal),
		Spent: last.Total(), Budget: max(firstBudget, budgetFactor*last.Total()),
	}
}

func nextFloor(last search.Round, goal float64) float64 {
	if last.Epsilon == 0 {
		return goal * firstShare
	}
	return min(goal, max(goal*leastShare, last.Epsilon*leastGrowth))
}

// nextHunt returns a round that looks for a better placement, if one has had less than half its share.
//
// The cost of a proof rises steeply with the best distance, so that should be good early. The
// continuous distance is at most the discrete one, and a rigid motion belongs to the wider families;
// those problems are easier, and get to a greater distance with the same work. They go on until
// they have reached the goal. Scattering suits the clouds that are too dense for them.
func (m Method) nextHunt(s search.Standing, goal float64) (_ search.Part, due bool) {
	if goal < closeEnough*s.Lower {
		return search.Part{}, false
	}
	proven := latest(s.Of(stageProof)).Total()
	for _, stage := range []int{stageNarrow, stageVertices, stageScatter} {
		last, share := latest(s.Of(stage)), m.share(stage, proven)
		if 2*last.Total() >= share || last.Epsilon >= goal {
			continue
		}
		round := search.Round{Stage: stage, Hunts: true, Spent: last.Total()}
		budget := share - last.Total()
		if stage == stageScatter {
			return scatterPart(round, min(budget, max(firstBudget, last.Total()))), true // its work is hard to foresee
		}
		round.Epsilon, round.Budget = nextFloor(last, goal), max(firstBudget, budget)
		return wholeSpace(round), true
	}
	return search.Part{}, false
}

// share returns the work that a stage should have had, once the proofs have had theirs.
func (m Method) share(stage int, proven int64) int64 {
	switch space := m.in.Space; {
	case stage == stageScatter:
		return min(proven, eagerScatter, scatterPerPoint*int64(m.in.Region.Len()))
	case stage == stageVertices && !m.in.Version.Discrete:
		return proven
	case stage == stageNarrow && space.MinScale < space.MaxScale:
		return proven / 2
	}
	return 0
}
