package search

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/minimax"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// fitter is the working memory of a local minimax fit.
type fitter struct {
	program *minimax.Program
	cutter  *contact.Cutter
	region  transform.Cell
	cell    *transform.Pose
	trial   transform.Sample
	slopes  []float64
}

// The work of one step of a cutting-plane method, in the unit of cpsm.Limits.
const (
	workCut        = 15
	workCutFreedom = 5  // for each parameter
	workCutShears  = 60 // for the scale range of an affine map
	workContact    = 2
)

const (
	// maxRegions trust regions are enough to halve one down to the least tolerance.
	maxRegions = 40
	// cutsPerFreedom is a few times what a smooth minimum takes.
	cutsPerFreedom = 12
	// One step in cutEvery is a cut even outside the scale range, whose fences could go on for ever.
	cutEvery = 8
)

// CountCut counts the work of adding a cut for the worst of some contacts, and solving the program.
func (t *Thread) CountCut(contacts int) {
	if t.Limits.Work += int64(workCut + workCutFreedom*t.In.Space.Freedoms() + workContact*contacts); t.In.Space.Shears {
		t.Limits.Work += workCutShears
	}
}

// Of more than manyContacts, a fit takes the worst, and then adds those that it has made worse, up to mostRounds times.
const manyContacts, mostRounds = 128, 16

// fit moves the thread's sample towards a local minimum of its largest contact, which is now
// value, and returns what that has become.
func (t *Thread) fit(value float64) float64 {
	if len(t.contacts) <= manyContacts || !t.In.Version.TwoCurves {
		return t.fitAll(value)
	}
	all, best, start := t.contacts, value, transform.Sample{Chart: t.sample.Chart, X: slices.Clone(t.sample.X)}
	t.contacts = nil
	defer func() { t.contacts = all }()
	for round, reached := 0, 0.0; round < mostRounds && !t.Stopped(); round++ {
		worst := t.takeWorst(all, reached+t.precision(value))
		if worst < best {
			best = worst
			start.Set(t.sample)
		}
		if worst <= reached+max(t.precision(value), (value-worst)*wellInside) {
			break
		}
		reached = t.fitAll(worst)
	}
	t.sample.Set(start)
	return best
}

// takeWorst adds the worst contact of each part of a list to the thread's, if it exceeds a level. It returns the largest value.
func (t *Thread) takeWorst(all []contact.Contact, level float64) (worst float64) {
	const parts = 32
	t.Pose.Place(t.sample)
	curve := t.Pose.Vertices()
	for part := range slices.Chunk(all, len(all)/parts+1) {
		at, value := contact.Worst(part, curve, t.In.Centred())
		if worst = max(worst, value); value > level {
			t.contacts = append(t.contacts, part[at])
		}
	}
	t.Limits.Work += int64(workContact * len(all))
	return worst
}

// fitAll is fit with every contact. It uses cutting planes inside a trust region.
func (t *Thread) fitAll(value float64) float64 {
	if t.In.Space.OnlyTranslates() && t.In.Points.Dim <= 3 && !slices.ContainsFunc(t.contacts, func(c contact.Contact) bool { return !c.IsPair() }) {
		return t.fitBall(value)
	}
	if t.fitter == nil {
		d := t.In.Space.Freedoms()
		t.fitter = &fitter{
			minimax.New(d), contact.NewCutter(t.In.Centred()), t.In.Space.NewCell(), t.In.Space.NewPose(),
			t.In.Space.NewSample(), make([]float64, d),
		}
	}
	radius := value
	for range maxRegions {
		reached, possible := t.fitWithin(radius, value)
		gain, hope := value-reached, value-possible
		if value = reached; value-possible <= t.precision(value) && gain < radius/16 || t.Stopped() {
			break
		}
		if gain < hope/2 {
			radius /= 4
		} else if gain < hope*0.99 {
			radius /= 2
		}
	}
	return value
}

// fitBall is fit for pairs under translations. Each pair is met by one translation, and the best for all
// is the centre of the smallest ball about those.
func (t *Thread) fitBall(value float64) float64 {
	t.shifts = slices.Grow(t.shifts[:0], len(t.contacts))
	for _, c := range t.contacts {
		t.shifts = append(t.shifts, vec.Solid(t.In.Centred().At(int(c.S))).Sub(vec.Solid(t.In.Space.Curve.At(int(c.I)))))
	}
	ball := vec.Enclose(t.shifts)
	if t.Limits.Work += int64(ball.Passes * (workCut + len(t.shifts))); ball.Radius >= value {
		return value
	}
	centre := ball.Centre.Array()
	copy(t.sample.X, centre[:])
	return ball.Radius
}

// fitWithin returns the value reached inside one region, and the least that its model allows.
func (t *Thread) fitWithin(radius, value float64) (reached, possible float64) {
	f := t.fitter
	t.In.Space.Around(t.sample, radius, &f.region)
	f.cell.Spread(f.region)
	f.program.Reset(-min(value/radius, 8))
	f.trial.Set(t.sample)
	reached = value
	for step := 0; step < cutsPerFreedom*(len(f.slopes)+1) && !t.Stopped(); step++ {
		t.CountCut(len(t.contacts))
		if fence, found := f.cell.Fence(f.trial, false, f.slopes); found && (step+1)%cutEvery != 0 {
			scale := 1 / (vec.Norm(f.slopes) + 0x1p-200)
			vec.Scale(f.slopes, scale)
			f.program.Fence(f.slopes, fence*scale)
		} else if !t.cutTrial(radius, value, &reached) {
			break
		}
		f.program.Solve(Unbounded)
		delta, _ := f.program.Point()
		f.cell.Locate(delta, &f.trial)
	}
	_, z := f.program.Point()
	return reached, value + z*radius
}

// PlaceContacts sets the thread's pose to a sample. It returns the curve, of which only the vertices of some contacts are placed.
func (t *Thread) PlaceContacts(x transform.Sample, contacts []contact.Contact) geometry.Points {
	if t.Pose.Place(x); len(contacts) >= t.Pose.Len() {
		return t.Pose.Vertices()
	}
	for _, c := range contacts {
		if t.Pose.At(int(c.I)); c.J != c.I {
			t.Pose.At(int(c.J))
		}
	}
	return t.Pose.Placed()
}

// cutTrial evaluates the trial, keeps it if it is the best, and cuts it off. It reports false when
// the model can tell no more: the trial is as good as the model allows, but for curvature.
func (t *Thread) cutTrial(radius, origin float64, reached *float64) bool {
	f := t.fitter
	t.In.Space.Confine(f.trial)
	curve := t.PlaceContacts(f.trial, t.contacts)
	worst, value := contact.Worst(t.contacts, curve, t.In.Centred())
	if value < *reached {
		*reached = value
		t.sample.Set(f.trial)
	}
	cut := (f.cutter.Tangent(t.contacts[worst], curve, f.cell, f.slopes) - origin) / radius
	vec.Scale(f.slopes, 1/radius)
	delta, z := f.program.Point()
	gap := (*reached-origin)/radius - z
	if f.program.Rows() > 0 && (gap*radius <= t.precision(value) || cut+vec.Dot(f.slopes, delta)-z < gap/2) {
		return false
	}
	f.program.Cut(f.slopes, cut)
	return true
}
