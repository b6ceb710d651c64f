package adaptive

import (
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// easyHalvings take a bound to within a thousandth of the goal of where the check begins to give up.
const easyHalvings = 10

// easyBound returns a distance that a check with little effort refuses, for a curve that cannot move. That is mostly
// the goal. If not, the proof is one check that may never end, and a search that is stopped in it has this bound.
func easyBound(t *search.Thread) (bound float64) {
	x := t.In.Space.NewSample()
	for step, eps, hi := 0, t.Goal(), t.Goal(); step <= easyHalvings && bound < hi; step, eps = step+1, (bound+hi)/2 {
		if t.Try(x, eps+t.In.Margin) == cpsm.No {
			bound = eps
		} else {
			hi = eps
		}
	}
	return bound
}
