// Package geometry holds the one data type that curves and point sets share.
package geometry

import (
	"errors"
	"fmt"
	"math"
	"slices"
)

// MaxCoordinate is the largest magnitude of a coordinate. It keeps fourth powers finite.
const MaxCoordinate = 1e60

// Points is a sequence of points in Dim dimensions: a point set, or the vertices of a curve.
type Points struct {
	Dim    int
	Coords []float64 // point i is Coords[i*Dim : (i+1)*Dim]
}

// FromRows copies one point from each row.
func FromRows(rows [][]float64) (Points, error) {
	if len(rows) == 0 {
		return Points{}, errors.New("there are no points")
	}
	p := Points{Dim: len(rows[0]), Coords: make([]float64, 0, len(rows)*len(rows[0]))}
	for i, row := range rows {
		if len(row) != p.Dim {
			return Points{}, fmt.Errorf("row %d has %d coordinates, but row 0 has %d", i, len(row), p.Dim)
		}
		p.Coords = append(p.Coords, row...)
	}
	return p, p.Validate()
}

// Len returns the number of points.
func (p Points) Len() int {
	if p.Dim <= 0 {
		return 0
	}
	return len(p.Coords) / p.Dim
}

// At returns point i. The slice shares its memory with p.
func (p Points) At(i int) []float64 {
	return p.Coords[i*p.Dim : (i+1)*p.Dim]
}

// Select returns a copy of the given rows, in that order.
func (p Points) Select(rows []int) Points {
	out := Points{Dim: p.Dim, Coords: make([]float64, 0, len(rows)*p.Dim)}
	for _, i := range rows {
		out.Coords = append(out.Coords, p.At(i)...)
	}
	return out
}

// Bounds returns the corners of the bounding box. There must be a point.
func (p Points) Bounds() (lo, hi []float64) {
	lo, hi = slices.Clone(p.At(0)), slices.Clone(p.At(0))
	for at := 0; at < len(p.Coords); at += p.Dim {
		for d, x := range p.Coords[at : at+p.Dim] {
			if x < lo[d] {
				lo[d] = x
			} else if x > hi[d] {
				hi[d] = x
			}
		}
	}
	return lo, hi
}

// Mean returns the mean of the points. There must be a point.
func (p Points) Mean() []float64 {
	// Summing offsets from the first point keeps the digits of map coordinates.
	first, mean, n := p.At(0), make([]float64, p.Dim), p.Len()
	for i := range n {
		for d, x := range p.At(i) {
			mean[d] += x - first[d]
		}
	}
	for d := range mean {
		mean[d] = first[d] + mean[d]/float64(n)
	}
	return mean
}

// Validate reports an empty or ragged sequence, and coordinates that are not finite or too large.
func (p Points) Validate() error {
	if p.Dim <= 0 || len(p.Coords) == 0 {
		return errors.New("there are no points")
	}
	if len(p.Coords)%p.Dim != 0 {
		return fmt.Errorf("%d coordinates do not make points of dimension %d", len(p.Coords), p.Dim)
	}
	for i, x := range p.Coords {
		if !(math.Abs(x) <= MaxCoordinate) {
			return fmt.Errorf("row %d has the coordinate %g; it must be finite and at most %g in size", i/p.Dim, x, MaxCoordinate)
		}
	}
	return nil
}
