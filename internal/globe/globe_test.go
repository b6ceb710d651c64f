package globe

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// A point is on the arc if it is on the sphere and no detour between the ends.
func TestArcsStayOnTheirGreatCircles(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	between := func(a, b []float64) float64 {
		return math.Acos(min(1, (a[0]*b[0]+a[1]*b[1]+a[2]*b[2])/(SkyRadius*SkyRadius)))
	}
	for range 100 {
		curve := geometry.Points{Dim: 3}
		for range 2 {
			x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
			scale := SkyRadius / math.Sqrt(x*x+y*y+z*z)
			curve.Coords = append(curve.Coords, scale*x, scale*y, scale*z)
		}
		arc, err := Arcs(curve, Step)
		if err != nil || !slices.Equal(arc.At(0), curve.At(0)) || !slices.Equal(arc.At(arc.Len()-1), curve.At(1)) {
			t.Fatalf("%v: %v", curve, err)
		}
		for i := 1; i < arc.Len()-1; i++ {
			p := arc.At(i)
			detour := between(curve.At(0), p) + between(p, curve.At(1)) - between(curve.At(0), curve.At(1))
			if math.Abs(math.Hypot(math.Hypot(p[0], p[1]), p[2])-SkyRadius) > 1e-9 || math.Abs(detour) > 1e-9 || between(arc.At(i-1), p) > Step+1e-9 {
				t.Fatalf("%v: vertex %d is %v", curve, i, p)
			}
		}
	}
}

func TestARepeatedVertexIsKept(t *testing.T) {
	curve := geometry.Points{Dim: 3, Coords: []float64{1, 0, 0, 1, 0, 0}}
	if arc, err := Arcs(curve, Step); err != nil || !slices.Equal(arc.Coords, curve.Coords) {
		t.Errorf("%v, %v", arc, err)
	}
}
