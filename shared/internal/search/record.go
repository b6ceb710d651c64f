package search

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// record tells Best about a check's Yes. The placement goes first, so that no thread sees a
// ceiling without a placement behind it.
func (t *Thread) record(check cpsm.Check, value float64) {
	if value >= t.Best.Ceiling() {
		return
	}
	distance := value
	if t.relaxed {
		// The NS-compliant value is at most 3L, and mostly L itself.
		held := t.nearest.Within(t.Pose, value) == cpsm.Yes
		if most := 3*value + t.In.Margin; !held && t.nearest.Within(t.Pose, most) == cpsm.Yes {
			distance, held = t.measure(t.nearest, most)
		}
		if check = t.nearest; !held {
			return
		}
	}
	p := t.In.export(t.sample, check.Path())
	if p == nil {
		return
	}
	p.Distance, p.Dropped = distance, t.In.inputVertices(cpsm.Dropped(check))
	t.Best.offer(p)
	t.Best.Lower(value)
	t.Lead = transform.Sample{Chart: t.sample.Chart, X: append(t.Lead.X[:0], t.sample.X...)}
}

// export returns a sample and its path in the inputs' own coordinates and rows. A path through several
// groups is beyond the limit and has no counterpart there, so it gives nil.
func (in *Instance) export(x transform.Sample, path []int32) *Placement {
	g, found := in.index().groupOf(path)
	if !found {
		return nil
	}
	p, space := &Placement{}, in.Space
	if len(in.Region.Groups) > 1 {
		group := &in.Region.Groups[g]
		x, space = transform.Sample{Chart: x.Chart, X: slices.Clone(x.X)}, space.From(group.Middle())
		x.X[0] -= group.Shift
	}
	if p.Matrix, p.Translation = space.Export(x); !in.Version.TwoCurves {
		p.Path = in.index().inputRows(path, in.Version)
	}
	return p
}
