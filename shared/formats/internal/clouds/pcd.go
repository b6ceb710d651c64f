package clouds

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// PCD is the Point Cloud Library's format.
var PCD = reading.Format{Name: "pcd", Binary: true, Either: true, Extensions: []string{".pcd"}, Read: readPCD, Matches: func(s reading.Start) bool {
	head := "\n" + text.Decode([]byte(s.Head[:min(len(s.Head), 4096)]))
	return strings.Contains(head, "\nFIELDS ") && strings.Contains(head, "\nSIZE ")
}}

// pcdLayout is where each field of a point begins: in words of a text row, and in bytes.
type pcdLayout struct {
	count        int
	scalars      []rows.Scalar
	words, bytes []int // one more than the fields: the last is the size of a point
}

func readPCD(r *reading.Reading) error {
	header := map[string][]string{}
	body, err := readHeader(r, func(words []string) (bool, error) {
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
	t, err := rows.BeginCloud(r, header["FIELDS"])
	if err != nil {
		return err
	}
	switch encoding := strings.Join(header["DATA"], " "); encoding {
	case "ascii":
		return l.readText(r, body.lines(r), t)
	case "binary":
		record := &rows.Record{Data: make([]byte, l.bytes[len(l.scalars)])}
		for k, s := range l.scalars {
			record.Fields = append(record.Fields, rows.Field{Scalar: s, Offset: l.bytes[k]})
		}
		return t.AddRecords(body, l.count, record.Data, record)
	case "binary_compressed":
		return l.readCompressed(r, body, t)
	default:
		return scan.ErrorAt(body.line, "unknown DATA %.40q", encoding)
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
		return nil, fmt.Errorf("its header needs POINTS, a whole number of at most %d", reading.MaxPoints)
	}
	for k, name := range header["FIELDS"] {
		s, count := rows.Scalar{Kind: header["TYPE"][k][0] | 0x20, Size: number(header["SIZE"][k])}, number(header["COUNT"][k])
		if s.Size < 1 || count < 1 || l.bytes[k]+count*s.Size > rows.MaxRecord {
			return nil, fmt.Errorf("the field %.40s has an impossible SIZE or COUNT", name)
		}
		l.scalars, l.words, l.bytes = append(l.scalars, s), append(l.words, l.words[k]+count), append(l.bytes, l.bytes[k]+count*s.Size)
	}
	return l, nil
}

func (l *pcdLayout) readText(r *reading.Reading, lines *scan.Lines, t *rows.Table) error {
	width, cells := l.words[len(l.scalars)], make([]string, len(l.scalars))
	err := r.Expect(l.count, len(t.Axes), width)
	if err == nil {
		err = addTextRows(lines, t, l.count, func(words []string) ([]string, error) {
			if len(words) != width {
				return nil, fmt.Errorf("the row has %d values, but the header gives it %d", len(words), width)
			}
			for k := range cells {
				cells[k] = words[l.words[k]]
			}
			return cells, nil
		})
	}
	if err == nil && len(lines.Words(nil, "#")) > 0 {
		return lines.Errorf("more rows follow the %d points that the header announces", l.count)
	}
	return err
}

// readCompressed reads a block that starts with its packed and its unpacked size, and has one field after the other.
func (l *pcdLayout) readCompressed(r *reading.Reading, body body, t *rows.Table) error {
	var sizes [2]uint32
	if err := r.Expect(l.count, len(t.Axes), 0); err != nil {
		return err
	}
	if binary.Read(body, binary.LittleEndian, &sizes) != nil || int(sizes[1]) != l.count*l.bytes[len(l.scalars)] {
		return errLZF
	}
	needed := int64(l.count) * int64(l.bytes[slices.Max(t.Needs())+1])
	whole, err := r.Through(io.LimitReader(&lzf{packed: rows.Buffered(io.LimitReader(body, int64(sizes[0])))}, needed)).Whole()
	if err != nil || whole.Size() < needed {
		return cmp.Or(err, errLZF)
	}
	return t.AddColumns(l.count, l.scalars, func(k int) io.Reader {
		field := io.NewSectionReader(whole, int64(l.count)*int64(l.bytes[k]), int64(l.count)*int64(l.bytes[k+1]-l.bytes[k]))
		return &firstOfEach{rows.Buffered(field), l.scalars[k].Size, l.bytes[k+1] - l.bytes[k] - l.scalars[k].Size}
	})
}

// firstOfEach is the first value of each point, of a field that has several.
type firstOfEach struct {
	field      *bufio.Reader
	size, rest int
}

func (f *firstOfEach) Read(p []byte) (n int, err error) {
	if f.rest == 0 {
		return f.field.Read(p)
	}
	if n, err = io.ReadFull(f.field, p[:min(len(p), f.size)]); err == nil {
		_, err = f.field.Discard(f.rest)
	}
	return n, err
}
