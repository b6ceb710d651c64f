package reader

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// pcdLayout is where each field of a point begins: in words of a text row, and in bytes.
type pcdLayout struct {
	count        int
	scalars      []scalar
	words, bytes []int // one more than the fields: the last is the size of a point
}

func readPCD(r *Reading) error {
	header := map[string][]string{}
	body, line, err := readHeader(r.Data, func(words []string) (bool, error) {
		header[words[0]] = words[1:]
		return words[0] == "DATA", nil
	})
	if err != nil {
		return err
	}
	l, err := newPCDLayout(header)
	if err != nil {
		return err
	}
	axes, err := r.chooseAxes(header["FIELDS"])
	if err != nil {
		return err
	}
	switch encoding := strings.Join(header["DATA"], " "); encoding {
	case "ascii":
		return l.readText(r, &lines{string(body), line}, axes)
	case "binary", "binary_compressed":
		return l.readBinary(r, body, axes, encoding != "binary")
	default:
		return errorAt(line, "unknown DATA %.40q", encoding)
	}
}

func newPCDLayout(header map[string][]string) (*pcdLayout, error) {
	n := len(header["FIELDS"])
	if header["COUNT"] == nil {
		header["COUNT"] = slices.Repeat([]string{"1"}, n)
	}
	if len(header["SIZE"]) != n || len(header["TYPE"]) != n || len(header["COUNT"]) != n {
		return nil, errors.New("its header needs one SIZE, TYPE and COUNT for each of its FIELDS")
	}
	number := func(words ...string) int {
		x, err := strconv.ParseInt(strings.Join(words, " "), 10, 32)
		return map[bool]int{true: int(x), false: -1}[err == nil]
	}
	l := &pcdLayout{count: number(header["POINTS"]...), words: []int{0}, bytes: []int{0}}
	if width, height := number(header["WIDTH"]...), number(header["HEIGHT"]...); header["POINTS"] == nil && min(width, height) >= 0 {
		l.count = width * height
	}
	if l.count < 0 {
		return nil, fmt.Errorf("its header needs POINTS, a whole number of at most %d", MaxPoints)
	}
	for k, name := range header["FIELDS"] {
		s, count := scalar{header["TYPE"][k][0] | 0x20, number(header["SIZE"][k])}, number(header["COUNT"][k])
		if !s.valid() || count < 1 {
			return nil, fmt.Errorf("the field %.40s has an impossible SIZE, TYPE or COUNT", name)
		}
		l.scalars, l.words, l.bytes = append(l.scalars, s), append(l.words, l.words[k]+count), append(l.bytes, l.bytes[k]+count*s.size)
	}
	return l, nil
}

func (l *pcdLayout) readText(r *Reading, text *lines, axes []int) error {
	width, at := l.words[len(l.scalars)], make([]int, len(axes))
	for d, k := range axes {
		at[d] = l.words[k]
	}
	err := fits(l.count, width, len(text.rest))
	if err == nil {
		err = r.expect(l.count, len(axes))
	}
	if err == nil {
		err = r.addTextRows(text, l.count, func(words []string) ([]int, error) {
			if len(words) != width {
				return nil, fmt.Errorf("the row has %d values, but the header gives it %d", len(words), width)
			}
			return at, nil
		})
	}
	if err == nil && strings.Trim(text.rest, " \t\r\n\x00\x1a") != "" {
		return errorAt(text.number+1, "more rows follow the %d points that the header announces", l.count)
	}
	return err
}

// readBinary reads points that lie one after the other, or if compressed one field after the other.
func (l *pcdLayout) readBinary(r *Reading, body []byte, axes []int, compressed bool) (err error) {
	size := l.bytes[len(l.scalars)]
	if compressed {
		if err = fits(l.count, size, maxLZFRatio*len(body)); err == nil {
			err = r.expect(l.count, len(axes))
		}
		if err == nil {
			body, err = unpackLZF(body, l.count*size)
		}
	}
	if err == nil {
		err = fits(l.count, size, len(body))
	}
	if err != nil {
		return err
	}
	fields := make([]field, len(axes))
	for d, k := range axes {
		if fields[d] = (field{l.scalars[k], l.bytes[k], size}); compressed {
			fields[d].offset, fields[d].stride = l.bytes[k]*l.count, l.bytes[k+1]-l.bytes[k]
		}
	}
	return r.addBlock(body, binary.LittleEndian, l.count, fields)
}

// maxLZFRatio is the most that LZF expands: three bytes stand for 264.
const maxLZFRatio = 88

// unpackLZF expands a block that starts with its packed and its unpacked size. A control byte below
// 32 starts a run of literals; any other is a length and the high bits of a distance back.
func unpackLZF(block []byte, size int) ([]byte, error) {
	damaged := errors.New("its compressed data is cut short or damaged")
	if len(block) < 8 || int(binary.LittleEndian.Uint32(block)) > len(block)-8 || int(binary.LittleEndian.Uint32(block[4:])) != size {
		return nil, damaged
	}
	in := block[8:][:binary.LittleEndian.Uint32(block)]
	out := make([]byte, 0, min(size, 4*len(in)))
	for len(in) >= 2 && len(out) < size {
		control := int(in[0])
		if in = in[1:]; control < 32 {
			run := min(control+1, len(in))
			out, in = append(out, in[:run]...), in[run:]
			continue
		}
		length := control >> 5
		if length == 7 && len(in) >= 2 {
			length, in = length+int(in[0]), in[1:]
		}
		from := len(out) - (control&31)<<8 - int(in[0]) - 1
		if in = in[1:]; from < 0 {
			return nil, damaged
		}
		for i := range length + 2 {
			out = append(out, out[from+i])
		}
	}
	if len(out) != size {
		return nil, damaged
	}
	return out, nil
}
