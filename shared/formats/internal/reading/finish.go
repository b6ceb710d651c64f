package reading

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Finish checks what was read, and returns the points. Only then is it known what they are: a file may
// name its reference system last.
func (r *Reading) Finish() (p geometry.Points, err error) {
	p.Dim = r.points.dim
	if r.shapes != nil {
		p.Dim, err = r.shapes.finish()
	}
	flip, errFlip := r.Selector.Choice("flip", "x", "y", "z")
	if err = cmp.Or(err, errFlip); err != nil {
		return p, err
	}
	if r.Len() == 0 && r.skipped > 0 {
		return p, errors.New("it has no points but ones with missing coordinates")
	} else if r.Len() == 0 {
		return p, errors.New("it has no points")
	}
	if p.Coords = r.points.join(p.Dim, r.Transposed); r.Transposed {
		p.Dim, r.Columns, r.points = r.Len(), nil, store{}
	}
	if err := cmp.Or(r.fromHours(p), flipped(p, flip), r.check(p)); err != nil {
		return p, err
	}
	if r.Unlocated && !r.Geographic && r.Frame == "" && p.Dim > 1 {
		if lo, hi := p.Bounds(); max(-lo[0], hi[0]) <= 180 && max(-lo[1], hi[1]) <= 90 {
			r.Note("it names no reference system, so the coordinates are taken as planar; #frame=geographic takes them as longitude and latitude")
		}
	}
	if r.skipMissing {
		p = r.without(p, r.Unfixed(p))
	}
	if r.skipped > 0 {
		r.Note("left out %s with missing coordinates; rows are counted without them", Count(r.skipped, "point"))
	}
	return p, nil
}

func (r *Reading) check(p geometry.Points) error {
	switch key := r.Selector.unused(); {
	case key != "":
		return fmt.Errorf("the selector %s does not apply to a file of the format %s", key, r.Format)
	case p.Len() > MaxPoints: // which only transposing can bring about
		return fmt.Errorf("it has more than the limit of %d points", MaxPoints)
	case p.Dim > MaxDimension:
		return TooManyDimensions(p.Dim)
	case r.Geographic && p.Dim != 2:
		return fmt.Errorf("geographic input is a longitude and a latitude, but this has %d coordinates; choose two with #columns=", p.Dim)
	}
	for at, x := range p.Coords {
		if math.Abs(x) <= geometry.MaxCoordinate && (!r.Geographic || math.Abs(x) <= [2]float64{360, 90}[at%2]) {
			continue
		}
		switch row, line := at/p.Dim, r.points.line(at/p.Dim); {
		case math.IsNaN(x):
			return scan.ErrorAt(line, "%s has a missing coordinate (NaN); #missing=skip leaves such points out", pointAt(line, row))
		case math.Abs(x) > geometry.MaxCoordinate:
			return scan.ErrorAt(line, "%s has the coordinate %g; it must be finite and at most %g in size", pointAt(line, row), x, geometry.MaxCoordinate)
		default:
			angles := map[bool]string{false: "a longitude and a latitude", true: "a right ascension and a declination in degrees"}[r.Celestial]
			return scan.ErrorAt(line, "(%g, %g) is not %s; #frame=planar takes the numbers as they are", p.At(row)[0], p.At(row)[1], angles)
		}
	}
	return nil
}

func flipped(p geometry.Points, axis string) error {
	if axis == "" {
		return nil
	}
	d := strings.Index("xyz", axis)
	if d >= p.Dim {
		return fmt.Errorf("it has no axis %s to flip", axis)
	}
	for at := d; at < len(p.Coords); at += p.Dim {
		p.Coords[at] = 0 - p.Coords[at] // which keeps 0 from becoming -0
	}
	return nil
}

// fromHours turns a right ascension into degrees if the selector says so, and else warns of one that
// looks like hours: a strip of the sky is rarely twice as tall as it is wide, and next to 0.
func (r *Reading) fromHours(p geometry.Points) error {
	if !r.Celestial || p.Dim != 2 {
		return nil
	}
	unit, err := r.Selector.Choice("ra", "degrees", "hours")
	for at := 0; unit == "hours" && at < len(p.Coords); at += 2 {
		p.Coords[at] *= 15
	}
	if lo, hi := p.Bounds(); unit == "" && lo[0] >= 0 && hi[0] <= 24 && hi[1]-lo[1] > 2*(hi[0]-lo[0]) {
		r.Note("took the right ascension as degrees, though it stays below 24; #ra=hours takes it as hours")
	}
	return err
}

// Unfixed returns the rows at longitude 0 and latitude 0, which a receiver without a fix reports. They are
// a place like any other if another point is within a degree of it, or on the equator or the meridian as in a grid.
func (r *Reading) Unfixed(p geometry.Points) (rows []int) {
	if !r.Geographic || r.Celestial {
		return nil
	}
	for i := range p.Len() {
		switch lon, lat := p.Coords[2*i], p.Coords[2*i+1]; {
		case lon == 0 && lat == 0:
			rows = append(rows, i)
		case lon == 0 || lat == 0 || max(math.Abs(lon), math.Abs(lat)) <= 1:
			return nil
		}
	}
	if len(rows) == p.Len() {
		return nil
	}
	return rows
}

// without drops some rows, which are in order, in place.
func (r *Reading) without(p geometry.Points, rows []int) geometry.Points {
	if len(rows) == 0 {
		return p
	}
	kept := rows[0]
	for i := kept; i < p.Len(); i++ {
		if dropped := i - kept; dropped < len(rows) && rows[dropped] == i {
			continue
		}
		if copy(p.At(kept), p.At(i)); !r.Transposed {
			r.points.setLine(kept, r.points.line(i))
		}
		if i < len(r.pieces.owners) {
			r.pieces.owners[kept] = r.pieces.owners[i]
		}
		kept++
	}
	r.pieces.owners = r.pieces.owners[:min(kept, len(r.pieces.owners))]
	p.Coords, r.points.count, r.skipped = p.Coords[:kept*p.Dim], min(r.Len(), kept), r.skipped+len(rows)
	return p
}

// Line returns the line of a row, counted from 1. It is 0 unless the row has a line to itself.
func (r *Reading) Line(row int) int {
	if line := r.points.line(row); line != r.points.line(row-1) && line != r.points.line(row+1) {
		return line
	}
	return 0
}
