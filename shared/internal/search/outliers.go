package search

import (
	"cmp"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// trimmed drops at once the vertices that no best match keeps, and returns them. A placeholder like -3.4e38
// would otherwise set the rounding of the whole search.
func trimmed(spec Spec, all region.Group) (Spec, []int) {
	hopeless := region.Hopeless(spec.problem(), all)
	if f := spec.Version.Family; len(hopeless) > 0 && (f.Rotates || f.Scales) {
		spec.Pivot = spec.FixedPoint()
	}
	spec.Curve, spec.Version.Outliers = region.Without(spec.Curve, hopeless), spec.Version.Outliers-len(hopeless)
	return spec, hopeless
}

// inputVertices returns all that a match drops, by their numbers in the input, given those that a check did.
func (in *Instance) inputVertices(dropped []int32) []int {
	all := slices.Clone(in.hopeless)
	for _, i := range dropped {
		number := int(i)
		for _, gone := range in.hopeless {
			if gone <= number {
				number++
			}
		}
		all = append(all, number)
	}
	slices.Sort(all)
	return all
}

// Stray returns how far the reference point may be placed from the hull of the vertices that a match keeps.
func (in *Instance) Stray() float64 {
	if in.Version.Outliers == 0 {
		return 0
	}
	near, _ := region.KeptArms(in.Space.Curve, make([]float64, in.Curve.Dim), in.Version.Outliers)
	return near*in.Space.MaxScale + in.Margin
}

// Trim drops the pairs whose two positions are the farthest apart, as many as there may be outliers, but
// keeps one. Their squared distances are given as their radii, which are then 1. It returns the largest and the
// sum of those that stay.
func (in *Instance) Trim(pairs []transform.Pair) (kept []transform.Pair, largest, sum float64) {
	if outliers := in.Version.Outliers; outliers > 0 {
		slices.SortFunc(pairs, func(a, b transform.Pair) int { return cmp.Compare(a.Radius, b.Radius) })
		pairs = pairs[:max(1, len(pairs)-outliers)]
	}
	for i := range pairs {
		largest, sum, pairs[i].Radius = max(largest, pairs[i].Radius), sum+pairs[i].Radius, 1
	}
	return pairs, largest, sum
}
