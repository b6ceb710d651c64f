package arrangement

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func rigidInstance(curve, points geometry.Points, reflect bool) *search.Instance {
	version := search.Version{Discrete: true, Family: transform.Family{Translates: true, Rotates: true, Reflect: reflect}}
	return search.NewInstance(search.Spec{Version: version, Curve: curve, Points: points, Tolerance: 1e-9})
}

func moved(r testgeom.Source, p geometry.Points, mirrored bool) geometry.Points {
	sin, cos := math.Sincos(2 * math.Pi * r.Float64())
	out, shift := geometry.Points{Dim: 2}, r.Direction(2)
	for i := range p.Len() {
		x, y := p.At(i)[0], p.At(i)[1]
		if mirrored {
			y = -y
		}
		out.Coords = append(out.Coords, cos*x-sin*y+shift[0], sin*x+cos*y+shift[1])
	}
	return out
}

// The points are the vertices with noise, down to a billionth of the curve, and polishing gives the optimum there.
// The feasible set at that distance is as small as a set can be.
func TestTheRigidSampleHasAMotionAtTheOptimum(t *testing.T) {
	t.Parallel()
	for seed := range 1500 {
		r := testgeom.Seeded(seed)
		curve, noise, mirrored := r.Awkward(r.Between(2, 5), 2), r.Size(1e-9, 1), r.IntN(4) == 0
		points := r.Plant(curve, noise, 0)
		points.Coords = points.Coords[:len(curve.Coords)]
		plain := rigidInstance(curve, points, false)
		thread := plain.NewThread(search.NewBest(), false)
		thread.Improve(plain.Space.Identity(), 1.01*noise+1e-14)
		in := rigidInstance(moved(r, curve, mirrored), points, mirrored)
		if least := thread.Best.Ceiling(); !methodtest.Decide(in, New(in), least) {
			t.Fatalf("seed %d: no sample is within %g", seed, least)
		}
	}
}

// A polygon against a larger one has its optimum where all disks just meet, and the angle there is a double root.
func TestADoubleRootIsNotLost(t *testing.T) {
	t.Parallel()
	for seed := range 600 {
		r := testgeom.Seeded(seed)
		curve, points, gap, corners := geometry.Points{Dim: 2}, geometry.Points{Dim: 2}, r.Size(1e-8, 0.3), r.Between(2, 5)
		for i := range corners {
			sin, cos := math.Sincos(2 * math.Pi * (float64(i) + float64(seed%2*min(1, corners-2))*0.2*r.Float64()) / float64(corners))
			curve.Coords, points.Coords = append(curve.Coords, cos, sin), append(points.Coords, (1+gap)*cos, (1+gap)*sin)
		}
		in := rigidInstance(moved(r, curve, false), points, false)
		if !methodtest.Decide(in, New(in), gap) || methodtest.Decide(in, New(in), gap-1e-9) {
			t.Fatalf("seed %d: the sample disagrees with %g", seed, gap)
		}
	}
}

// excess is the circumradius of the centres of three disks at an angle, less 1.
func excess(disks [3]disk, angle float64) float64 {
	var centres [3]vec.XY
	for i, d := range disks {
		centres[i] = d.point.Sub(d.turned(math.Sincos(angle)))
	}
	u, v, w := centres[1].Sub(centres[0]), centres[2].Sub(centres[0]), centres[2].Sub(centres[1])
	return u.Norm()*v.Norm()*w.Norm()/(2*math.Abs(u.Cross(v))) - 1
}

func TestEveryChangeOfSignOfTheCircumradiusHasARoot(t *testing.T) {
	t.Parallel()
	const steps = 2000
	changes := 0
	for seed := 1; seed < 1800; seed += 3 {
		r := testgeom.Seeded(seed)
		var disks [3]disk
		size := r.Size(0.1, 5)
		for i := range disks {
			disks[i].vertex = vec.Planar(r.Direction(2)).Times(size)
			disks[i].point = disks[i].vertex.Add(vec.Planar(r.Direction(2)).Times(r.Size(0.5, 1.5)))
		}
		var roots []float64
		newTriangle(disks, 1, 1e-11).roots(func(angle float64) { roots = append(roots, angle) })
		for step := range steps {
			from, to := 2*math.Pi*float64(step)/steps, 2*math.Pi*float64(step+1)/steps
			if excess(disks, from)*excess(disks, to) > 0 {
				continue
			}
			if changes++; !slices.ContainsFunc(roots, func(angle float64) bool {
				return math.Abs(math.Remainder(angle-(from+to)/2, 2*math.Pi)) <= (to-from)/2 && math.Abs(excess(disks, angle)) < 1e-10
			}) {
				t.Fatalf("seed %d: none of %v is between %g and %g", seed, roots, from, to)
			}
		}
	}
	if changes < 800 {
		t.Errorf("the sign changed only %d times", changes)
	}
}

// Each disk is so large that it holds the match at every angle, and no two ever part.
func TestAMatchAtEveryAngleIsSampledAtAngleZero(t *testing.T) {
	t.Parallel()
	for _, vertices := range []int{1, 2, 3} {
		r := testgeom.Seeded(vertices)
		in := rigidInstance(r.Points(vertices, 2), r.Points(1, 2), false)
		if !methodtest.Decide(in, New(in), 50) {
			t.Errorf("%d vertices have no sample", vertices)
		}
	}
}

func TestTheRigidSampleIsTheSameHoweverItsRangeIsCut(t *testing.T) {
	t.Parallel()
	for seed := range 30 {
		r := testgeom.Seeded(seed)
		in := rigidInstance(r.Points(3, 2), r.Points(3, 2), seed%2 == 0)
		whole, cut := methodtest.Samples(in, New(in), 1, -1), methodtest.Samples(in, New(in), 1, r.IntN(30))
		for _, sample := range whole {
			if !slices.ContainsFunc(cut, func(other geometry.Points) bool { return slices.Equal(other.Coords, sample.Coords) }) {
				t.Fatalf("seed %d: %v is lost", seed, sample)
			}
		}
		if len(whole) < 9 {
			t.Errorf("seed %d: only %d samples", seed, len(whole))
		}
	}
}
