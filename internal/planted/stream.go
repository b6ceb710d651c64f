package planted

import (
	"math"
	"math/rand/v2"
)

type stream struct{ *rand.PCG }

func (p Params) stream(number uint64) stream {
	return stream{rand.NewPCG(uint64(p.Seed)*0x9e3779b97f4a7c15, number*0xd1342543de82ef95)}
}

func (r stream) uniform() float64 { return float64(float64(r.Uint64()>>11) * 0x1p-53) }

// direction sets v to a unit vector: uniform up to three dimensions, where rejection is cheap.
func (r stream) direction(v []float64) {
	for {
		for d := range v {
			v[d] = r.uniform() - 0.5
		}
		if length := norm(v); length > 0 && (length <= 0.5 || len(v) > 3) {
			for d := range v {
				v[d] /= length
			}
			return
		}
	}
}

func norm(v []float64) float64 {
	sum := 0.0
	for _, x := range v {
		sum += float64(x * x)
	}
	return math.Sqrt(sum)
}

// root returns the n-th root of x >= 1 by bisection, since math.Pow differs between machines.
func root(x float64, n int) float64 {
	if n == 2 {
		return math.Sqrt(x)
	}
	lo, hi := 1.0, x
	for range 60 {
		mid, power := float64((lo+hi)/2), 1.0
		for range n {
			power *= mid
		}
		if power < x {
			lo = mid
		} else {
			hi = mid
		}
	}
	return hi
}
