package planesweep

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// At the optimum the disks of all colours have a single point in common.
func TestTheSweepFindsATranslationAtTheOptimumAndNoneBelow(t *testing.T) {
	t.Parallel()
	methodtest.DecidesTheLeastTranslation(t, func(in *search.Instance) search.Method { return New(in) })
}

func TestTheLineKeepsItsOrder(t *testing.T) {
	t.Parallel()
	r := testgeom.Seeded(1)
	var l line
	var want []*slot
	for step := range 3000 {
		if at := r.IntN(len(want) + 1); at < len(want) && r.IntN(5) < 2 {
			l.remove(want[at])
			want = slices.Delete(want, at, at+1)
		} else {
			want = slices.Insert(want, at, new(slot))
			l.insert(append([]*slot{nil}, want...)[at], want[at])
		}
		all := append(append([]*slot{nil}, want...), nil)
		at := r.IntN(len(want) + 1)
		got := l.find(func(s *slot) bool { return slices.Index(want, s) < at })
		if got != all[at] || got != nil && (got.prev != all[at-1] || got.next != all[at+1]) {
			t.Fatalf("step %d: place %d of %d is wrong", step, at, len(want))
		}
	}
}

func TestOnlyTheDiscreteTranslationOfThePlaneIsTaken(t *testing.T) {
	t.Parallel()
	translation := search.Version{Discrete: true, Family: transform.Family{Translates: true}}
	shape := search.Shape{Version: translation, Vertices: 10, Points: 100, Dim: 2}
	for name, change := range map[string]func(*search.Shape){
		"3D": func(s *search.Shape) { s.Dim = 3 }, "continuous": func(s *search.Shape) { s.Discrete = false },
		"rigid": func(s *search.Shape) { s.Family.Rotates = true }, "large": func(s *search.Shape) { s.Points = maxDisks },
		"colourful": func(s *search.Shape) { s.AllPoints, s.Points = true, maxDisks/100 },
	} {
		other := shape
		if change(&other); Refuse(shape) != nil || Refuse(other) == nil {
			t.Errorf("%s: got %v and %v", name, Refuse(shape), Refuse(other))
		}
	}
}
