package adaptive

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

func TestAReservoirStandsForAllThatItWasOffered(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 2, Vertices: 5, Points: 50, Seed: 1}, search.Version{Family: rigid})
	for _, offered := range []int{1, reservoirRoom, reservoirRoom + 1, 50 * reservoirRoom} {
		w := newRunner(in).walker
		cells, sum := w.newReservoir(), 0.0
		for w.cell.pin = 1; w.cell.pin <= offered; w.cell.pin++ {
			cells.offer(&w.cell)
		}
		kept := w.stack.drain()
		for _, encoded := range kept {
			w.cell.decode(encoded)
			sum += cells.weight() * float64(w.cell.pin)
		}
		if want := float64(offered) * float64(offered+1) / 2; len(kept) != min(offered, reservoirRoom) || math.Abs(sum/want-1) > 0.03 {
			t.Errorf("of %d it keeps %d, which stand for the sum %g, not %g", offered, len(kept), sum, want)
		}
	}
}

// In a cloud that fills its box, the sieve hands on nearly every cell of the nodes that are followed.
func TestTheMemoryOfACountDoesNotGrowWithItsEffort(t *testing.T) {
	t.Parallel()
	in, _ := plantedInstance(planted.Params{Dimension: 3, Vertices: 20, Points: 20000, Noise: 0.6, Seed: 1}, search.Version{Discrete: true, Family: rigid})
	r := newRunner(in)
	r.aim.limit = 0.3
	r.countSieve(search.Round{Epsilon: r.aim.limit}, math.Inf(1), 1e9)
	if cells := cap(r.walker.stack.values) / r.walker.stack.stride; cells < reservoirRoom || cells > 2*reservoirRoom {
		t.Errorf("the stack grew to %d cells", cells)
	}
}
