package spatial

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// A voxel's word has its level in the low bits, and above that a signed slope for each axis.
// The vector kernel reads the same layout.
const (
	levelBits, slopeBits = 11, 7
	// Slopes count in steps of 1/slopeSteps, and the level in the square of that.
	slopeSteps = 4
	levelSteps = slopeSteps * slopeSteps
	// levelBias makes every level positive. The word 0 then bounds nothing.
	levelBias = levelSteps
)

// voxel bounds the squared distance to the points, in side², at the offset f from its centre:
// it is at least level + slope·f + |f|².
//
// The squared distance to one point, less |f|², is linear in f. So that to the nearest, less |f|²,
// is a minimum of linear functions, which is concave. A linear function that is below it at the
// corners is therefore below it throughout. Where all corners have the same nearest point, only the
// rounding of the word is lost.
type voxel uint32

// fitVoxel takes the squared distances at the corners. Bit d of a corner's number is its side along axis d.
func fitVoxel(corners []float64, dim int) voxel {
	const steepest = 1<<(slopeBits-1) - 1
	var slopes [3]float64
	var word uint32
	side := func(corner, d int) float64 { return float64(corner>>d&1) - 0.5 }
	for d := range dim {
		for c, dist2 := range corners {
			slopes[d] += 4 * side(c, d) * dist2 / float64(len(corners))
		}
		steps := vec.Clamp(math.Round(slopes[d]*slopeSteps), -steepest, steepest)
		slopes[d], word = steps/slopeSteps, word|uint32(int32(steps))&(1<<slopeBits-1)<<(levelBits+d*slopeBits)
	}
	level := math.Inf(1)
	for c, dist2 := range corners {
		for d := range dim {
			dist2 -= side(c, d) * (slopes[d] + side(c, d))
		}
		level = min(level, dist2)
	}
	steps := math.Floor(level*levelSteps) + levelBias
	if steps < 1 {
		return 1 // flat, and below 0 throughout
	}
	return voxel(word | uint32(steps))
}

func (v voxel) level() int32 { return int32(v & (1<<levelBits - 1)) }

func (v voxel) slope(d int) int32 {
	return int32(v) << (32 - levelBits - (d+1)*slopeBits) >> (32 - slopeBits)
}

func (v voxel) slopes() vec.XYZ {
	return vec.XYZ{X: float64(v.slope(0)), Y: float64(v.slope(1)), Z: float64(v.slope(2))}.Times(1.0 / slopeSteps)
}

// least returns the bound at an offset.
func (v voxel) least(f vec.XYZ) float64 {
	return float64(v.level()-levelBias)/levelSteps + f.Dot(f.Add(v.slopes()))
}
