package methodtest

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// recorder is a check that keeps the curves which it is given, and denies them all.
type recorder struct {
	cpsm.Check
	limits *cpsm.Limits
	curves []geometry.Points
	stopAt int // the number of curves at which it is stopped, once
}

func (r *recorder) Within(curve cpsm.Curve, _ float64) cpsm.Verdict {
	if len(r.curves) == r.stopAt {
		r.limits.Stop.Store(true)
		r.stopAt = -1
	}
	if r.limits.Stop.Load() {
		return cpsm.Unknown
	}
	placed := curve.Vertices()
	r.curves = append(r.curves, geometry.Points{Dim: placed.Dim, Coords: slices.Clone(placed.Coords)})
	return cpsm.No
}

// resumed is a runner whose stop ends with each part.
type resumed struct {
	search.Runner
	limits *cpsm.Limits
}

func (r resumed) Run(p search.Part) (bound float64, rest *search.Part) {
	r.limits.Stop.Store(false)
	return r.Runner.Run(p)
}

// Samples returns the curve as each sample of the round at eps places it, when no check passes.
// The check after the first stopAt is cut short, and the rest of its part runs later.
func Samples(in *search.Instance, m search.Method, eps float64, stopAt int) []geometry.Points {
	t := Thread(in, m)
	r := &recorder{limits: &t.Limits, stopAt: stopAt}
	t.Probe = r
	part, _ := m.Next(search.Standing{Ceiling: 100})
	part.Round.Epsilon = eps
	Round(resumed{m.NewRunner(t), &t.Limits}, part)
	return r.curves
}
