// Package reader has one reader for each file format. A reader gets the whole file and fills a Reading.
package reader

import (
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// The limits of one file.
const (
	MaxPoints      = 20_000_000
	MaxCoordinates = 100_000_000
	MaxDimension   = 1000 // after any transposing
)

// Reading is one file on its way in.
type Reading struct {
	Data     []byte // binary formats read this
	Text     string // the others read this: UTF-8, with \n between lines
	Ext      string // in lower case, without .gz
	AsCurve  bool
	Selector *Selector

	Format     string // a reader may make it more exact
	Points     geometry.Points
	Places     Places
	Geographic bool     // the coordinates are longitude and latitude
	Columns    []string // the names of the coordinates, if the file has any
	Notes      []string // the choices made

	skipMissing bool
	skipped     int
}

// LineError is an error at a line of the file, counted from 1.
type LineError struct {
	Line int
	Err  error
}

func (e *LineError) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Err) }
func (e *LineError) Unwrap() error { return e.Err }

// errorAt returns an error at a line, or for line 0 at none.
func errorAt(line int, format string, args ...any) error {
	if line == 0 {
		return fmt.Errorf(format, args...)
	}
	return &LineError{line, fmt.Errorf(format, args...)}
}

func (r *Reading) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// expect sets the dimension and makes room. The count must be one that the file's size bears out.
func (r *Reading) expect(count, dim int) error {
	switch {
	case count > MaxPoints:
		return fmt.Errorf("it has %d points; the limit is %d", count, MaxPoints)
	case count*dim > MaxCoordinates:
		return fmt.Errorf("it has %d coordinates; the limit is %d", count*dim, MaxCoordinates)
	}
	r.Points.Dim, r.Points.Coords = dim, slices.Grow(r.Points.Coords, min(count*dim, len(r.Data)+len(r.Text)))
	return nil
}

// add appends a point from a line, or for line 0 from a file without lines.
func (r *Reading) add(line int, point ...float64) error {
	if r.Points.Dim == 0 {
		r.Points.Dim = len(point)
	}
	if len(point) != r.Points.Dim || len(point) == 0 {
		return errorAt(line, "%s has %d coordinates, but the first has %d", r.next(line), len(point), r.Points.Dim)
	}
	for _, x := range point {
		switch {
		case math.Abs(x) <= geometry.MaxCoordinate:
		case math.IsNaN(x) && r.skipMissing:
			r.skipped++
			return nil
		case math.IsNaN(x):
			return errorAt(line, "%s has a missing coordinate (NaN); #missing=skip leaves such points out", r.next(line))
		default:
			return errorAt(line, "%s has the coordinate %g; it must be finite and at most %g in size", r.next(line), x, geometry.MaxCoordinate)
		}
	}
	if r.Geographic && len(point) > 1 && (math.Abs(point[0]) > 360 || math.Abs(point[1]) > 90) {
		return errorAt(line, "(%g, %g) is not a longitude and a latitude; #frame=planar takes the numbers as they are", point[0], point[1])
	}
	if n := len(r.Points.Coords); n >= MaxCoordinates || n >= MaxPoints*len(point) {
		return errorAt(line, "more than the limit of %d points or %d coordinates", MaxPoints, MaxCoordinates)
	}
	r.Points.Coords = append(r.Points.Coords, point...)
	r.Places.add(line)
	return nil
}

func (r *Reading) next(line int) string {
	if line > 0 {
		return "the point"
	}
	return fmt.Sprintf("point %d", r.Points.Len()+r.skipped)
}

// geographic says that the file gives longitude and latitude, unless the selector overrides it.
func (r *Reading) geographic(is bool) {
	switch r.Selector.Peek("frame") {
	case "planar":
		r.Geographic = false
	case "":
		r.Geographic = is
	default:
		r.Geographic = true
	}
}

// transposed handles a file of a few long rows, which may well be one row for each axis.
func (r *Reading) transposed() error {
	choice, err := r.Selector.Choice("transpose", "yes", "no")
	rows, columns := r.Points.Len(), r.Points.Dim
	if err == nil && choice == "" && rows <= 3 && columns > 10 {
		err = fmt.Errorf("%d rows of %d numbers: add #transpose=yes if each row is an axis, or #transpose=no if it is a point", rows, columns)
	}
	if err != nil || choice != "yes" {
		return err
	}
	turned := geometry.Points{Dim: rows, Coords: make([]float64, len(r.Points.Coords))}
	for at, x := range r.Points.Coords {
		turned.Coords[at%columns*rows+at/columns] = x
	}
	r.Points, r.Places, r.Columns = turned, Places{}, nil
	return nil
}
