package rows

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/x448/float16"

	"github.com/tcpsm/tcpsm/internal/text"
)

// Scalar is a binary number, or some bytes of text.
type Scalar struct {
	Kind      byte // 'f', 'i' or 'u'; 'S' for text, and 'U' for text in UTF-32
	Size      int
	BigEndian bool
}

// IsNumber reports whether it is a number that Read can give.
func (s Scalar) IsNumber() bool {
	return strings.IndexByte("fiu", s.Kind) >= 0 && (s.Size == 1 && s.Kind != 'f' || s.Size == 2 || s.Size == 4 || s.Size == 8)
}

func (s Scalar) bits(data []byte) (bits uint64) {
	switch {
	case s.BigEndian:
		for _, b := range data[:s.Size] {
			bits = bits<<8 | uint64(b)
		}
		return bits
	case s.Size == 1:
		return uint64(data[0])
	case s.Size == 2:
		return uint64(binary.LittleEndian.Uint16(data))
	case s.Size == 4:
		return uint64(binary.LittleEndian.Uint32(data))
	}
	return binary.LittleEndian.Uint64(data)
}

func (s Scalar) signed(data []byte) int64 {
	unused := 64 - 8*s.Size
	return int64(s.bits(data)<<unused) >> unused
}

// Read returns the number at the start of some bytes.
func (s Scalar) Read(data []byte) float64 {
	switch {
	case s.Kind == 'u':
		return float64(s.bits(data))
	case s.Kind == 'i':
		return float64(s.signed(data))
	case s.Size == 2:
		return float64(float16.Frombits(uint16(s.bits(data))).Float32())
	case s.Size == 4:
		return float64(math.Float32frombits(uint32(s.bits(data))))
	}
	return math.Float64frombits(s.bits(data))
}

// Text returns the value as it would be typed.
func (s Scalar) Text(data []byte) string {
	switch {
	case s.Kind == 'S':
		return text.Mend(strings.TrimRight(string(data[:s.Size]), "\x00 "))
	case s.Kind == 'U':
		var runes []rune
		for at := 0; at+4 <= s.Size; at += 4 {
			runes = append(runes, rune(Scalar{'u', 4, s.BigEndian}.bits(data[at:])))
		}
		return strings.TrimRight(string(runes), "\x00 ")
	case !s.IsNumber():
		return ""
	case s.Kind == 'u':
		return strconv.FormatUint(s.bits(data), 10)
	case s.Kind == 'i':
		return strconv.FormatInt(s.signed(data), 10)
	}
	return strconv.FormatFloat(s.Read(data), 'g', -1, 8*max(4, s.Size))
}

// Field is a column of binary records.
type Field struct {
	Scalar
	Offset int
}

// Record is a binary row.
type Record struct {
	Fields []Field
	Data   []byte
}

// Text implements Row.
func (r *Record) Text(column int) string {
	return r.Fields[column].Text(r.Data[r.Fields[column].Offset:])
}

// Number implements Row.
func (r *Record) Number(column int) (float64, bool) {
	f := r.Fields[column]
	if !f.IsNumber() {
		return new(Notation).Value(r.Text(column))
	}
	return f.Read(r.Data[f.Offset:]), true
}

// MaxRecord bounds the bytes of one binary row.
const MaxRecord = 16 << 20

// Buffered returns a stream for small reads.
func Buffered(stream io.Reader) *bufio.Reader { return bufio.NewReaderSize(stream, 64<<10) }

// CutShort is the error of a file that has fewer points than its header says.
func CutShort(have, count int) error {
	return fmt.Errorf("the file ends after %d of the %d points that its header announces", have, count)
}

// AddRecords adds rows that lie one after the other. Each is read into data, and then seen as row.
func (t *Table) AddRecords(stream io.Reader, count int, data []byte, row Row) error {
	return t.addEach(count, len(data), row, func() error {
		_, err := io.ReadFull(stream, data)
		return err
	})
}

// AddColumns adds rows whose fields each lie in a stream of their own.
func (t *Table) AddColumns(count int, scalars []Scalar, open func(column int) io.Reader) error {
	record, needs := &Record{Fields: make([]Field, len(scalars))}, t.Needs()
	if len(needs) > maxNamed {
		return fmt.Errorf("it has %d dimensions, which is more than the limit", len(t.Axes))
	}
	streams, size := make([]io.Reader, len(needs)), 0
	for i, at := range needs {
		streams[i], record.Fields[at], size = bufio.NewReader(open(at)), Field{scalars[at], size}, size+scalars[at].Size
	}
	record.Data = make([]byte, size)
	return t.addEach(count, 0, record, func() (err error) {
		for i := 0; i < len(needs) && err == nil; i++ {
			f := record.Fields[needs[i]]
			_, err = io.ReadFull(streams[i], record.Data[f.Offset:][:f.Size])
		}
		return err
	})
}

func (t *Table) addEach(count, bytesEach int, row Row, next func() error) error {
	err := t.reading.Expect(count, len(t.Axes), bytesEach)
	for i := 0; i < count && err == nil; i++ {
		if next() != nil {
			return cmp.Or(t.reading.Err(), CutShort(i, count))
		}
		err = t.Add(0, row)
	}
	return err
}
