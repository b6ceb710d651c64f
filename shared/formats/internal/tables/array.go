package tables

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
)

// array is the header of a NumPy file, as numpy.lib.format describes it.
type array struct {
	from    *source.Source
	offset  int64 // of the data
	shape   []int
	fortran bool
	size    int          // of an item
	fields  []rows.Field // of an item
	names   []string     // nil unless an item has several
}

const maxArrayHeader = 1 << 20

var errArrayHeader = errors.New("its NumPy header is damaged")

// readArrayHeader looks at the header, which is a literal of Python, and leaves the source unread.
func readArrayHeader(s *source.Source) (*array, error) {
	start := []byte(s.Head(12))
	if len(start) < 12 || string(start[:6]) != "\x93NUMPY" {
		return nil, errArrayHeader
	}
	from, length := 10, int(binary.LittleEndian.Uint16(start[8:]))
	if start[6] > 1 {
		from, length = 12, int(min(binary.LittleEndian.Uint32(start[8:]), maxArrayHeader+1))
	}
	head := s.Head(from + length)
	if len(head) < from+length || length > maxArrayHeader {
		return nil, errArrayHeader
	}
	a, err := &array{from: s, offset: int64(len(head))}, error(nil)
	j := scan.String(strings.NewReplacer("(", "[", ")", "]").Replace(head[from:]), 0).JSON()
	for more := j.Open('{'); more && err == nil; more = j.Next('{') {
		switch j.Key() {
		case "descr":
			err = a.describe(j, "")
		case "fortran_order":
			a.fortran = j.Text() == "True"
		case "shape":
			a.shape = readShape(j)
		default:
			j.Skip()
		}
	}
	switch {
	case err != nil:
		return nil, err
	case j.Err() != nil || len(a.fields) == 0 || a.size == 0:
		return nil, errArrayHeader
	case len(a.fields) == 1 && a.names[0] == "":
		a.names = nil
	}
	return a, nil
}

// body returns the stream of the items.
func (a *array) body() io.Reader {
	_, _ = io.CopyN(io.Discard, a.from, a.offset) // the header is there
	return a.from
}

func readShape(j *scan.JSON) (shape []int) {
	for more := j.Open('['); more; more = j.Next('[') {
		n, err := strconv.ParseUint(strings.TrimSuffix(j.Text(), "L"), 10, 40)
		if shape = append(shape, int(n)); err != nil {
			j.Fail(errArrayHeader)
		}
	}
	return shape
}

// describe adds the fields of a type: a code like <f8, or a list of a name, a type and perhaps a shape for each.
func (a *array) describe(j *scan.JSON, name string) (err error) {
	if j.Kind() != '[' {
		return a.addScalar(j.Text(), name)
	}
	for more := j.Open('['); more && err == nil; more = j.Next('[') {
		j.Open('[')
		own, first, start := strings.TrimPrefix(name+"."+j.Text(), "."), len(a.fields), a.size
		if j.Next('[') {
			err = a.describe(j, own)
		}
		if err == nil && j.Next('[') {
			err = a.repeat(first, start, readShape(j))
			j.Next('[')
		}
	}
	return err
}

// repeat makes the fields from the first on into an array of them.
func (a *array) repeat(first, start int, shape []int) error {
	fields, names, size, count := a.fields[first:], a.names[first:], a.size-start, 1
	for _, n := range shape {
		if count *= min(n, maxFields+1); count*len(fields)+first > maxFields || start+count*size > rows.MaxRecord {
			return errTooWide
		}
	}
	a.fields, a.names, a.size = a.fields[:first:first], a.names[:first:first], start+count*size
	for i := range count {
		for k, f := range fields {
			a.fields, a.names = append(a.fields, rows.Field{Scalar: f.Scalar, Offset: f.Offset + i*size}), append(a.names, fmt.Sprint(names[k], ".", i))
		}
	}
	return nil
}

var errTooWide = fmt.Errorf("its records have more than the limit of %d fields or %d MiB", maxFields, rows.MaxRecord>>20)

func (a *array) addScalar(code, name string) error {
	bare := strings.TrimLeft(code, "<>|=")
	digits, _, _ := strings.Cut(bare[min(1, len(bare)):], "[") // a time has its unit after them
	size, err := strconv.ParseUint(digits, 10, 20)
	s := rows.Scalar{Kind: (bare + "?")[0], Size: int(size), BigEndian: strings.HasPrefix(code, ">")}
	add := func(name string) {
		a.fields, a.names, a.size = append(a.fields, rows.Field{Scalar: s, Offset: a.size}), append(a.names, name), a.size+s.Size
	}
	switch {
	case err == nil && s.Kind == 'c' && s.Size <= 16: // a complex number is a point of the plane
		s.Kind, s.Size = 'f', s.Size/2
		add(strings.TrimPrefix(name+".x", "."))
		add(strings.TrimPrefix(name+".y", "."))
	case err != nil || a.size == 0 && name == "" && !s.IsNumber():
		return fmt.Errorf("its type is %.40q; save it as integers or floats, with array.astype(float)", code)
	case s.Kind == 'U':
		s.Size *= 4
		add(name)
	default:
		add(name)
	}
	if len(a.fields) > maxFields || a.size > rows.MaxRecord {
		return errTooWide
	}
	return nil
}
