package reader

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

var plyTypes = map[string]scalar{
	"char": {'i', 1}, "uchar": {'u', 1}, "short": {'i', 2}, "ushort": {'u', 2}, "int": {'i', 4}, "uint": {'u', 4},
	"int8": {'i', 1}, "uint8": {'u', 1}, "int16": {'i', 2}, "uint16": {'u', 2}, "int32": {'i', 4}, "uint32": {'u', 4},
	"float": {'f', 4}, "double": {'f', 8}, "float32": {'f', 4}, "float64": {'f', 8},
}

type plyProperty struct {
	value  scalar
	length scalar // of a list; its size is 0 for a single value
}

type plyElement struct {
	name       string
	count      int
	names      []string
	properties []plyProperty
}

type plyHeader struct {
	encoding string
	elements []*plyElement
}

func (h *plyHeader) line(words []string) (last bool, err error) {
	switch {
	case words[0] == "format" && len(words) > 1:
		h.encoding = words[1]
	case words[0] == "element":
		count, err := strconv.Atoi(words[len(words)-1])
		if len(words) != 3 || err != nil || count < 0 {
			return false, errors.New("expected: element NAME COUNT")
		}
		h.elements = append(h.elements, &plyElement{name: words[1], count: count})
	case words[0] == "property":
		var p plyProperty
		if len(words) == 5 && words[1] == "list" && plyTypes[words[2]].valid() {
			p = plyProperty{plyTypes[words[3]], plyTypes[words[2]]}
		} else if len(words) == 3 {
			p.value = plyTypes[words[1]]
		}
		if !p.value.valid() || len(h.elements) == 0 {
			return false, errors.New("expected, after an element: property TYPE NAME")
		}
		e := h.elements[len(h.elements)-1]
		e.names, e.properties = append(e.names, words[len(words)-1]), append(e.properties, p)
	}
	return words[0] == "end_header", nil
}

// readPLY takes the element vertex, and passes over the elements before it.
func readPLY(r *Reading) error {
	var h plyHeader
	body, line, err := readHeader(r.Data, h.line)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(h.elements, func(e *plyElement) bool { return e.name == "vertex" })
	if at < 0 {
		return errors.New("it has no element vertex")
	}
	vertex := h.elements[at]
	axes, err := r.chooseAxes(vertex.names)
	if err == nil {
		err = fits(vertex.count, len(vertex.properties), len(body))
	}
	if err == nil {
		err = r.expect(vertex.count, len(axes))
	}
	if err != nil {
		return err
	}
	order, isBinary := map[string]binary.ByteOrder{"binary_little_endian": binary.LittleEndian, "binary_big_endian": binary.BigEndian}[h.encoding]
	if !isBinary && h.encoding != "ascii" {
		return fmt.Errorf("unknown PLY format %.40q", h.encoding)
	}
	text := lines{number: line}
	if !isBinary {
		text.rest = string(body)
	}
	for _, e := range h.elements[:at+1] {
		take := map[*plyElement][]int{vertex: axes}[e]
		if isBinary {
			body, err = e.readBinary(r, body, order, take)
		} else {
			err = r.addTextRows(&text, e.count, e.positions(take))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// positions returns the function that finds the given properties among the words of a row.
func (e *plyElement) positions(take []int) func([]string) ([]int, error) {
	starts, at := make([]int, len(e.properties)), slices.Clone(take)
	return func(words []string) ([]int, error) {
		next := 0
		for k, p := range e.properties {
			if starts[k], next = next, next+1; p.length.size > 0 && next <= len(words) {
				length, _ := strconv.Atoi(words[next-1]) // a bad one makes the row too long
				next += max(0, min(length, len(words)))
			}
		}
		if next != len(words) {
			return nil, fmt.Errorf("the %.40s has %d values, but the header gives it %d", e.name, len(words), next)
		}
		for d, k := range take {
			at[d] = starts[k]
		}
		return at, nil
	}
}

func (e *plyElement) readBinary(r *Reading, body []byte, order binary.ByteOrder, take []int) ([]byte, error) {
	values, point := make([]float64, len(e.properties)), make([]float64, len(take))
	for i := 0; i < e.count && len(e.properties) > 0; i++ {
		for k, p := range e.properties {
			length := 1.0
			if p.length.size > 0 && len(body) >= p.length.size {
				length, body = p.length.read(body, order), body[p.length.size:]
			}
			if !(length >= 0 && length*float64(p.value.size) <= float64(len(body))) {
				return nil, fmt.Errorf("the file ends in %.40s %d of the %d that its header announces", e.name, i, e.count)
			}
			if length >= 1 {
				values[k], body = p.value.read(body, order), body[int(length)*p.value.size:]
			}
		}
		for d, k := range take {
			point[d] = values[k]
		}
		if take != nil {
			if err := r.add(0, point...); err != nil {
				return nil, err
			}
		}
	}
	return body, nil
}
