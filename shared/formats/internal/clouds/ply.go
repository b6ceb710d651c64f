package clouds

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// PLY is Stanford's polygon format.
var PLY = reading.Format{Name: "ply", Binary: true, Either: true, Extensions: []string{".ply"}, Read: readPLY, Matches: func(s reading.Start) bool {
	first, _, _ := strings.Cut(text.Decode([]byte(s.Head[:min(len(s.Head), 32)])), "\n")
	return strings.TrimSpace(first) == "ply"
}}

// plyTypes has the types of the specification, and those that writers take from C and NumPy.
var plyTypes = map[string]string{
	"char": "i1", "uchar": "u1", "short": "i2", "ushort": "u2", "int": "i4", "uint": "u4", "float": "f4", "double": "f8",
	"int8": "i1", "uint8": "u1", "int16": "i2", "uint16": "u2", "int32": "i4", "uint32": "u4", "float32": "f4", "float64": "f8",
	"int64": "i8", "uint64": "u8", "longlong": "i8", "ulonglong": "u8", "float16": "f2", "half": "f2", "bool": "u1", "boolean": "u1", "byte": "u1",
}

type plyProperty struct {
	value, length rows.Scalar // the latter of a list
	isList        bool
	unknown       string // a type whose size is not known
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
		return false, h.property(words[1:])
	}
	return words[0] == "end_header", nil
}

func (h *plyHeader) property(words []string) error {
	p := plyProperty{isList: len(words) > 3 && words[0] == "list"}
	if len(words) < 2 || len(h.elements) == 0 {
		return errors.New("expected, after an element: property TYPE NAME")
	}
	scalar := func() rows.Scalar {
		name := strings.TrimSuffix(strings.ToLower(words[0]), "_t")
		if words = words[1:]; name == "unsigned" && len(words) > 1 {
			name, words = "u"+words[0], words[1:]
		}
		if plyTypes[name] == "" {
			p.unknown = name
			return rows.Scalar{}
		}
		return rows.Scalar{Kind: plyTypes[name][0], Size: int(plyTypes[name][1] - '0'), BigEndian: h.encoding == "binary_big_endian"}
	}
	if p.isList {
		words = words[1:]
		p.length = scalar()
	}
	p.value = scalar()
	e := h.elements[len(h.elements)-1]
	e.names, e.properties = append(e.names, strings.Join(words, " ")), append(e.properties, p)
	return nil
}

// readPLY takes the element vertex, and passes over the elements before it.
func readPLY(r *reading.Reading) error {
	var h plyHeader
	body, err := readHeader(r, h.line)
	if err != nil {
		return err
	}
	at := slices.IndexFunc(h.elements, func(e *plyElement) bool { return e.name == "vertex" })
	if at < 0 {
		return errors.New("it has no element vertex")
	}
	vertex := h.elements[at]
	t, err := rows.BeginCloud(r, vertex.names)
	if err == nil {
		err = r.Expect(vertex.count, len(t.Axes), len(vertex.properties))
	}
	tables := map[*plyElement]*rows.Table{vertex: t}
	switch {
	case err != nil:
	case h.encoding == "ascii":
		lines := body.lines(r)
		for i := 0; i <= at && err == nil; i++ {
			err = addTextRows(lines, tables[h.elements[i]], h.elements[i].count, h.elements[i].cells())
		}
	case h.encoding == "binary_little_endian" || h.encoding == "binary_big_endian":
		if !slices.ContainsFunc(h.elements, func(e *plyElement) bool { return e != vertex && e.count > 0 }) {
			vertex.sizeUnknown(r.Size - body.offset)
		}
		for i := 0; i <= at && err == nil; i++ {
			err = h.elements[i].readBinary(body, tables[h.elements[i]])
		}
	default:
		err = fmt.Errorf("unknown PLY format %.40q", h.encoding)
	}
	return err
}

// sizeUnknown works out the size of the only property whose type is not known, from that of the whole element.
func (e *plyElement) sizeUnknown(bytes int64) {
	var open []*plyProperty
	rest := bytes / int64(max(1, e.count))
	for k, p := range e.properties {
		if rest -= int64(p.value.Size); p.unknown != "" || p.isList {
			open = append(open, &e.properties[k])
		}
	}
	if len(open) == 1 && !open[0].isList && rest > 0 && rest <= 64 && bytes%int64(max(1, e.count)) == 0 {
		*open[0] = plyProperty{value: rows.Scalar{Kind: 'V', Size: int(rest)}}
	}
}

// cells returns the function that finds the properties among the words of a row.
func (e *plyElement) cells() func([]string) ([]string, error) {
	cells := make([]string, len(e.properties))
	return func(words []string) ([]string, error) {
		next := 0
		for k, p := range e.properties {
			if next++; next > len(words) {
				continue
			}
			if cells[k] = words[next-1]; p.isList {
				length, _ := strconv.Atoi(cells[k]) // a bad one makes the row too long
				next += max(0, min(length, len(words)))
			}
		}
		if next != len(words) {
			return nil, fmt.Errorf("the %.40s has %d values, but the header gives it %d", e.name, len(words), next)
		}
		return cells, nil
	}
}

// readBinary adds the element to a table, if there is one. Of a list, the record has the length.
func (e *plyElement) readBinary(body body, t *rows.Table) error {
	record, size := &rows.Record{}, 0
	for k, p := range e.properties {
		if p.unknown != "" {
			return fmt.Errorf("the property %.40s has the type %.40q, whose size is not known, so nothing after it can be found", e.names[k], p.unknown)
		}
		s := map[bool]rows.Scalar{false: p.value, true: p.length}[p.isList]
		record.Fields, size = append(record.Fields, rows.Field{Scalar: s, Offset: size}), size+s.Size
	}
	record.Data = make([]byte, size)
	for i := 0; i < e.count && size > 0; i++ {
		if !e.readRecord(body, record) {
			return fmt.Errorf("the file ends in %.40s %d of the %d that its header announces", e.name, i, e.count)
		}
		if t == nil {
			continue
		}
		if err := t.Add(0, record); err != nil {
			return err
		}
	}
	return nil
}

func (e *plyElement) readRecord(body body, record *rows.Record) (whole bool) {
	from := 0
	for k, p := range e.properties {
		if !p.isList && k < len(e.properties)-1 {
			continue
		}
		to := record.Fields[k].Offset + record.Fields[k].Size
		if _, err := io.ReadFull(body.Reader, record.Data[from:to]); err != nil {
			return false
		}
		if from = to; !p.isList {
			continue
		}
		length, _ := record.Number(k)
		if _, err := body.Discard(int(min(length, 1<<40)) * p.value.Size); err != nil || !(length >= 0) {
			return false
		}
	}
	return true
}
