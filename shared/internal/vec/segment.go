package vec

import "math"

// Foot returns the position on the line from a (0) to b (1) that is nearest to p, and the squared
// length of ab. The position is 0 when a and b coincide.
func Foot(p, a, b []float64) (at, length2 float64) {
	a, b = a[:len(p)], b[:len(p)]
	for d, x := range p {
		e := b[d] - a[d]
		at += (x - a[d]) * e
		length2 += e * e
	}
	if length2 == 0 {
		return 0, 0
	}
	return at / length2, length2
}

// Dist2At returns the squared distance from p to the given position on the line from a to b.
func Dist2At(p, a, b []float64, at float64) (sum float64) {
	a, b = a[:len(p)], b[:len(p)]
	for d, x := range p {
		x = x - a[d] - at*(b[d]-a[d])
		sum += x * x
	}
	return sum
}

// SegmentDist2 returns the squared distance from p to the segment ab.
func SegmentDist2(p, a, b []float64) float64 {
	at, _ := Foot(p, a, b)
	return Dist2At(p, a, b, Clamp(at, 0, 1))
}

// Interval returns the positions in [0, 1] of the segment ab that lie within r of p.
// There are none when lo > hi.
//
// The distance to the line comes from a difference of vectors, not of squares, so the result is
// exact for a p moved by a few units in the last place of the largest coordinate.
func Interval(p, a, b []float64, r float64) (lo, hi float64) {
	at, length2 := Foot(p, a, b)
	inverse := 0.0
	if length2 > 0 {
		inverse = 1 / length2
	}
	return span(at, r*r-Dist2At(p, a, b, at), inverse)
}

// span returns the part of [0, 1] within sqrt(room) of the foot at, on a segment whose squared
// length has the given inverse.
func span(at, room, inverse float64) (lo, hi float64) {
	if room < 0 {
		return 2, -1
	}
	if inverse == 0 {
		return 0, 1
	}
	half := math.Sqrt(room * inverse)
	return max(at-half, 0), min(at+half, 1)
}

// cornerRounding far exceeds the rounding of the sum of two unit vectors.
const cornerRounding = 0x1p-30

// Corner returns the shorter arm of the corner at v, and a bound from below on how far the chord between
// arms of length 1 passes v. That is not positive if the corner is straight or an arm has no length.
func Corner(a, v, b []float64) (shorter, depth float64) {
	back, on, sum := Dist(a, v), Dist(b, v), 0.0
	if min(back, on) == 0 {
		return 0, 0
	}
	for d, x := range v {
		both := (a[d]-x)/back + (b[d]-x)/on
		sum += both * both
	}
	return min(back, on), math.Sqrt(sum)/2 - cornerRounding
}
