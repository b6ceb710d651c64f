package transform

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// squaresRounding, times the mean squares that are subtracted, exceeds the rounding of their
	// difference: sums of sixteen terms and a decomposition lose some tens of units in the last place.
	squaresRounding = 0x1p-44
	// widestTurn keeps the second Euler angle, which starts within 45°, well away from the pole.
	widestTurn = 0.5
)

// Pin appends cells that hold every transformation of the family that meets all the pairs.
// The radii must allow for the rounding of a coordinate.
func (s *Space) Pin(pairs []Pair, cells []Cell) []Cell {
	for _, mirrored := range []bool{false, true} {
		switch {
		case mirrored && !s.Reflect:
		case s.Shears:
			cells = s.pinAffine(pairs, mirrored, cells)
		default:
			cells = s.pinSimilar(pairs, mirrored, cells)
		}
	}
	return cells
}

// pinSimilar bounds how far a transformation can be from the best fit.
//
// If it meets the pairs, the weighted mean of their squared distances is at most that of their
// squared radii. The best fit uses up some of that, and leaves room. Moving the mean by d adds d²;
// changing the scale by d adds at least d² times the mean square of the From; and turning by φ adds
// at least 4·scale·sin²(φ/2) times the covariance's singular values, without the largest in 3D.
// These add up, so none of them can exceed the room.
func (s *Space) pinSimilar(pairs []Pair, mirrored bool, cells []Cell) []Cell {
	m, dim := s.momentsOf(pairs, mirrored), s.Curve.Dim
	var values [7]float64
	x := Sample{X: values[:s.Freedoms()]}
	scale, sigma := s.fit(&m, mirrored, &x)
	room := m.room(len(pairs), scale, sigma)
	if room < 0 {
		return cells
	}
	lo, hi := s.MinScale, s.MaxScale
	if m.fromSquare > 0 {
		change := math.Sqrt(room / m.fromSquare)
		lo, hi = max(lo, scale-change), min(hi, scale+change)
	}
	stiffness, sin := s.stiffness(sigma), 1.0
	if room < 4*lo*stiffness {
		sin = math.Sqrt(room / (4 * lo * stiffness))
	}
	// The reference point moves with the mean, and with the change of the arm from there.
	shift := math.Sqrt(room) + (max(hi-scale, scale-lo)+2*scale*sin)*m.from.Norm()
	if sin == 1 { // about the mean, any turn is nearer
		shift = math.Sqrt(room) + hi*m.from.Norm()
		centre := m.to.Array()
		copy(x.X, centre[:dim])
	}
	first := len(cells)
	cells = s.turnsAbout(x, 2*math.Asin(sin), cells)
	for _, c := range cells[first:] {
		for d := range dim {
			c.X[d], c.Half[d] = x.X[d], shift
		}
		if s.scaleAt >= 0 {
			c.X[s.scaleAt], c.Half[s.scaleAt] = (lo+hi)/2, (hi-lo)/2
		}
	}
	return cells
}

// room returns what the best fit leaves of the mean squared radius of some pairs.
func (m *moments) room(pairs int, scale float64, sigma [3]float64) float64 {
	size := scale*scale*m.fromSquare + m.toSquare
	return float64(pairs)*m.unit - size*(1-squaresRounding) + 2*scale*(sigma[0]+sigma[1]+sigma[2])
}

// stiffness returns the sum of the singular values that resist the easiest turn.
func (s *Space) stiffness(sigma [3]float64) float64 {
	if s.Curve.Dim == 2 {
		return sigma[0] + sigma[1]
	}
	return sigma[1] + sigma[2]
}

// turnsAbout appends cells whose angles hold every rotation that is within turn of that of x.
// On the shortest way there, the second Euler angle β changes no faster than the rotation, and
// the other two by at most 1/cos β as fast.
func (s *Space) turnsAbout(x Sample, turn float64, cells []Cell) []Cell {
	if s.Curve.Dim == 3 && turn > widestTurn {
		return append(cells, s.wholeChart(x.Chart&Mirrored), s.wholeChart(x.Chart|turned))
	}
	c := s.NewCell()
	c.Set(x)
	if c.Half[s.angleAt] = turn; s.Curve.Dim == 3 {
		wider := turn / math.Cos(math.Abs(x.X[s.angleAt+1])+turn)
		copy(c.Half[s.angleAt:], []float64{wider, turn, wider})
	}
	return append(cells, c)
}

// pinAffine uses that the translation is the image of the reference point, and that each column of
// A is the image of a direction. No entry of A exceeds MaxScale.
func (s *Space) pinAffine(pairs []Pair, mirrored bool, cells []Cell) []Cell {
	c, dim, shares := s.NewCell(), s.Curve.Dim, make([]float64, len(pairs))
	if mirrored {
		c.Chart = Mirrored
	}
	radius := s.Blend(pairs, vec.XYZ{}, 1, shares)
	shift := Blended(pairs, shares).Array()
	for d := range dim {
		c.X[d], c.Half[d] = shift[d], radius
	}
	axes := vec.Identity(dim)
	for j := range dim {
		radius := s.Blend(pairs, s.Mirror(vec.Solid(axes[j][:]), mirrored), 0, shares)
		column := Blended(pairs, shares).Array()
		for d := range dim {
			lo, hi := max(-s.MaxScale, column[d]-radius), min(s.MaxScale, column[d]+radius)
			if lo > hi {
				return cells
			}
			k := s.matrixAt + d*dim + j
			c.X[k], c.Half[k] = (lo+hi)/2, (hi-lo)/2
		}
	}
	if s.Excludes(c) {
		return cells
	}
	return append(cells, c)
}

// Absorb widens c to hold another cell too, if the two overlap, and reports whether they do.
func (c Cell) Absorb(other Cell) bool {
	for k, x := range c.X {
		if c.Chart != other.Chart || math.Abs(x-other.X[k]) > c.Half[k]+other.Half[k] {
			return false
		}
	}
	for k, x := range c.X {
		lo, hi := min(x-c.Half[k], other.X[k]-other.Half[k]), max(x+c.Half[k], other.X[k]+other.Half[k])
		c.X[k], c.Half[k] = (lo+hi)/2, (hi-lo)/2
	}
	return true
}
