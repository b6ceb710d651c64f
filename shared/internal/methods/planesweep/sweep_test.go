package planesweep

import (
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/methods/methodtest"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// face returns a bit for each disk that holds a translation, and whether those have every colour.
func face(in *search.Instance, disks []disk, at vec.XY, radius float64) (members uint64, full bool) {
	var vertices, points uint
	for k, d := range disks {
		if d.centre.Sub(at).Norm() <= radius {
			members, vertices, points = members|1<<k, vertices|1<<d.vertex, points|1<<d.point
		}
	}
	return members, vertices == 1<<in.Space.Curve.Len()-1 && (!in.Version.AllPoints || points == 1<<in.Centred().Len()-1)
}

// Every face has a corner where two circles meet, or is a whole disk. On a grid many circles touch
// or coincide.
func TestTheSweepSamplesEveryFaceThatHasAllColoursAndNoOther(t *testing.T) {
	faces := 0
	for seed := range 400 {
		r := testgeom.Seeded(seed)
		version := search.Version{Discrete: true, AllPoints: seed%2 == 0, Family: transform.Family{Translates: true}}
		in := search.NewInstance(search.Spec{Version: version, Curve: r.Points(r.Between(1, 4), 2), Points: r.Points(r.Between(2, 6), 2), Tolerance: 1e-9})
		m, eps := New(in), float64(r.Between(1, 5))/2
		var sampled []uint64
		for _, curve := range methodtest.Samples(in, m, eps, r.IntN(12)) {
			members, full := face(in, m.disks(), vec.Planar(curve.At(0)).Sub(vec.Planar(in.Space.Curve.At(0))), eps+2*in.Margin)
			if sampled = append(sampled, members); !full {
				t.Fatalf("seed %d: the sample %v lacks a colour", seed, curve)
			}
		}
		for _, a := range m.disks() {
			for _, b := range m.disks() {
				corners, _ := vec.Circles(a.centre, eps, b.centre, eps)
				members, full := face(in, m.disks(), corners[0], eps+in.Margin/4)
				if !full {
					continue
				}
				if faces++; !slices.ContainsFunc(sampled, func(other uint64) bool { return members&^other == 0 }) {
					t.Fatalf("seed %d: no sample is in the disks %b", seed, members)
				}
			}
		}
	}
	if faces < 5000 {
		t.Errorf("only %d faces had all colours", faces)
	}
}

func TestArcsThatTouchHalfwayKeepTheirOrder(t *testing.T) {
	w := &sweep{decision: &search.Decision{Radius: 1}, disks: []disk{{centre: vec.XY{X: 2}}, {}}}
	if !w.rightOf(arc{0, -1}, arc{1, 1}, -1, 1) {
		t.Error("the disks overlap")
	}
}

func TestAStoppedSweepHandsBackItsPart(t *testing.T) {
	r := testgeom.Seeded(1)
	version := search.Version{Discrete: true, Family: transform.Family{Translates: true}}
	in := search.NewInstance(search.Spec{Version: version, Curve: r.Points(3, 2), Points: r.Points(5, 2), Tolerance: 1e-9})
	thread := methodtest.Thread(in, New(in))
	thread.Limits.Stop.Store(true)
	for from := range int64(15) {
		if _, rest := New(in).NewRunner(thread).Run(search.Part{Round: search.Round{Epsilon: 1}, From: from, To: 15}); rest == nil || rest.From != from {
			t.Errorf("of the part from %d, %+v is left", from, rest)
		}
	}
}
