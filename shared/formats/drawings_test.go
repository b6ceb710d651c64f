package formats_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// A random cubic and a random arc, under a random matrix, against many points of their own formulas.
func TestAFlattenedCurveIsWithinItsTolerance(t *testing.T) {
	const tolerance, samples = 0.05, 2000
	random := rand.New(rand.NewPCG(3, 4))
	point := func() complex128 { return complex(20*random.Float64()-10, 20*random.Float64()-10) }
	text := func(p complex128) string { return fmt.Sprint(" ", real(p), ",", imag(p)) }
	for round := range 40 {
		a, b, c, d := point(), point(), point(), point()
		path, at := "M"+text(a)+"C"+text(b)+text(c)+text(d), func(s float64) complex128 {
			mix := func(p, q complex128) complex128 { return p + (q-p)*complex(s, 0) }
			return mix(mix(mix(a, b), mix(b, c)), mix(mix(b, c), mix(c, d)))
		}
		if round%2 == 1 {
			rx, ry, tilt, from, sweep := 1+9*random.Float64(), 1+9*random.Float64(), 360*random.Float64(), 7*random.Float64(), 12*random.Float64()-6
			at = func(s float64) complex128 {
				return a + cmplx.Rect(1, tilt*math.Pi/180)*complex(rx*math.Cos(from+s*sweep), ry*math.Sin(from+s*sweep))
			}
			flag := map[bool]string{false: "0", true: "1"}
			path = fmt.Sprint("M", text(at(0)), "A", rx, " ", ry, " ", tilt, " ", flag[math.Abs(sweep) > math.Pi], flag[sweep > 0], text(at(1)))
		}
		u, v := point()/4, point()/4
		content := svg(`<path transform="matrix(` + text(u) + text(v) + ` 0 0)" d="` + path + `"/>`)
		f, err := formats.ReadBytes(t.Context(), "a.svg", fmt.Sprint("tolerance=", tolerance), []byte(content), formats.AsCurve)
		if err != nil {
			t.Fatal(err)
		}
		exact := geometry.Points{Dim: 2}
		for i := range samples + 1 {
			p := at(float64(i) / samples)
			p = u*complex(real(p), 0) + v*complex(imag(p), 0)
			exact.Coords = append(exact.Coords, real(p), imag(p))
		}
		if r, err := solver.Distance(t.Context(), f.Points, exact, solver.Options{}); err != nil || r.Distance > tolerance || f.Points.Len() > 100 {
			t.Errorf("%s: %d vertices at %g, %v", content, f.Points.Len(), r.Distance, err)
		}
	}
}
