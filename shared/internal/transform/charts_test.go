package transform_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// columns returns the images of the axes under a sample of a space that rotates in 3D about the origin.
func columns(space *transform.Space, x transform.Sample) (m vec.Matrix) {
	axes := geometry.Points{Dim: 3, Coords: []float64{1, 0, 0, 0, 1, 0, 0, 0, 1}}
	for d := range m {
		copy(m[d][:], testgeom.Placed(space.Carrying(axes), x).Vertices().At(d))
	}
	return m
}

// Two rotations of the same hand differ by a spin about a line if they take the same vector to its direction.
// The second and third angles are the latitude and longitude of that vector, or of its opposite.
func TestACoverWithoutTheSpinHoldsSomeSpinOfEveryRotation(t *testing.T) {
	for seed := range 500 {
		r := testgeom.Seeded(seed)
		space, direction, v := box(transform.Family{Rotates: true, Reflect: true}, 3), r.Direction(3), vec.Solid(r.Direction(3))
		if r.Grid { // the poles and the seam
			v = []vec.XYZ{{X: 1}, {X: -1}, {Z: 1}, {Z: -1}}[r.IntN(4)]
		}
		space.IgnoreSpin(direction)
		cover := space.Cover()
		if !space.IgnoresSpin() || len(cover) != 2 || cover[0].Half[0] != 0 || cover[0].Half[1] > math.Pi/2 {
			t.Fatalf("seed %d: the cover is %v", seed, cover)
		}
		for hand, c := range cover {
			mirror := float64(1 - 2*hand)
			if !slices.ContainsFunc([]vec.XYZ{v, v.Times(-1)}, func(w vec.XYZ) bool {
				x := transform.Sample{Chart: hand * transform.Mirrored, X: []float64{0, -math.Asin(w.X), math.Atan2(w.Y, mirror*w.Z)}}
				back := columns(space, x)
				return testgeom.Holds(space, c, x) && back.Apply(vec.Solid(direction)).Sub(v).Norm() < 1e-9 && back.Det(3)*mirror > 0.999
			}) {
				t.Fatalf("seed %d: nothing in %v takes %v to %v", seed, c, v, direction)
			}
		}
	}
}

func TestOrientGivesTheRotationWhateverTheSpin(t *testing.T) {
	for seed := range 300 {
		r := testgeom.Seeded(seed)
		space, want := box(transform.Family{Rotates: true}, 3), rotation(r, 3)
		if space.IgnoresSpin() {
			t.Fatal("a new space ignores a spin")
		}
		if seed%2 == 0 {
			space.IgnoreSpin(r.Direction(3))
		}
		x := space.NewSample()
		space.Orient(&x, want, 1, false)
		got := columns(space, x)
		for d, row := range got.Transpose() {
			if !(vec.Dist(row[:], want[d][:]) < 1e-12) {
				t.Fatalf("seed %d: row %d is %v, not %v", seed, d, row, want[d])
			}
		}
	}
}

func TestOnlyACurveThatIsStraightToItsLastPlacesLosesItsTwist(t *testing.T) {
	const length = 64
	origin := make([]float64, 3)
	for width, twist := range map[float64]float64{0: 0, 0x1p-50 * length: 0, 0x1.1p-50 * length: math.Pi} {
		curve := geometry.Points{Dim: 3, Coords: []float64{length, 0, 0, 0, width, 0, -length, 0, 0}}
		for _, c := range transform.NewSpace(transform.Family{Rotates: true}, curve, origin, origin).Cover() {
			if !slices.Equal(c.Half, []float64{0.75 * math.Pi, 0.25 * math.Pi, twist}) {
				t.Errorf("with the width %g, the cover has the halves %v", width, c.Half)
			}
		}
	}
}

func TestRolesAndTurns(t *testing.T) {
	const shift, stretch, turn = transform.Shifts, transform.Stretches, transform.Turns
	spinning, origin := box(rigid, 3), make([]float64, 3)
	spinning.IgnoreSpin([]float64{0, 1, 0})
	straight := transform.NewSpace(transform.Family{Rotates: true}, geometry.Points{Dim: 3, Coords: []float64{1, 0, 0, 2, 0, 0}}, origin, origin)
	for n, c := range []struct {
		space *transform.Space
		roles []transform.Role
		turns int
	}{
		{box(transform.Family{Translates: true}, 2), []transform.Role{shift, shift}, 0},
		{box(transform.Family{Scales: true, MinScale: 1, MaxScale: 2}, 2), []transform.Role{stretch}, 0},
		{box(similarity, 3), []transform.Role{shift, shift, shift, stretch, turn, turn, turn}, 3},
		{box(affine(1, 2), 2), []transform.Role{shift, shift, turn, turn, turn, turn}, 4},
		{spinning, []transform.Role{shift, shift, shift, turn, turn, turn}, 2},
		{straight, []transform.Role{turn, turn, turn}, 2},
	} {
		var roles []transform.Role
		for k := range c.space.Freedoms() {
			roles = append(roles, c.space.Role(k))
		}
		if !slices.Equal(roles, c.roles) || c.space.Turns() != c.turns {
			t.Errorf("space %d has the roles %v and %d turns", n, roles, c.space.Turns())
		}
	}
}
