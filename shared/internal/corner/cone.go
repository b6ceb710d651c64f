package corner

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// cone holds the vectors u of length up to 1 with u·axis ≥ least for both its sides.
type cone [2]side

// side has an axis of length 1, and a least that is not negative.
type side struct {
	axis  vec.XYZ
	least float64
}

// inside is how far within a side a vector is sought, so that rounding does not take it out.
const inside = 0x1p-40

func (c *cone) holds(u vec.XYZ) bool {
	return u.Dot(c[0].axis) >= c[0].least && u.Dot(c[1].axis) >= c[1].least
}

// nearest returns the vector of the cone that goes farthest along a unit vector outside it, or 0 if it finds none.
// It tests what it returns, so rounding can make that a poor choice but not a wrong one.
func (c *cone) nearest(unit vec.XYZ) vec.XYZ {
	p, q := c[0].least+inside, c[1].least+inside
	if p >= 1 || q >= 1 {
		return vec.XYZ{}
	}
	for k, least := range [2]float64{p, q} { // on the rim of one side
		along := unit.Dot(c[k].axis)
		across := unit.Sub(c[k].axis.Times(along))
		if size2 := across.Square(); along < least && size2 > 0 {
			if u := shortened(c[k].axis.Times(least).Add(across.Times(math.Sqrt((1 - least*least) / size2)))); c.holds(u) {
				return u
			}
		}
	}
	// Where both are tight, and as far out of the plane of the axes as its length allows.
	cos, both := c[0].axis.Dot(c[1].axis), vec.Cross(c[0].axis.Array(), c[1].axis.Array())
	normal := vec.Solid(both[:])
	sin2 := normal.Square()
	u := c[0].axis.Times((p - cos*q) / sin2).Add(c[1].axis.Times((q - cos*p) / sin2))
	if height := unit.Dot(normal); height != 0 {
		u = u.Add(normal.Times(math.Copysign(math.Sqrt((1-u.Square())/sin2), height)))
	}
	if u = shortened(u); c.holds(u) { // which it does not for NaN
		return u
	}
	return vec.XYZ{}
}

func shortened(u vec.XYZ) vec.XYZ {
	if size2 := u.Square(); size2 > 1 {
		return u.Times(1 / math.Sqrt(size2))
	}
	return u
}
