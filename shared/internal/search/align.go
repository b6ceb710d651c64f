package search

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/freespace"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// An alignment pairs up to alignedPairs vertices of two curves, and tries alignedStarts on a ring.
const alignedPairs, alignedStarts = 256, 32

// aligns reports that two curves are matched whole, by a family that least squares can fit.
func (in *Instance) aligns() bool {
	v := in.Version
	return v.TwoCurves && !v.Partial && v.Family.Translates && in.Points.Dim <= 3 && !in.Space.IgnoresSpin()
}

// align sets x to the best fit of two curves that are travelled at an even pace, by their vertices or by their lengths.
// For curves that are alike that is close to the best placement, and checks are far cheaper there than elsewhere.
func (t *Thread) align(x transform.Sample) transform.Sample {
	v, least, starts := t.In.Version, math.Inf(1), 1
	if v.Closed {
		starts = alignedStarts
	}
	for _, pace := range [...]func(*freespace.Shape, float64) int{(*freespace.Shape).ByCount, (*freespace.Shape).ByLength} {
		for way := 0; way < 2*starts; way++ {
			if backwards := way%2 == 1; v.EitherWay || !backwards {
				t.pairEvenly(pace, float64(way/2)/alignedStarts, backwards)
				least = t.fitPairs(&x, least)
			}
		}
	}
	return x
}

func (t *Thread) pairEvenly(pace func(*freespace.Shape, float64) int, start float64, backwards bool) {
	first, second := t.In.shape(), t.In.index().shape
	count := min(alignedPairs, max(first.Curve().Len(), second.Curve().Len()))
	t.pairs = t.pairs[:0]
	for k := range count {
		share := (float64(k) + 0.5) / float64(count)
		_, other := math.Modf(start + share)
		if backwards {
			other = 1 - other
		}
		from, to := first.Curve().At(pace(first, share)), second.Curve().At(pace(second, other))
		t.pairs = append(t.pairs, transform.Pair{From: vec.Solid(from), To: vec.Solid(to), Radius: 1})
	}
	t.Limits.Work += int64(workNearest * count)
}

// fitPairs sets x to the fit of the thread's pairs if its sum of squares is below least, and returns the lesser.
func (t *Thread) fitPairs(x *transform.Sample, least float64) float64 {
	space := t.In.Space
	for _, chart := range [...]int{0, transform.Mirrored} {
		if !space.HasChart(chart) {
			continue
		}
		if sum := space.Align(t.pairs, chart == transform.Mirrored, &t.sample); sum < least {
			least = sum
			x.Set(t.sample)
		}
	}
	return least
}
