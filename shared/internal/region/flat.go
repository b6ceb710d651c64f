package region

import (
	"math"
	"math/big"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// varianceRounding, times the largest variance, exceeds the rounding of sums over a billion vertices.
	varianceRounding = 0x1p-22
	// The decomposition multiplies variances. Below leastVariance its products may underflow, and it
	// then stops short of the principal axes.
	leastVariance = 0x1p-450
)

// thickness returns the number of dimensions that a curve in two or three spans, and a bound from
// below on its width in every direction among those.
//
// The vertices' variance along a direction is at most the square of half that width, and at least
// their least principal one.
func thickness(curve geometry.Points) (dimensions int, width float64) {
	var covariance vec.Matrix
	var mean, arm [3]float64
	for i := range curve.Len() {
		vec.Sub(arm[:curve.Dim], curve.At(i), curve.At(0))
		for d, x := range arm {
			mean[d] += x / float64(curve.Len())
		}
	}
	for i := range curve.Len() {
		vec.Sub(arm[:curve.Dim], curve.At(i), curve.At(0))
		for a := range curve.Dim {
			for b := range curve.Dim {
				covariance[a][b] += (arm[a] - mean[a]) * (arm[b] - mean[b]) / float64(curve.Len())
			}
		}
	}
	variances := covariance.Decompose(curve.Dim).Sigma
	rounding := max(float64(varianceRounding*variances[0]), leastVariance)
	if dimensions = curve.Dim; variances[dimensions-1] <= rounding {
		dimensions = rank(curve)
	}
	if dimensions == 0 {
		return 0, 0
	}
	return dimensions, 2 * math.Sqrt(max(0, variances[dimensions-1]-rounding))
}

// rank returns the number of dimensions that a curve spans, by elimination in exact arithmetic: a
// scale of 1e9 would bring out whatever rounding hid.
func rank(curve geometry.Points) int {
	var basis [][]*big.Rat
	leading := func(v []*big.Rat) int { return slices.IndexFunc(v, func(x *big.Rat) bool { return x.Sign() != 0 }) }
	for i := 1; i < curve.Len() && len(basis) < curve.Dim; i++ {
		arm := make([]*big.Rat, curve.Dim)
		for d, x := range curve.At(i) {
			arm[d] = new(big.Rat).SetFloat64(x)
			arm[d].Sub(arm[d], new(big.Rat).SetFloat64(curve.At(0)[d]))
		}
		for _, b := range basis {
			share := new(big.Rat).Quo(arm[leading(b)], b[leading(b)])
			for d := range arm {
				arm[d].Sub(arm[d], new(big.Rat).Mul(share, b[d]))
			}
		}
		if leading(arm) >= 0 {
			basis = append(basis, arm)
		}
	}
	return len(basis)
}
