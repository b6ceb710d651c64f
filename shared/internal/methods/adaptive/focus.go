package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// focusSize, times the distance, is how far each parameter of a focus moves the curve. Cells farther out than
// that from a match are soon dropped.
const focusSize = 6

// focused gives a round with several sets of landmarks a focus: a cell about the best placement, which the
// round searches once and for all. Each set that is intact there would otherwise lead to it again.
func focused(t *search.Thread, p search.Part) search.Part {
	lead, found := t.Best.Lead(t.In)
	if !found || p.Round.Hunts || p.Round.Sets == nil || len(*p.Round.Sets) == 1 {
		return p
	}
	c := cell{Cell: t.In.Space.NewCell()}
	t.In.Space.Around(t.In.Space.Canonical(lead), focusSize*p.Round.Epsilon, &c.Cell)
	p.Round.Focus = search.Cells{c.encode(nil)}
	p.Cells = append(p.Cells, p.Round.Focus...)
	return p
}

// holds reports that a cell lies inside another, up to a rounding that the margin covers.
func holds(outer, inner transform.Cell) bool {
	for k, x := range inner.X {
		if math.Abs(x-outer.X[k])+inner.Half[k] > outer.Half[k] {
			return false
		}
	}
	return outer.Chart == inner.Chart
}
