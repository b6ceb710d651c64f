package corner

import (
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The axes are often equal or opposite, or nearly so.
func TestNoVectorOfAConeGoesFartherThanTheNearest(t *testing.T) {
	t.Parallel()
	compared := 0
	for seed := range 3000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		direction := func() vec.XYZ { return vec.Solid(r.Direction(dim)) }
		c := cone{{direction(), r.Float64() * r.Float64()}, {direction(), r.Size(1e-9, 2)}}
		if r.IntN(4) == 0 {
			axis := c[0].axis.Times(r.Sign()).Add(direction().Times(r.Size(1e-20, 0.1)))
			c[1].axis = axis.Times(1 / axis.Norm())
		}
		unit := direction()
		if c.holds(unit) {
			continue
		}
		u := c.nearest(unit)
		if !(u.Norm() <= 1+1e-15) || u != (vec.XYZ{}) && !c.holds(u) {
			t.Fatalf("seed %d: %v is not in %v", seed, u, c)
		}
		for range 300 {
			if other := direction(); c.holds(other) && other.Dot(unit) > 0 {
				if compared++; other.Dot(unit) > u.Dot(unit)+1e-6 {
					t.Fatalf("seed %d: %v goes farther along %v than %v", seed, other, unit, u)
				}
			}
		}
	}
	if compared < 10_000 {
		t.Errorf("only %d vectors were compared", compared)
	}
}
