package tables

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// NPY is a NumPy array.
var NPY = reading.Format{Name: "npy", Binary: true, Extensions: []string{".npy"}, Matches: reading.Begins("\x93NUMPY"), Read: readNPY}

func readNPY(r *reading.Reading) error {
	a, err := readArrayHeader(r.Source)
	if err != nil {
		return err
	}
	// OpenCV wraps each point in an axis of its own, and others the whole array.
	shape := slices.Clone(a.shape)
	for _, at := range [...]int{1, 0, 2, 0} {
		if len(shape) > 2 && shape[at] == 1 {
			shape = slices.Delete(shape, at, at+1)
		}
	}
	if len(shape) == 2 && shape[1] == 1 && len(a.fields) > 1 {
		shape = shape[:1]
	}
	switch {
	case slices.Contains(shape, 0):
		return errors.New("it has no points")
	case len(shape) == 1 && a.names != nil:
		return a.readRecords(r, shape[0])
	case len(shape) == 1:
		return a.readMatrix(r, shape[0], 1)
	case len(shape) == 2 && a.names == nil:
		return a.readMatrix(r, shape[0], shape[1])
	case len(shape) == 3 && a.names == nil && !a.fortran && shape[2] <= 3:
		return a.readCurves(r, shape[0], shape[1], shape[2])
	}
	return fmt.Errorf("its shape is %v; it must be (points, dimensions), or (curves, points, 2 or 3)", a.shape)
}

func (a *array) readRecords(r *reading.Reading, count int) error {
	columns := rows.Named(a.names)
	for at, f := range a.fields {
		columns[at].Numeric = f.IsNumber()
	}
	t, err := rows.Begin(r, columns, rows.Extent{})
	if err != nil {
		return err
	}
	record := &rows.Record{Fields: a.fields, Data: make([]byte, a.size)}
	return t.AddRecords(rows.Buffered(a.body()), count, record.Data, record)
}

func (a *array) readMatrix(r *reading.Reading, count, width int) error {
	s, byColumn := a.fields[0].Scalar, a.fortran
	if r.Size >= 0 && int64(count) > r.Size/int64(width)/int64(s.Size) {
		return r.Expect(count, width, min(width, 1<<30)*s.Size)
	}
	// The transpose of an array of points keeps their order in memory, and is saved as Fortran's.
	extent := rows.Extent{Rows: count, ByAxis: a.fortran && count > 1 && count <= 3 && width > 4}
	if r.Selector.Peek("columns") == "" && width > 3 {
		turned, err := rows.Turn(r, extent, width)
		if err != nil {
			return err
		}
		if extent = (rows.Extent{}); turned {
			count, width, byColumn = width, count, !byColumn
		}
	}
	if width*s.Size > rows.MaxRecord/8 {
		return reading.TooManyDimensions(width)
	}
	t, err := rows.Begin(r, rows.Named(make([]string, width)), extent)
	if err != nil {
		return err
	}
	if byColumn && width > 1 && count > 1 {
		whole, err := a.from.Whole()
		if err = cmp.Or(err, r.Expect(count, len(t.Axes), width*s.Size)); err != nil {
			return err
		}
		length := int64(count) * int64(s.Size)
		return t.AddColumns(count, slices.Repeat([]rows.Scalar{s}, width), func(column int) io.Reader {
			return io.NewSectionReader(whole, a.offset+int64(column)*length, length)
		})
	}
	record := a.row(width)
	return t.AddRecords(rows.Buffered(a.body()), count, record.Data, record)
}

func (a *array) row(width int) *rows.Record {
	record := &rows.Record{Data: make([]byte, width*a.size)}
	for d := range width {
		record.Fields = append(record.Fields, rows.Field{Scalar: a.fields[0].Scalar, Offset: d * a.size})
	}
	return record
}

// readCurves reads a stack of curves that have the same number of points.
func (a *array) readCurves(r *reading.Reading, curves, count, dim int) error {
	shapes, record, point, body := r.Shapes(), a.row(dim), make([]float64, dim), rows.Buffered(a.body())
	for c := range curves {
		shapes.Begin(true)
		for i := range count {
			if _, err := io.ReadFull(body, record.Data); err != nil {
				return rows.CutShort(c*count+i, curves*count)
			}
			for d := range point {
				point[d], _ = record.Number(d)
			}
			shapes.Add(0, point...)
		}
		shapes.End()
	}
	return nil
}
