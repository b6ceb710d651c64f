package vec

import (
	"math"
	"math/bits"
)

// maxPivots is several times what the smallest ball of any points takes, but for rounding.
const maxPivots = 64

// Ball is about the smallest that holds some points. However badly it was found, it holds them all, and
// none of a radius below Least does, up to a few units in the last place of their differences.
type Ball struct {
	Centre        XYZ
	Radius, Least float64
	Passes        int // over the points
}

// Enclose returns the ball of at least one point.
//
// The smallest ball rests on at most four points. It adds the farthest point to those that it has, and
// keeps the ones that their smallest ball rests on, until none is outside (Elzinga and Hearn).
func Enclose(points []XYZ) Ball {
	b, support := Ball{Centre: points[0]}, append(make([]XYZ, 0, 4), points[0])
	for {
		at, dist2 := farthest(points, b.Centre)
		b.Radius, b.Passes = math.Sqrt(dist2), b.Passes+1
		if b.Radius <= b.Least*(1+0x1p-46) || b.Passes > maxPivots {
			return b
		}
		kept, centre, least := pivot(support, points[at], b.Radius)
		if !(least > b.Least) {
			return b
		}
		support, b.Centre, b.Least = kept, centre, least
	}
}

func farthest(points []XYZ, from XYZ) (at int, dist2 float64) {
	for i, p := range points {
		if d := p.Sub(from).Square(); d > dist2 {
			at, dist2 = i, d
		}
	}
	return at, dist2
}

// pivot returns the smallest ball about some points and one more, which lies on it, with the points that
// it rests on. It tries every set that may be. The size is that of their distances.
func pivot(support []XYZ, added XYZ, size float64) (kept []XYZ, centre XYZ, least float64) {
	var arms [4]XYZ // from the added point
	for i, p := range support {
		arms[i] = p.Sub(added).Times(1 / size)
	}
	best, largest := uint(0), 0.0
	for set := uint(1); set < min(uint(1)<<len(support), 0b1111); set++ {
		var chosen [3]XYZ
		for k, rest := 0, set; rest != 0; k, rest = k+1, rest&(rest-1) {
			chosen[k] = arms[bits.TrailingZeros(rest)]
		}
		if mean, variance := spread(&chosen, circumweights(&chosen, bits.OnesCount(set))); variance > largest {
			best, centre, largest = set, mean, variance
		}
	}
	kept = support[:0]
	for i, p := range support {
		if best>>i&1 == 1 {
			kept = append(kept, p)
		}
	}
	return append(kept, added), added.Add(centre.Times(size)), math.Sqrt(largest) * size
}

// spread returns the weighted mean and variance of three points and the origin, which has the rest of the
// weight. Unless all four weights are at least 0, the variance is given as 0.
//
// The largest squared distance from any centre is at least their weighted mean, and that at least the
// variance. The two are equal for the weights of the smallest ball's own centre.
func spread(p *[3]XYZ, w [3]float64) (mean XYZ, variance float64) {
	rest := 1 - w[0] - w[1] - w[2]
	if !(min(rest, w[0], w[1], w[2]) >= 0) {
		return mean, 0
	}
	mean = p[0].Times(w[0]).Add(p[1].Times(w[1])).Add(p[2].Times(w[2]))
	variance = rest * mean.Square()
	for i, weight := range w {
		variance += weight * p[i].Sub(mean).Square()
	}
	return mean, variance
}

// circumweights returns the weights of the first points in the centre of the smallest sphere through
// them and the origin.
func circumweights(p *[3]XYZ, count int) [3]float64 {
	a, b, c := p[0], p[1], p[2]
	switch count {
	case 1:
		return [3]float64{0.5}
	case 2:
		side, twice := a.Sub(b), 2*cross(a, b).Square()
		return [3]float64{b.Square() * a.Dot(side) / twice, -a.Square() * b.Dot(side) / twice}
	}
	bc, ca, ab := cross(b, c), cross(c, a), cross(a, b)
	volume := a.Dot(bc)
	scaled := bc.Times(a.Square()).Add(ca.Times(b.Square())).Add(ab.Times(c.Square())).Times(0.5 / (volume * volume))
	return [3]float64{scaled.Dot(bc), scaled.Dot(ca), scaled.Dot(ab)}
}

func cross(a, b XYZ) XYZ { return XYZ{a.Y*b.Z - a.Z*b.Y, a.Z*b.X - a.X*b.Z, a.X*b.Y - a.Y*b.X} }
