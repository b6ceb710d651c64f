package plot

import (
	"math"
	"slices"
	"strconv"
)

// axis maps values to pixels. It is logarithmic for positive values that span a wide range.
type axis struct {
	lo, hi, from, to float64
	logarithmic      bool
}

// leastPad keeps the steps of an axis among the normal numbers.
const leastPad = 1e-300

func newAxis(values []float64, from, to float64, fromZero, mayBeLogarithmic bool) axis {
	a := axis{slices.Min(values), slices.Max(values), from, to, false}
	if a.logarithmic = mayBeLogarithmic && a.lo > leastPad && a.hi > 15*a.lo; a.logarithmic {
		a.lo, a.hi = math.Log10(a.lo), math.Log10(a.hi)
	} else if fromZero {
		a.lo = 0
	}
	pad := (a.hi - a.lo) / 16
	if !(pad > max(leastPad, math.Abs(a.hi)*0x1p-50)) { // the values cannot be told apart
		pad = max(1, math.Abs(a.hi)/16)
	}
	a.lo, a.hi = a.lo-pad, a.hi+pad
	return a
}

// isGeometric reports whether some rising values are spread more evenly by their logarithms.
func isGeometric(values []float64) bool {
	widest := func(at func(float64) float64) (share float64) {
		for i := 1; i < len(values); i++ {
			share = max(share, (at(values[i])-at(values[i-1]))/(at(values[len(values)-1])-at(values[0])))
		}
		return share
	}
	return widest(math.Log) < widest(func(x float64) float64 { return x })
}

func (a axis) pixel(value float64) float64 {
	if a.logarithmic {
		value = math.Log10(value)
	}
	return a.from + (value-a.lo)/(a.hi-a.lo)*(a.to-a.from)
}

func (a axis) ticks() (out []tick) {
	if !a.logarithmic {
		return ticks(a.lo, a.hi, 6)
	}
	factors := []float64{1}
	if a.hi-a.lo < 3 {
		factors = []float64{1, 3}
	}
	for power := math.Floor(a.lo); power <= a.hi; power += math.Ceil((a.hi - a.lo) / 8) {
		for _, factor := range factors {
			if at := power + math.Log10(factor); at >= a.lo && at <= a.hi && math.Abs(at) < -math.Log10(leastPad) {
				out = append(out, tick{math.Pow(10, at), strconv.FormatFloat(math.Pow(10, at), 'g', 6, 64)})
			}
		}
	}
	return out
}

// ticksAt returns the values themselves, if their labels have room, and else round ones.
func (a axis) ticksAt(values []float64) (out []tick) {
	end := math.Inf(-1)
	for _, value := range values {
		label := strconv.FormatFloat(value, 'g', 7, 64)
		half := textWidth(label, smallSize)/2 + 3
		if a.pixel(value)-half < end {
			return a.ticks()
		}
		out, end = append(out, tick{value, label}), a.pixel(value)+half
	}
	return out
}
