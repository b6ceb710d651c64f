package testgeom

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// CutCorners returns a path that keeps as far from the vertices of a curve as it can: it leaves each
// segment early, on the outside of the corner, so that its edge passes the corner on the inside.
func (s Source) CutCorners(curve geometry.Points, size float64) geometry.Points {
	path := geometry.Points{Dim: curve.Dim, Coords: slices.Clone(curve.At(0))}
	for i := 1; i < curve.Len()-1; i++ {
		before, after, out := make([]float64, curve.Dim), make([]float64, curve.Dim), make([]float64, curve.Dim)
		vec.Sub(before, curve.At(i-1), curve.At(i))
		vec.Sub(after, curve.At(i+1), curve.At(i))
		length := min(vec.Norm(before)/2, vec.Norm(after)/2, size)
		vec.Resize(before, length)
		vec.Resize(after, length)
		vec.AddScaled(out, -0.25, before)
		vec.AddScaled(out, -0.25, after)
		for _, along := range [][]float64{before, after}[s.IntN(8)/6*s.Between(1, 2):] {
			for d, x := range curve.At(i) {
				path.Coords = append(path.Coords, x+along[d]+out[d])
			}
		}
	}
	path.Coords = append(path.Coords, curve.At(curve.Len()-1)...)
	return path
}

// Stray returns a path of one to three points about each vertex of a curve. Most are off it by size, across a segment
// or along the corner, where a match can have them farthest from the vertex.
func (s Source) Stray(curve geometry.Points, size float64) geometry.Points {
	path := geometry.Points{Dim: curve.Dim}
	for i := range curve.Len() {
		vertex := vec.Solid(curve.At(i))
		back, on := vec.Solid(curve.At(max(0, i-1))).Sub(vertex), vec.Solid(curve.At(min(i+1, curve.Len()-1))).Sub(vertex)
		offsets := []vec.XYZ{vec.Solid(s.Direction(curve.Dim)).Times(size)}
		if back.Square() > 0 && on.Square() > 0 {
			tangent := on.Times(1 / on.Norm()).Sub(back.Times(1 / back.Norm()))
			if s.IntN(2) == 0 {
				offsets[0] = tangent.Times(s.Sign() * size * s.Size(0.5, 4)).Add(offsets[0].Times(s.Float64() / 4))
			}
			aside := func(along vec.XYZ) vec.XYZ {
				return along.Times(s.Size(0.01, 1)).Add(vec.Solid(s.Direction(curve.Dim)).Times(size))
			}
			if s.IntN(4) == 0 {
				offsets = slices.Insert(offsets, 0, aside(back.Times(0.5)))
			}
			if s.IntN(4) == 0 {
				offsets = append(offsets, aside(on.Times(0.5)))
			}
		}
		for _, offset := range offsets {
			point := vertex.Add(offset).Array()
			path.Coords = append(path.Coords, point[:curve.Dim]...)
		}
	}
	return path
}

// Follow returns a path of either of those kinds, and a little more than its continuous distance from the curve.
func (s Source) Follow(curve geometry.Points, size float64) (path geometry.Points, distance float64) {
	if path = s.Stray(curve, size); s.IntN(3) == 0 && curve.Len() > 1 {
		path = s.CutCorners(curve, 4*size)
	}
	return path, Least(func(eps float64) bool { return Within(curve, path, false, eps) })*(1+1e-9) + 1e-12
}
