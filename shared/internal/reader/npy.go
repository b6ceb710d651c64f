package reader

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
	"github.com/sourcegraph/conc/panics"
)

// readNPY reads an array of numbers with one row for each point.
func readNPY(r *Reading) error {
	header, body, err := npyHeader(r.Data)
	if err != nil {
		return err
	}
	kind, shape := strings.Trim(header.Descr.Type, "'"), header.Descr.Shape
	if len(kind) != 3 || !(scalar{kind[1], int(kind[2] - '0')}).valid() {
		return fmt.Errorf("its type is %.40q; save it as integers, float32 or float64", kind)
	}
	if len(shape) == 1 {
		shape = append(shape, 1)
	}
	if len(shape) != 2 || slices.Min(shape) < 1 || shape[1] > MaxPoints {
		return fmt.Errorf("its shape is %v; it must be (points, dimensions)", header.Descr.Shape)
	}
	s, rows, width := scalar{kind[1], int(kind[2] - '0')}, shape[0], shape[1]
	if err := fits(rows, width*s.size, len(body)); err != nil {
		return err
	}
	axes, err := r.chooseColumns(slices.Repeat([]column{{numeric: true}}, width))
	if err != nil {
		return err
	}
	fields := make([]field, len(axes))
	for d, k := range axes {
		if fields[d] = (field{s, k * s.size, width * s.size}); header.Descr.Fortran {
			fields[d].offset, fields[d].stride = k*rows*s.size, s.size
		}
	}
	order := map[bool]binary.ByteOrder{true: binary.BigEndian, false: binary.LittleEndian}[kind[0] == '>']
	if err := r.addBlock(body, order, rows, fields); err != nil {
		return err
	}
	return r.transposed()
}

// npyHeader shields the library, which allocates whatever length a header claims and indexes past
// the end of a malformed one.
func npyHeader(data []byte) (header npy.Header, body []byte, err error) {
	damaged := errors.New("its NumPy header is damaged, or describes records and not plain numbers")
	if len(data) < 12 || data[6] > 1 && int(binary.LittleEndian.Uint32(data[8:])) > len(data) {
		return header, nil, damaged
	}
	rest := bytes.NewReader(data)
	var file *npy.Reader
	if panics.Try(func() { file, err = npy.NewReader(rest) }) != nil || err != nil {
		return header, nil, damaged
	}
	return file.Header, data[len(data)-rest.Len():], nil
}
