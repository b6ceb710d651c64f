package search

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// maxFits bounds how often a polish takes new contacts. It nearly always ends within ten.
	maxFits = 40
	// A value is measured to wellInside of any gap that matters, and to finestShare of itself, which
	// is as far inside the least tolerance.
	wellInside, finestShare = 1.0 / 32, 0x1p-36
	// roughShare is enough for a seed among unique points. It is seldom near the best, and full of repeats.
	roughShare = 1.0 / 32
	// contactSteps are twice what measuring takes where the contacts give the value.
	contactSteps = 4
	// nearBest times the ceiling is the distance up to which a placement may be polished into a better one.
	nearBest = 1.5
	// worthFitting times the ceiling is the same for a placement that least squares have left.
	worthFitting = 2
	// Least squares get caught among the points less easily than the largest distance does, so they
	// go first: for up to maxClosest steps, while each leaves at most closestGain of the sum.
	maxClosest, closestGain = 30, 0.99
	workNearest             = 40
)

// Improve looks for a value of at most eps at the member of the family nearest to x. If there is
// one, it measures and polishes it and tells Best. The verdict is that of the first check.
func (t *Thread) Improve(x transform.Sample, eps float64) cpsm.Verdict {
	t.sample.Set(x)
	t.In.Space.Confine(t.sample)
	return t.polish(t.Probe, eps)
}

// Descend is Improve from a placement of any distance, for a search that roams. The discrete
// distance is at least the continuous one and far cheaper, so it leads the way.
func (t *Thread) Descend(x transform.Sample) {
	if t.In.Version.Discrete || t.Improve(x, nearBest*t.Best.Ceiling()) != cpsm.Yes {
		if t.fitVertices(x); !t.In.Version.Discrete || t.In.Version.Unique {
			t.polish(t.Probe, nearBest*t.Best.Ceiling())
		}
	}
}

// Vertices returns the discrete subset check, which Descend uses too.
func (t *Thread) Vertices() cpsm.Check {
	if t.vertices == nil {
		t.vertices = t.newCheck(Version{Discrete: true, Unique: t.In.Version.Unique, Outliers: t.In.Version.Outliers})
	}
	return t.vertices
}

// fitVertices polishes the discrete distance from x, and leaves the thread's sample where that ends.
func (t *Thread) fitVertices(x transform.Sample) {
	t.sample.Set(x)
	t.In.Space.Confine(t.sample)
	farthest, sum := t.pairNearest()
	for step, before := 0, math.Inf(1); step < maxClosest && sum < closestGain*before && !t.In.Space.Shears && !t.Stopped(); step++ {
		t.In.Space.Fit(t.pairs, t.sample.Chart&transform.Mirrored != 0, &t.sample)
		before = sum
		farthest, sum = t.pairNearest()
	}
	if farthest/worthFitting < t.Best.Ceiling() {
		t.polish(t.Vertices(), farthest+t.In.Margin)
	}
}

// pairNearest pairs each vertex of the thread's sample with its nearest point, but for the outliers. It returns the
// largest of their distances, and the sum of the squares.
func (t *Thread) pairNearest() (farthest, sum float64) {
	t.Pose.Place(t.sample)
	t.pairs = t.pairs[:0]
	for i := range t.Pose.Len() {
		t.Limits.Work += workNearest
		vertex, _ := t.Pose.At(i)
		point := t.In.Centred().At(int(t.In.Tree().Nearest(vertex, math.Inf(1))))
		t.pairs = append(t.pairs, transform.Pair{From: vec.Solid(t.In.Space.Curve.At(i)), To: vec.Solid(point), Radius: vec.Dist2(vertex, point)})
	}
	t.pairs, farthest, sum = t.In.Trim(t.pairs)
	return math.Sqrt(farthest), sum
}

// polish is Improve for the thread's sample, with a check whose Yes is a Yes of the probe.
func (t *Thread) polish(check cpsm.Check, eps float64) cpsm.Verdict {
	verdict := t.try(check, t.sample, eps)
	if verdict != cpsm.Yes {
		return verdict
	}
	if t.Best.Ceiling() == Unbounded && !t.relaxed && !t.In.Version.Discrete {
		t.record(check, eps) // in case the measuring is stopped
	}
	if own, measures := check.(cpsm.Measurer); measures {
		t.polishMeasured(own, eps)
		return verdict
	}
	for range maxFits {
		value, held := t.measure(check, eps)
		if !held {
			break
		}
		t.record(check, value)
		t.least = min(t.least, value)
		if !t.Polish || t.In.Space.Freedoms() == 0 || t.In.Goal(value) == 0 || t.Stopped() {
			break
		}
		t.contacts = check.Contacts(t.contacts[:0])
		if eps = t.fit(value) + t.precision(value); eps >= value || t.try(check, t.sample, eps) != cpsm.Yes {
			break
		}
	}
	return verdict
}

// polishMeasured is the rest of polish for a check that measures by itself. That is dear for long curves, so a value
// is measured no closer than the last fit has brought it, and closely only at the end.
func (t *Thread) polishMeasured(check cpsm.Measurer, eps float64) {
	const gainsAhead = 4
	fits, gain := t.Polish && t.In.Space.Freedoms() > 0, eps
	for step := 0; ; step++ {
		last := !fits || step == maxFits || t.Stopped()
		value := check.Measure(func(value float64) float64 {
			if last {
				return t.precision(value)
			}
			return max(t.precision(value), roughShare*min(value, gainsAhead*gain))
		})
		t.record(check, value)
		if t.least = min(t.least, value); last || t.In.Goal(value) == 0 {
			return
		}
		t.contacts = check.Contacts(t.contacts[:0])
		t.before.Set(t.sample)
		eps = t.fit(value) + t.precision(value)
		if eps >= value || t.try(check, t.sample, eps) != cpsm.Yes {
			if t.sample.Set(t.before); t.try(check, t.sample, value+t.In.Margin) != cpsm.Yes {
				return
			}
			eps = value
		}
		gain = value - eps
		fits = gain > value*t.In.Tolerance*wellInside || t.In.Decide && gain > 0
	}
}

// precision is how closely values are measured: well inside the least tolerance, unless they are
// far from being the best.
func (t *Thread) precision(value float64) float64 {
	if t.rough {
		return roughShare*value + t.In.grain()
	}
	return finestShare*value + t.In.grain() + max(0, value-t.Best.Ceiling())*wellInside
}

// measure follows a Yes at hi, and returns the least distance at which the check says Yes for the
// pose. It leaves the check at that Yes, unless the thread was stopped.
//
// The contacts of a path usually give its distance at once, and one more check shows that no path
// is better. Every other step halves the gap, for the times when they do not.
func (t *Thread) measure(check cpsm.Check, hi float64) (value float64, held bool) {
	lo, held := 0.0, true
	for step := 0; hi-lo > 2*t.precision(hi) && !t.Stopped(); step++ {
		if step >= contactSteps && !t.In.Decide && hi-lo < hi*t.In.Tolerance*wellInside {
			break // the contacts are no help here, and this is close enough
		}
		eps := (lo + hi) / 2
		if held {
			t.contacts = check.Contacts(t.contacts[:0])
			_, path := contact.Worst(t.contacts, t.Pose.Vertices(), t.In.Centred())
			if path += t.precision(hi) / 2; lo < path && path < hi-t.precision(hi) && check.Within(t.Pose, path) == cpsm.Yes {
				hi = path
			}
			if eps = hi - 1.5*t.precision(hi); step%2 == 1 {
				eps = (lo + hi) / 2
			}
		}
		if held = eps > lo && check.Within(t.Pose, eps) == cpsm.Yes; held {
			hi = eps
		} else {
			lo = max(lo, eps)
		}
	}
	return hi, held || check.Within(t.Pose, hi) == cpsm.Yes
}
