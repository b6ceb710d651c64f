package testgeom

import (
	"iter"
	"math/bits"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Survivors yields every curve that is left when up to outliers vertices are dropped, and one stays.
func Survivors(curve geometry.Points, outliers int) iter.Seq[geometry.Points] {
	return func(yield func(geometry.Points) bool) {
		for set := range uint(1)<<curve.Len() - 1 {
			if bits.OnesCount(set) > outliers {
				continue
			}
			var kept []int
			for i := range curve.Len() {
				if set>>i&1 == 0 {
					kept = append(kept, i)
				}
			}
			if !yield(curve.Select(kept)) {
				return
			}
		}
	}
}

// Without returns a curve without some of its vertices.
func Without[I int | int32](curve geometry.Points, dropped []I) geometry.Points {
	var kept []int
	for i := range curve.Len() {
		if !slices.Contains(dropped, I(i)) {
			kept = append(kept, i)
		}
	}
	return curve.Select(kept)
}

// UniquePaths yields every path that lists each of count rows at most once, or exactly once.
func UniquePaths(count int, allPoints bool) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var extend func(path []int) bool
		extend = func(path []int) bool {
			if len(path) > 0 && (!allPoints || len(path) == count) && !yield(path) {
				return false
			}
			for s := range count {
				if !slices.Contains(path, s) && !extend(append(path, s)) {
					return false
				}
			}
			return true
		}
		extend(nil)
	}
}
