package search

import (
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// SearchEffort is the number of branches that the exact all-points check gets where giving up costs
// only time.
const SearchEffort = 64

// Thread is the working memory of one goroutine on one instance.
type Thread struct {
	In     *Instance
	Best   *Best
	Limits cpsm.Limits
	// Yield is asked now and then whether to hand back the rest of a part.
	Yield func() bool
	// Samples counts the transformations checked.
	Samples int64
	// Polish makes Improve follow each new best to its local minimum.
	Polish bool

	// Probe checks single samples, which Pose places.
	Probe cpsm.Check
	Pose  *transform.Pose

	relaxed  bool
	nearest  cpsm.Check // gives the placements when the objective is relaxed
	contacts []contact.Contact
	fitter   *fitter
	sample   transform.Sample
	ticks    uint
}

// NewThread returns a thread whose objective is the distance, or for a hard instance and a relaxed
// method its lower bound L.
func (in *Instance) NewThread(best *Best, relaxed bool) *Thread {
	t := &Thread{
		In: in, Best: best, Polish: true, Pose: in.Space.NewPose(), relaxed: relaxed && in.Version.Hard(),
		Limits: cpsm.Limits{Stop: new(atomic.Bool), Effort: SearchEffort, Rounding: in.Margin / 2},
		sample: in.Space.NewSample(),
	}
	t.Probe = t.NewCheck()
	if t.relaxed {
		t.nearest = cpsm.NewNearestSegment(in.Space.Curve.Len(), in.Tree(), &t.Limits)
	}
	return t
}

// NewCheck returns another check for the thread's objective.
func (t *Thread) NewCheck() cpsm.Check {
	n := t.In.Space.Curve.Len()
	switch {
	case t.In.Version.TwoCurves:
		return cpsm.NewTwoCurves(n, t.In.Centred(), t.In.Version.Discrete, &t.Limits)
	case t.In.Version.Discrete:
		return cpsm.NewDiscrete(n, t.In.Tree(), t.In.Version.AllPoints, &t.Limits)
	case !t.In.Version.AllPoints:
		return cpsm.NewContinuous(n, t.In.Tree(), &t.Limits)
	case t.relaxed:
		return cpsm.NewRelaxed(n, t.In.Tree(), &t.Limits)
	default:
		return cpsm.NewExact(n, t.In.Tree(), &t.Limits)
	}
}

// Stopped reports that the work must end now.
func (t *Thread) Stopped() bool { return t.Limits.Stop.Load() }

// Pause reports that a runner should return. It is cheap enough to ask after every sample.
func (t *Thread) Pause() bool {
	t.ticks++
	return t.Stopped() || t.ticks%32 == 0 && t.Yield()
}

// Try checks one sample at eps.
func (t *Thread) Try(x transform.Sample, eps float64) cpsm.Verdict {
	t.Samples++
	t.Pose.Place(x)
	return t.Probe.Within(t.Pose, eps)
}

// Improve looks for a value of at most eps at the member of the family nearest to x. If there is
// one, it measures and polishes it and tells Best. The verdict is that of the first check.
func (t *Thread) Improve(x transform.Sample, eps float64) cpsm.Verdict {
	t.sample.Set(x)
	t.In.Space.Confine(t.sample)
	verdict := t.Try(t.sample, eps)
	if verdict != cpsm.Yes {
		return verdict
	}
	if t.Best.Ceiling() == Unbounded && !t.relaxed && !t.In.Version.Discrete {
		t.record(eps) // in case the measuring is stopped
	}
	for range 40 {
		value, held := t.measure(t.Probe, eps)
		if !held {
			break
		}
		t.record(value)
		if !t.Polish || t.In.Space.Freedoms() == 0 || t.In.Goal(value) == 0 || t.Stopped() {
			break
		}
		t.contacts = t.Probe.Contacts(t.contacts[:0])
		if eps = t.fit(value) + t.precision(value); eps >= value || t.Try(t.sample, eps) != cpsm.Yes {
			break
		}
	}
	return verdict
}

// precision is how closely values are measured: well inside the least tolerance, unless they are
// far from being the best.
func (t *Thread) precision(value float64) float64 {
	return 0x1p-36*value + t.In.Slack/64 + max(0, value-t.Best.Ceiling())/32
}

// measure follows a Yes at hi, and returns the least distance at which the check says Yes for the
// pose. It leaves the check at that Yes, unless the thread was stopped.
//
// The contacts of a path usually give its distance at once, and one more check shows that no path
// is better. Every other step halves the gap, for the times when they do not.
func (t *Thread) measure(check cpsm.Check, hi float64) (value float64, held bool) {
	lo, held := 0.0, true
	for step := 0; hi-lo > 2*t.precision(hi) && !t.Stopped(); step++ {
		if step >= 4 && !t.In.Decide && hi-lo < hi*t.In.Tolerance/32 {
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

// record tells Best about the probe's Yes. The placement goes first, so that no thread sees a
// ceiling without a placement behind it.
func (t *Thread) record(value float64) {
	if value >= t.Best.Ceiling() {
		return
	}
	check, distance := t.Probe, value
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
	p := &Placement{Distance: distance}
	p.Matrix, p.Translation = t.In.Space.Export(t.sample)
	if !t.In.Version.TwoCurves {
		p.Path = t.In.index().inputRows(check.Path())
	}
	t.Best.offer(p)
	t.Best.Lower(value)
}
