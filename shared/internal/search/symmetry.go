package search

import (
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/region"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// Positions count as on a line or in a plane within flatShare of their size, which is four units in
	// the last place. A symmetry moves them by twice that. With the rounding of the test itself, that
	// is less than half the least margin.
	flatShare = roundingShare / 16
	// firstRows mostly show that a cloud is not flat.
	firstRows = 16
)

// narrowed leaves out of a region's family what a symmetry of the input makes needless. Each member
// that is left out has one that is as good, so the optimum stays, and a minimum that was flat is not.
// It also returns the direction of a line about which a spin changes nothing, or nil.
func narrowed(spec *Spec, r *region.Region) (family transform.Family, spin []float64) {
	family, dim := r.Family, spec.Points.Dim
	if !family.Rotates {
		return family, nil
	}
	pivot := spec.FixedPoint()
	axes, curve := cloudAxes(spec.Points, r, pivot), axesOf(spec.Curve, pivot)
	// A mirror that holds all points, or the whole curve, changes no distance.
	family.Reflect = family.Reflect && len(axes) == dim && len(curve) == dim
	// A similarity takes a straight curve wherever an affine map does.
	family.Shears = family.Shears && len(curve) > 1
	switch {
	case len(axes) == 0:
		// The distance from one place is that of the farthest vertex. No turn changes that, and by
		// Kirszbraun's theorem a map that shortens no length leaves the curve in no smaller ball.
		if family.Rotates, family.Shears = false, false; len(curve) > 0 {
			family.MaxScale = family.MinScale
		}
	case len(axes) == 1 && dim == 3 && !family.Shears:
		spin = axes[0]
	}
	return family, spin
}

// cloudAxes returns the axes of a region's points, and all there are if it has several groups.
func cloudAxes(points geometry.Points, r *region.Region, pivot []float64) [][]float64 {
	if len(r.Groups) > 1 {
		return make([][]float64, points.Dim)
	}
	g := &r.Groups[0]
	first := func(count int) geometry.Points {
		some := geometry.Points{Dim: points.Dim, Coords: make([]float64, 0, count*points.Dim)}
		for i := range count {
			some.Coords = append(some.Coords, points.At(g.Row(i))...)
		}
		return some
	}
	if axes := axesOf(first(min(firstRows, g.Len())), pivot); len(axes) == points.Dim || g.Len() <= firstRows {
		return axes
	}
	return axesOf(first(g.Len()), pivot)
}

func axesOf(points geometry.Points, pivot []float64) [][]float64 {
	if pivot == nil {
		pivot = points.At(0)
	}
	return vec.Axes(points.Coords, pivot, flatShare)
}
