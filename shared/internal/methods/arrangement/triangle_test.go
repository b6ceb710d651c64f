package arrangement

import (
	"math"
	"math/big"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// exactly returns the value of a triangle's polynomial in rational arithmetic, given the tangent of half the turn from
// an angle. Its sine and cosine are taken as they are rounded.
func exactly(sides [3]disk, angle, tan float64) float64 {
	of := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	add := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) }
	sub := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Sub(a, b) }
	mul := func(a, b *big.Rat) *big.Rat { return new(big.Rat).Mul(a, b) }
	sin, cos := math.Sincos(angle)
	var x, y [3]*big.Rat
	product, t := of(1), of(tan)
	for i, side := range sides {
		vx, vy, px, py := of(side.vertex.X), of(side.vertex.Y), of(side.point.X), of(side.point.Y)
		vx, vy = sub(mul(of(cos), vx), mul(of(sin), vy)), add(mul(of(sin), vx), mul(of(cos), vy))
		x[i], y[i] = add(sub(px, vx), mul(t, add(py, vy))), sub(sub(py, vy), mul(t, add(px, vx)))
		product = mul(product, add(mul(x[i], x[i]), mul(y[i], y[i])))
	}
	cross := sub(mul(x[0], y[1]), mul(y[0], x[1]))
	value, _ := sub(product, mul(mul(of(4), add(of(1), mul(t, t))), mul(cross, cross))).Float64()
	return value
}

// The disks nearly meet at the angle, and are as small as a billionth of the distances between their vertices.
func TestAnExpansionIsWithinItsNoiseOfExactArithmetic(t *testing.T) {
	t.Parallel()
	near := 0
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		radius, angle := r.Size(1e-9, 1), math.Pi*r.Signed()
		var disks [3]disk
		for i := range disks {
			disks[i].vertex = vec.Planar(r.Points(1, 2).At(0))
			disks[i].point = disks[i].turned(math.Sincos(angle)).Add(vec.Planar(r.Direction(2)).Times(radius * r.Size(0.01, 2)))
		}
		triangle := newTriangle(disks, radius, 0)
		tan, x := math.Exp2(math.Round(math.Log2(radius*r.Size(1e-6, 1)))), r.Signed()
		p, noise := triangle.expand(angle, tan)
		switch wrong := math.Abs(p.at(x) - exactly(triangle.sides, angle, x*tan)); {
		case !(wrong <= noise):
			t.Fatalf("seed %d: it is off by %g, beyond %g", seed, wrong, noise)
		case wrong > noise/100:
			near++
		}
	}
	if near < 300 {
		t.Errorf("only %d errors were a hundredth of their bound", near)
	}
}
