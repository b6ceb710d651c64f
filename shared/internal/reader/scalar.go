package reader

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"strings"
)

// scalar is a binary number.
type scalar struct {
	kind byte // 'f', 'i' or 'u'
	size int
}

func (s scalar) valid() bool {
	whole := (s.kind == 'i' || s.kind == 'u') && (s.size == 1 || s.size == 2)
	return whole || strings.IndexByte("fiu", s.kind) >= 0 && (s.size == 4 || s.size == 8)
}

func (s scalar) read(data []byte, order binary.ByteOrder) float64 {
	var bits uint64
	switch s.size {
	case 1:
		bits = uint64(data[0])
	case 2:
		bits = uint64(order.Uint16(data))
	case 4:
		bits = uint64(order.Uint32(data))
	default:
		bits = order.Uint64(data)
	}
	switch unused := 64 - 8*s.size; {
	case s.kind == 'u':
		return float64(bits)
	case s.kind == 'i':
		return float64(int64(bits<<unused) >> unused)
	case s.size == 4:
		return float64(math.Float32frombits(uint32(bits)))
	}
	return math.Float64frombits(bits)
}

// field says where one coordinate of every point is in a block of bytes.
type field struct {
	scalar
	offset, stride int
}

// addBlock adds the points of a block that is known to be long enough.
func (r *Reading) addBlock(data []byte, order binary.ByteOrder, count int, fields []field) error {
	err := r.expect(count, len(fields))
	point := make([]float64, len(fields))
	for i := 0; i < count && err == nil; i++ {
		for d, f := range fields {
			point[d] = f.read(data[f.offset+i*f.stride:], order)
		}
		err = r.add(0, point...)
	}
	return err
}

// fits checks a header's count against the bytes that are left, before anything is allocated for it.
func fits(count, bytesEach, left int) error {
	if count > left/max(1, bytesEach) {
		return fmt.Errorf("the header announces %d points, but the file has room for only %d: it is cut short or damaged", count, left/max(1, bytesEach))
	}
	return nil
}

const maxHeaderLines = 10_000

// readHeader calls each for the words of every line of a text header, until that reports the last.
// It returns the rest of the file and the lines read.
func readHeader(data []byte, each func(words []string) (last bool, err error)) ([]byte, int, error) {
	data = bytes.TrimPrefix(data, []byte("\uFEFF"))
	for number := 1; number <= maxHeaderLines && len(data) > 0; number++ {
		var line []byte
		line, data, _ = bytes.Cut(data, []byte("\n"))
		words := strings.Fields(string(line[:min(len(line), 1<<16)]))
		if len(words) == 0 {
			continue
		}
		if last, err := each(words); err != nil {
			return nil, 0, errorAt(number, "%w", err)
		} else if last {
			return data, number, nil
		}
	}
	return nil, 0, errors.New("its header does not end")
}

// addTextRows adds count rows of a text body. Blank lines do not count.
func (r *Reading) addTextRows(l *lines, count int, positions func(words []string) ([]int, error)) error {
	var words []string
	var point []float64
	for read := 0; read < count; {
		line, found := l.next()
		if !found {
			return errorAt(l.number, "the file ends after %d of the %d points that its header announces", read, count)
		}
		if words = splitBlanks(words, line); len(words) == 0 {
			continue
		}
		at, err := positions(words)
		if err != nil {
			return errorAt(l.number, "%w", err)
		}
		point, read = append(point[:0], make([]float64, len(at))...), read+1
		for d := 0; d < len(at) && err == nil; d++ {
			err = parseNumbers(point[d:], l.number, words[at[d]])
		}
		if err == nil && at != nil {
			err = r.add(l.number, point...)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// chooseAxes is chooseColumns for the properties of a cloud, where others than x, y and z are no news.
func (r *Reading) chooseAxes(names []string) ([]int, error) {
	columns := namedOnly(names)
	if r.Selector.Peek("columns") == "" {
		chosen, err := knownColumns(columns)
		if chosen == nil && err == nil {
			err = fmt.Errorf("it has no x and y among %s; choose with #columns=", listed(names))
		}
		return chosen[:min(3, len(chosen))], err
	}
	return r.chooseColumns(columns)
}
