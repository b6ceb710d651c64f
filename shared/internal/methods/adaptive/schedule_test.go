package adaptive

import (
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Every round takes its budget and stays at its least distance, which is the slowest that a search can go.
func TestHuntsTakeABoundedShareAndTheProofsReachTheGoal(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 3, Vertices: 10, Points: 100, Seed: 1}, search.Version{Family: rigid})
	standing, work := search.Standing{Ceiling: 1}, map[int]int64{}
	for part, more := New(in).Next(standing); more; part, more = New(in).Next(standing) {
		round := part.Round
		if round.Hunts == (round.Stage == stageProof) || standing.Count == 0 && round.Hunts || standing.Count > 500 {
			t.Fatalf("round %d is %+v", standing.Count, round)
		}
		if round.Work = min(1e9, max(round.Budget, part.To*workBatch)); !round.Hunts {
			standing.Lower = round.Epsilon
		}
		work[round.Stage] += round.Work
		standing.Rounds, standing.Count = append(standing.Rounds, round), standing.Count+1
	}
	proofs := work[stageProof]
	if standing.Lower != in.Goal(1) || work[stageNarrow] != 0 || work[stageVertices] == 0 || work[stageVertices] > proofs ||
		work[stageScatter] == 0 || work[stageScatter] > proofs/8 {
		t.Errorf("the bound is %g after the work %v", standing.Lower, work)
	}
}

func TestASearchEndsWhenARoundCannotProveItsDistance(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 2, Vertices: 10, Points: 100, Seed: 1}, search.Version{Family: rigid})
	goal := in.Goal(1)
	for _, m := range []Method{New(in), NewPlain(in)} {
		if part, more := m.Next(search.Standing{Lower: goal * 0.999, Ceiling: 1, Rounds: []search.Round{{Epsilon: goal, Work: 1}}}); more {
			t.Errorf("got another round: %+v", part)
		}
	}
}
