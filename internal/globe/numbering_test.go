package globe

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

func TestANumberingLeadsFromTheArcsToTheCurveAndBack(t *testing.T) {
	curve := geometry.Points{Dim: 3}
	for _, angle := range []float64{0, 0.3, 0.3, 0.3001, 1.7} {
		curve.Coords = append(curve.Coords, math.Cos(angle), math.Sin(angle), 0)
	}
	n := NewNumbering(curve)
	ring, _ := Arcs(geometry.Points{Dim: 3, Coords: slices.Concat(curve.Coords, curve.At(0))}, Step)
	for i, number := range n {
		if !slices.Equal(ring.At(int(number)), curve.At(i%curve.Len())) || n.OnCurve(number) != float64(i) {
			t.Errorf("vertex %d is not number %g", i, number)
		}
	}
	for vertex := 0.0; vertex < float64(ring.Len()-1); vertex++ {
		if n.OnArcs(n.OnCurve(vertex)) != vertex || math.Abs(n.OnArcs(n.OnCurve(vertex+0.3))-vertex-0.3) > 1e-11 {
			t.Fatalf("%g comes back as %g", vertex, n.OnArcs(n.OnCurve(vertex)))
		}
	}
	if n.OnArcs(-1) >= 0 || n.OnArcs(5.5) <= n[5] || Numbering(nil).OnCurve(2.5) != 2.5 || Numbering(nil).OnArcs(2.5) != 2.5 {
		t.Error("a position that is off the curve, or on one that is not cut, has changed")
	}
}
