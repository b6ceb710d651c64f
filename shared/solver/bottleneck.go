package solver

import "context"

// Bottleneck returns a place where the distance is reached: a position on the placed curve and the position that is
// matched to it. The result must be one of Solve for the problem, or of Distance for its curve and its points.
func (r Result) Bottleneck(problem Problem) (onCurve, onPath []float64) {
	q := question{r.Options, r.Options.spec(problem, r.ofTwoCurves())}
	m, _ := q.measure(context.Background(), r.placement(), false) // its error would be one of Solve too
	r.Reversed = &m.reversed
	first, second := q.tracks(&r)
	return first.Point(m.Widest[0]), second.Point(m.Widest[1])
}
