package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// instance is a problem with its options, and the unit of its distances.
type instance struct {
	solver.Problem
	solver.Options
	unit float64
}

// anyInstance returns one of any family. Its coordinates stay exact when they are moved far out.
func anyInstance(r testgeom.Source) instance {
	p, o := smallInstance(r)
	o.Tolerance, o.MinScale, o.MaxScale = 1e-5, 0.8, 1.25
	if dim := r.Between(2, 3); r.IntN(2) == 0 {
		p, o.Pivot = solver.Problem{Curve: r.Awkward(r.Between(1, 6-dim), dim), Points: r.Awkward(r.Between(1, 5), dim)}, r.Points(1, dim).Coords
		o.Transform = []solver.Family{solver.None, solver.Rotation, solver.Rigid, solver.Similarity, solver.Affine}[r.IntN(7-dim)]
		if dim == 3 || o.Transform == solver.Affine {
			o.Tolerance = 0.02 // which keeps the many parameters quick
		}
	}
	if o = varied(r, o); isFlatAndDear(p, o) {
		o.Outliers, o.Unique = 0, false
	}
	return instance{p, o, 1}.mapped(func(point []float64) {
		for d, x := range point {
			point[d] = math.Round(x*0x1p20) / 0x1p20
		}
	})
}

// isFlatAndDear reports a tiny instance that can take seconds once vertices go or points are unique.
func isFlatAndDear(p solver.Problem, o solver.Options) bool {
	return o.Metric == solver.Continuous && (o.Transform == solver.Affine || p.Curve.Dim == 3 && (o.Transform == solver.Rigid || o.Transform == solver.Similarity))
}

func mapped(p geometry.Points, change func(point []float64)) geometry.Points {
	p.Coords = slices.Clone(p.Coords)
	for i := range p.Len() {
		change(p.At(i))
	}
	return p
}

// mapped changes both inputs and the pivot.
func (in instance) mapped(change func(point []float64)) instance {
	in.Curve, in.Points = mapped(in.Curve, change), mapped(in.Points, change)
	if in.Pivot = slices.Clone(in.Pivot); in.Pivot != nil {
		change(in.Pivot)
	}
	return in
}

func toMap(point []float64) { vec.AddScaled(point, 1, []float64{465_000, 5_247_000, 400}) }

func atMapCoordinates(p solver.Problem) solver.Problem {
	return solver.Problem{Curve: mapped(p.Curve, toMap), Points: mapped(p.Points, toMap)}
}

// placeholders are what surveys have in rows without data.
var placeholders = []float64{0, -9999, 999999999, -3.4e38}

// joined puts more points before the others.
func joined(p solver.Problem, coords ...float64) solver.Problem {
	p.Points.Coords = slices.Concat(coords, p.Points.Coords)
	return p
}

func (in instance) translates() bool {
	return !slices.Contains([]solver.Family{solver.None, solver.Rotation, solver.Scaling}, in.Transform)
}

// equivalents returns instances with the same optimum.
func (in instance) equivalents(r testgeom.Source) map[string]instance {
	dim, count := in.Curve.Dim, in.Points.Len()
	shuffled, repeated, reversed := in, in, in
	shuffled.Points = in.Points.Select(r.Perm(count))
	repeated.Points = in.Points.Select(append(r.Perm(count), r.Perm(count)[r.IntN(count):]...))
	reversed.Curve = mapped(in.Curve, slices.Reverse)
	slices.Reverse(reversed.Curve.Coords)
	shift, first, second, unit := r.Direction(dim), r.Direction(dim), r.Direction(dim), r.Size(1e-30, 1e30)
	scaled := in.mapped(func(p []float64) { vec.Scale(p, unit) })
	scaled.unit = unit
	all := map[string]instance{
		"shuffled": shuffled, "repeated": repeated, "reversed": reversed, "scaled": scaled, "at map coordinates": in.mapped(toMap),
		"moved": in.mapped(func(p []float64) { vec.AddScaled(p, 10, shift) }),
		"turned": in.mapped(func(p []float64) { // by two mirrors
			vec.AddScaled(p, -2*vec.Dot(p, first), first)
			vec.AddScaled(p, -2*vec.Dot(p, second), second)
		}),
	}
	if in.Unique { // a repeated row allows another visit
		delete(all, "repeated")
	}
	if 2*in.Outliers+2 < in.Curve.Len() { // so that most vertices stay
		spiked, at := in, dim*r.IntN(in.Curve.Len()+1)
		spiked.Curve.Coords = slices.Insert(slices.Clone(in.Curve.Coords), at, slices.Repeat([]float64{placeholders[r.Between(1, 3)]}, dim)...)
		if spiked.Outliers++; in.Pivot == nil {
			spiked.Pivot = in.Curve.Mean()
		}
		all["with a stray vertex to drop"] = spiked
	}
	if in.Cover == solver.Subset {
		dirty := in.mapped(toMap)
		for _, at := range r.Perm(len(placeholders))[:2] {
			dirty.Problem = joined(dirty.Problem, slices.Repeat(placeholders[at:at+1], dim)...)
		}
		all["with stray points"] = dirty
	}
	if in.Cover == solver.Subset && in.translates() {
		parted := in
		parted.Problem = joined(solver.Problem{Curve: in.Curve, Points: mapped(in.Points, toMap)}, in.Points.Coords[dim:]...)
		all["with a distant group"] = parted
	}
	return all
}

var widerFamilies = map[solver.Family][]solver.Family{
	solver.None: {solver.Translation, solver.Rotation, solver.Scaling}, solver.Translation: {solver.Rigid},
	solver.Rotation: {solver.Rigid}, solver.Scaling: {solver.Similarity}, solver.Rigid: {solver.Similarity}, solver.Similarity: {solver.Affine},
}

// easier returns instances whose optimum is no larger.
func (in instance) easier(r testgeom.Source) map[string]instance {
	wider, freer, continuous, subset := in, in, in, in
	freer.Reflect, freer.MinScale, freer.MaxScale = true, in.MinScale*0.9, in.MaxScale*1.1
	continuous.Metric, subset.Cover = solver.Continuous, solver.Subset
	subset.Problem = joined(in.Problem, r.Points(r.IntN(3), in.Curve.Dim).Coords...)
	lenient, reusing := in, in
	lenient.Outliers, reusing.Unique = in.Outliers+1, false
	all := map[string]instance{
		"with mirrors and more scales": freer, "continuous": continuous, "as a subset of more points": subset,
		"with another outlier": lenient, "with points that may be reused": reusing,
	}
	if families := widerFamilies[in.Transform]; families != nil {
		wider.Transform, wider.Tolerance = families[r.IntN(len(families))], 0.02
		if wider.Transform != solver.Affine || in.Curve.Dim == 2 {
			all["under a wider family"] = wider
		}
	}
	return all
}

// compare solves the variants of random instances by every method, in the unit of the instance.
func compare(t *testing.T, variants func(instance, testgeom.Source) map[string]instance, agree func(got, want solver.Result) bool) {
	inShards(t, *firstSeed, *instances/6, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		in := anyInstance(r)
		want := solve(t, in.Problem, in.Options)
		for name, other := range variants(in, r) {
			if isFlatAndDear(other.Problem, other.Options) && (other.Outliers > 0 || other.Unique) {
				continue
			}
			for other.Method = range methodsFor(other.Problem, other.Options) {
				got := solve(t, other.Problem, other.Options)
				got.Distance, got.LowerBound = got.Distance/other.unit, got.LowerBound/other.unit
				if !agree(got, want) || !closes(got, slack) {
					t.Errorf("seed %d, %s: got %+v beside %+v", seed, name, got, want)
				}
			}
		}
	})
}

func TestEquivalentInstancesAgree(t *testing.T) { compare(t, instance.equivalents, overlap) }

func TestEasierInstancesAgree(t *testing.T) {
	compare(t, instance.easier, func(got, want solver.Result) bool { return got.LowerBound <= want.Distance+slack })
}

// The plain search has one frame for all points and scales, and uses no symmetry.
func TestRegionsAndSymmetriesAgreeWithPlainBoxes(t *testing.T) {
	inShards(t, *firstSeed, *instances/3, func(t *testing.T, seed int) {
		r := testgeom.Seeded(seed)
		in := anyInstance(r)
		in.Tolerance, in.MaxScale = max(in.Tolerance, 0.01), r.Size(1, 30)
		apart := r.Size(1, 30)
		in.Points = mapped(in.Points, func(p []float64) { p[0] += apart * float64(r.IntN(2)) })
		if in.Transform == solver.Affine || in.Transform == solver.Similarity && in.Curve.Dim == 3 {
			in.Tolerance, in.MaxScale = 0.2, 1.25
		}
		want, err := solver.SolvePlain(t.Context(), in.Problem, in.Options)
		if got := solve(t, in.Problem, in.Options); err != nil || !overlap(got, want) {
			t.Errorf("seed %d: %v, got %+v, want %+v", seed, err, got, want)
		}
	})
}
