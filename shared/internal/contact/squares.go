package contact

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// MaxPairs is the most pairs that Squares takes.
const MaxPairs = 8

const (
	// squaresSteps is how often one call reweights, and maxSquaresSteps how often all calls on one set do.
	squaresSteps    = 16
	maxSquaresSteps = 1000
	maxKnownSets    = 1 << 12
)

// Squares bounds the largest of some pair contacts from below over a whole family that rotates.
//
// With weights that sum to 1, the largest squared distance is at least the weighted mean, whose
// least value has a closed form. Lawson's reweighting makes that bound tight. Unlike a cut it does
// not bend with the rotation, so it settles minima that leave the curve free to spin.
type Squares struct {
	space  *transform.Space
	points geometry.Points
	known  map[pairSet]*weighting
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
}

// NewSquares returns the bound for one goroutine.
func NewSquares(space *transform.Space, points geometry.Points) *Squares {
	return &Squares{space, points, map[pairSet]*weighting{}}
}

// Exceeds reports that no transformation in the chart has all the pairs within eps, and how many
// fits that took.
func (q *Squares) Exceeds(pairs []Contact, chart int, eps float64) (exceeds bool, fits int) {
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
		w = &weighting{upper: math.Inf(1)}
		for k := range pairs {
			w.weights[k] = 1 / float64(len(pairs))
		}
		q.known[set] = w
	}
	for end := min(w.steps+squaresSteps, maxSquaresSteps); w.steps < end && w.lower <= eps && eps < w.upper; w.steps++ {
		q.reweight(&set, w)
		fits++
	}
	return w.lower > eps, fits
}

// centred returns the vertices and the points of a set, about their weighted means if the family translates.
func (q *Squares) centred(set *pairSet, weights []float64) (p, s [MaxPairs][3]float64) {
	var meanP, meanS [3]float64
	for k, weight := range weights {
		copy(p[k][:], q.space.Curve.At(int(set.pairs[k][0])))
		copy(s[k][:], q.points.At(int(set.pairs[k][1])))
		if set.mirrored {
			p[k][q.points.Dim-1] *= -1
		}
		vec.AddScaled(meanP[:], weight, p[k][:])
		vec.AddScaled(meanS[:], weight, s[k][:])
	}
	if !q.space.Translates {
		meanP, meanS = [3]float64{}, [3]float64{}
		copy(meanS[:], q.space.Pivot())
	}
	for k := range weights {
		vec.Sub(p[k][:], p[k][:], meanP[:])
		vec.Sub(s[k][:], s[k][:], meanS[:])
	}
	return p, s
}

// reweight takes the bound of the current weights, and then multiplies each by its distance.
//
// The mean is scale²·P + S - 2·scale·T, where P and S are the mean squares of the vertices and the
// points, and the best rotation makes T the sum of the signed singular values of their covariance.
// An affine map gives the vertices a mean square of some scale²·P too, and T is then at most √(P·S).
func (q *Squares) reweight(set *pairSet, w *weighting) {
	weights := w.weights[:set.count]
	p, s := q.centred(set, weights)
	var covariance vec.Matrix
	var sumP, sumS float64
	for k, weight := range weights {
		sumP, sumS = sumP+weight*vec.Dot(p[k][:], p[k][:]), sumS+weight*vec.Dot(s[k][:], s[k][:])
		for d := range covariance {
			vec.AddScaled(covariance[d][:], weight*s[k][d], p[k][:])
		}
	}
	svd := covariance.Decompose(q.points.Dim)
	trace, scale := svd.Sigma[0]+svd.Sigma[1]+svd.Sigma[2], q.space.MinScale
	if q.space.Shears {
		trace = math.Sqrt(sumP * sumS)
	}
	if sumP > 0 {
		scale = vec.Clamp(trace/sumP, q.space.MinScale, q.space.MaxScale)
	}
	size := scale*scale*sumP + sumS
	w.lower = max(w.lower, math.Sqrt(max(0, size*(1-0x1p-44)-2*scale*trace)))

	svd.Sigma = [3]float64{scale, scale, scale}
	best, total, largest := svd.Compose(), 0.0, 0.0
	for k := range weights {
		for d := range best {
			s[k][d] -= vec.Dot(best[d][:], p[k][:])
		}
		dist := vec.Norm(s[k][:])
		weights[k] *= dist
		total, largest = total+weights[k], max(largest, dist)
	}
	if w.upper = min(w.upper, largest); total == 0 {
		w.upper = 0
		return
	}
	vec.Scale(weights, 1/total)
}
