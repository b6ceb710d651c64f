// Package planesweep is Algorithm 1 of the paper: the discrete problems under planar translation.
//
// A vertex and a point give a disk of translations, coloured by the vertex and, for all points,
// by the point too. A line sweeps upwards and looks for a translation in a disk of every colour.
// A part is a horizontal slab: from the height at which one disk begins to that of a later one.
package planesweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The limits on the disks, and on disks times colours, which is the worst size of the sweep line.
const (
	maxDisks  = 1e6
	maxCounts = 1e8
)

// Refuse explains why the method cannot take an instance, or returns nil.
func Refuse(s search.Shape) error {
	if !s.Family.OnlyTranslates() || s.Dim != 2 || !s.Discrete || s.TwoCurves {
		return errors.New("it covers the discrete metric under planar translation, for a curve and points")
	}
	if s.Outliers > 0 || s.Unique {
		return errors.New("it covers neither outliers nor unique points")
	}
	if disks := float64(s.Vertices) * float64(s.Points); disks > maxDisks || disks*float64(colours(s)) > maxCounts {
		return fmt.Errorf("%d vertices and %d points make %.0f disks of %d colours, too many to finish", s.Vertices, s.Points, disks, colours(s))
	}
	return nil
}

func colours(s search.Shape) int {
	if s.AllPoints {
		return s.Vertices + s.Points
	}
	return s.Vertices
}

// disk holds the translations that put one vertex near one point.
type disk struct {
	centre        vec.XY
	vertex, point int32
}

// Method is the plane sweep on one instance that it does not refuse.
type Method struct {
	in    *search.Instance
	disks func() []disk // from the lowest up
}

// New returns the method for an instance.
func New(in *search.Instance) Method {
	return Method{in, sync.OnceValue(func() (disks []disk) {
		curve, points := in.Space.Curve, in.Centred()
		for i := range curve.Len() {
			for s := range points.Len() {
				disks = append(disks, disk{vec.Planar(points.At(s)).Sub(vec.Planar(curve.At(i))), int32(i), int32(s)})
			}
		}
		slices.SortStableFunc(disks, func(a, b disk) int { return cmp.Compare(a.centre.Y, b.centre.Y) })
		return disks
	})}
}

// Relaxed is false: the method has no continuous version.
func (Method) Relaxed() bool { return false }

// Next returns the whole plane for the next distance.
func (m Method) Next(s search.Standing) (search.Part, bool) {
	eps, more := m.in.Bisect(s)
	shape := m.in.Shape()
	return search.Part{Round: search.Round{Epsilon: eps}, To: int64(shape.Vertices * shape.Points)}, more
}

// NewRunner returns a runner for one goroutine.
func (m Method) NewRunner(t *search.Thread) search.Runner {
	return &sweep{
		in: m.in, thread: t, decision: search.NewDecision(t),
		disks: m.disks(), colours: colours(m.in.Shape()), sample: m.in.Space.NewSample(),
	}
}
