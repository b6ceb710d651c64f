package contact

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// MaxPairs is the most pairs that Squares takes.
const MaxPairs = 16

const (
	// squaresSteps is how often one call reweights, and maxSquaresSteps how often all calls on one set do.
	squaresSteps    = 16
	maxSquaresSteps = 1000
	maxKnownSets    = 1 << 12
	// The work of one step, in the unit of cpsm.Limits, and of one for an affine map.
	workStep, workStretch = 120, 360
)

// Squares bounds the largest of some pair contacts from below over a whole family that rotates.
//
// With weights that sum to 1, the largest squared distance is at least the weighted mean, whose least
// value is known. Lawson's reweighting makes that bound tight. Unlike a cut it does not bend with the
// rotation, so it settles minima that leave the curve free to spin.
type Squares struct {
	space  *transform.Space
	points geometry.Points
	work   int64 // of one step
	known  map[pairSet]*weighting
	p, s   [MaxPairs]vec.XYZ
}

type pairSet struct {
	pairs    [MaxPairs][2]int32
	count    int
	mirrored bool
}

type weighting struct {
	weights      [MaxPairs]float64
	lower, upper float64 // reweighting cannot raise the bound past upper
	steps        int
	// The fit that has upper, and for an affine map the matrix of the last descent.
	matrix, descent vec.Matrix
	shift           vec.XYZ
}

// NewSquares returns the bound for one goroutine.
func NewSquares(space *transform.Space, points geometry.Points) *Squares {
	q := &Squares{space: space, points: points, work: workStep, known: map[pairSet]*weighting{}}
	if space.Shears {
		q.work = workStretch
	}
	return q
}

// Exceeds reports that no transformation in the chart has all the pairs within eps, and the work
// that this took. If that is 0, asking again will not help.
func (q *Squares) Exceeds(pairs []Contact, chart int, eps float64) (exceeds bool, work int64) {
	set, w := q.weightingOf(pairs, chart)
	for end := min(w.steps+squaresSteps, maxSquaresSteps); w.steps < end && w.lower <= eps && eps < w.upper; w.steps++ {
		q.reweight(&set, w)
		work += q.work
	}
	return w.lower > eps, work
}

// Fit follows Exceeds. It sets x to the best fit that was found, and returns the bound that was reached.
func (q *Squares) Fit(pairs []Contact, chart int, x *transform.Sample) (lower float64) {
	_, w := q.weightingOf(pairs, chart)
	matrix, scale := w.matrix, 1.0
	if !q.space.Shears {
		scale = vec.Norm(matrix[0][:])
		for d := range matrix {
			vec.Scale(matrix[d][:], 1/scale)
		}
	}
	if q.space.Orient(x, matrix, scale, chart&transform.Mirrored != 0); q.space.Translates {
		shift := w.shift.Array()
		copy(x.X, shift[:q.points.Dim])
	}
	return w.lower
}

func (q *Squares) weightingOf(pairs []Contact, chart int) (pairSet, *weighting) {
	set := pairSet{count: len(pairs), mirrored: chart&transform.Mirrored != 0}
	for k, c := range pairs {
		at := k
		for ; at > 0 && (set.pairs[at-1][0] > c.I || set.pairs[at-1][0] == c.I && set.pairs[at-1][1] > c.S); at-- {
			set.pairs[at] = set.pairs[at-1]
		}
		set.pairs[at] = [2]int32{c.I, c.S}
	}
	w := q.known[set]
	if w == nil {
		if len(q.known) == maxKnownSets {
			clear(q.known)
		}
		w = &weighting{upper: math.Inf(1), descent: vec.Identity(q.points.Dim)}
		for k := range pairs {
			w.weights[k] = 1 / float64(len(pairs))
		}
		q.known[set] = w
	}
	return set, w
}

// centred sets the vertices and the points of a set about their weighted means, or about the pivot,
// and returns those centres.
func (q *Squares) centred(set *pairSet, weights []float64) (meanP, meanS vec.XYZ) {
	for k, weight := range weights {
		q.p[k] = q.space.Mirror(vec.Solid(q.space.Curve.At(int(set.pairs[k][0]))), set.mirrored)
		q.s[k] = vec.Solid(q.points.At(int(set.pairs[k][1])))
		meanP, meanS = meanP.Add(q.p[k].Times(weight)), meanS.Add(q.s[k].Times(weight))
	}
	if !q.space.Translates {
		meanP, meanS = vec.XYZ{}, vec.Solid(q.space.Pivot())
	}
	for k := range weights {
		q.p[k], q.s[k] = q.p[k].Sub(meanP), q.s[k].Sub(meanS)
	}
	return meanP, meanS
}

// reweight takes the bound of the current weights, and then multiplies each by its distance.
func (q *Squares) reweight(set *pairSet, w *weighting) {
	weights := w.weights[:set.count]
	meanP, meanS := q.centred(set, weights)
	m := moments{dim: q.points.Dim}
	for k, weight := range weights {
		m.sumP, m.sumS = m.sumP+weight*q.p[k].Square(), m.sumS+weight*q.s[k].Square()
		m.p.AddOuter(q.p[k].Times(weight), q.p[k])
		m.c.AddOuter(q.s[k].Times(weight), q.p[k])
	}
	bound, best := m.leastMean(q.space.Family, &w.descent)
	if bound > w.lower*w.lower {
		w.lower = math.Sqrt(bound)
	}
	total, largest := 0.0, 0.0
	for k := range weights {
		dist := best.Apply(q.p[k]).Sub(q.s[k]).Norm()
		weights[k] *= dist
		total, largest = total+weights[k], max(largest, dist)
	}
	if largest < w.upper {
		w.upper, w.matrix, w.shift = largest, best, meanS.Sub(best.Apply(meanP))
	}
	if total == 0 {
		w.upper = 0
		return
	}
	vec.Scale(weights, 1/total)
}
