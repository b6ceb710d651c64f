package solver

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

func turnAbout(axis []float64, degrees float64) vec.Matrix {
	sin, cos := math.Sincos(degrees * math.Pi / 360)
	return vec.Rotation(cos, vec.XYZ{X: sin * axis[0], Y: sin * axis[1], Z: sin * axis[2]})
}

func TestAMotionIsWhatItsMatrixWasMadeOf(t *testing.T) {
	for seed := range 2000 {
		r := testgeom.Seeded(seed)
		dim, axis, other := r.Between(2, 3), r.Direction(3), r.Direction(3)
		want := Motion{Angle: []float64{180 * r.Float64(), 179.9999999, 1e-4}[seed%3], Mirrored: r.IntN(2) == 0, Least: r.Size(1e-9, 1e8)}
		if want.Most = want.Least * []float64{1, 1.5, 9}[r.IntN(3)]; dim == 2 {
			want.Angle, axis, other = r.Sign()*want.Angle, []float64{0, 0, 1}, []float64{0, 0, 1}
		}
		want.Scale = math.Sqrt(want.Least * want.Most)
		matrix, frame, mirror := turnAbout(axis, want.Angle), turnAbout(other, 360*r.Float64()), vec.Identity(3)
		if want.Mirrored {
			mirror[dim-1][dim-1] = -1
		}
		for _, factor := range []vec.Matrix{mirror, frame, {{want.Least}, {1: want.Most}, {2: want.Scale}}, frame.Transpose()} {
			matrix = matrix.Mul(&factor)
		}
		var result Result
		for d := range dim {
			result.Matrix = append(result.Matrix, matrix[d][:dim])
		}
		got := result.Motion()
		scales := math.Abs(got.Scale/want.Scale-1) + math.Abs(got.Least/want.Least-1) + math.Abs(got.Most/want.Most-1)
		if got.Mirrored != want.Mirrored || !testgeom.Close(got.Angle, want.Angle, 1e-10) || !(scales < 1e-12) ||
			(got.Axis == nil) != (dim == 2) || dim == 3 && !(vec.Dist(got.Axis, axis) < 1e-7) {
			t.Fatalf("seed %d: got %+v, want %+v about %v", seed, got, want, axis)
		}
	}
}

func TestAMatrixThatDoesNotTurnHasNoAxis(t *testing.T) {
	for dim := 1; dim <= 5; dim++ {
		if got := (Result{Matrix: identity(dim)}).Motion(); got.Angle != 0 || got.Axis != nil || got.Scale != 1 || got.Mirrored {
			t.Errorf("in %dD: %+v", dim, got)
		}
	}
}
