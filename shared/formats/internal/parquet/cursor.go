package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/parquet-go/parquet-go/format"
	"github.com/x448/float16"
)

// Cursor goes down a column.
type Cursor struct {
	Value []byte // of the current row, as the plain encoding has it; nil for null

	Column
	file          *File
	column, group int
	chunk         chunk
	offset        int64 // of the next page
	inGroup       int64 // the rows that are left there
	inPage        int

	levels      *hybrid
	values      decoder
	dictionary  dictionary
	packed, raw []byte
}

// Cursor returns one before the first row of a column.
func (f *File) Cursor(column int) *Cursor {
	return &Cursor{Column: f.Columns[column], file: f, column: column}
}

// Next moves to the next row.
func (c *Cursor) Next() error {
	for c.inGroup == 0 {
		if c.repeated {
			return errors.New("it is a list")
		} else if c.group == len(c.file.groups) {
			return ErrDamaged
		}
		g := c.file.groups[c.group]
		c.chunk, c.inGroup, c.inPage, c.group = g.Chunks[c.column].Chunk, g.Rows, 0, c.group+1
		if c.offset = c.chunk.Data; c.chunk.Dictionary > 0 && (c.chunk.Dictionary < c.offset || c.offset == 0) {
			c.offset = c.chunk.Dictionary
		}
	}
	for c.inPage <= 0 {
		if err := c.nextPage(); err != nil {
			return err
		}
	}
	c.inPage, c.inGroup, c.Value = c.inPage-1, c.inGroup-1, nil
	if c.defined > 0 {
		if level, valid := c.levels.next(); !valid {
			return ErrDamaged
		} else if int(level) != c.defined {
			return nil
		}
	}
	if c.Value = c.values(); c.Value == nil {
		return ErrDamaged
	}
	return nil
}

// header reads that of the next page. Only statistics make one long.
func (c *Cursor) header() (h format.PageHeader, err error) {
	for size := int64(1 << 10); ; size *= 16 {
		left := c.file.whole.Size() - c.offset
		if c.packed, err = c.file.read(c.packed, c.offset, int(min(size, left))); err != nil {
			return h, err
		}
		h = format.PageHeader{}
		if length, err := decode(c.packed, &h); err == nil || size >= min(left, 1<<22) {
			c.offset += int64(length)
			return h, err
		}
	}
}

func (c *Cursor) nextPage() error {
	h, err := c.header()
	if err != nil {
		return err
	}
	size := int(h.UncompressedPageSize)
	if c.packed, err = c.file.read(c.packed, c.offset, int(h.CompressedPageSize)); err != nil || size < 0 {
		return ErrDamaged
	} else if room := c.file.limits.Room(); size > room {
		return fmt.Errorf("a page is larger than the limit of %d MiB; write it with smaller row groups", room>>20)
	}
	c.offset += int64(len(c.packed))
	first, second := h.DataPageHeader.V, h.DataPageHeaderV2.V
	c.inPage = int(max(0, first.NumValues, second.NumValues))
	if err := c.file.limits.Unpacks(size + c.inPage); err != nil { // a run of nulls takes no bytes, but time
		return err
	}
	switch h.Type {
	case format.DictionaryPage:
		data, err := unpack(nil, c.packed, size, c.chunk.Codec)
		c.dictionary, c.inPage = newDictionary(data, c.size), 0
		return err
	case format.DataPage:
		if c.raw, err = unpack(c.raw, c.packed, size, c.chunk.Codec); err != nil || c.defined == 0 {
			return errors.Join(err, c.begin(nil, c.raw, first.Encoding))
		}
		levels, values := prefixed(c.raw)
		if first.DefinitionLevelEncoding != format.RLE {
			return errEncoding(first.DefinitionLevelEncoding)
		}
		return c.begin(levels, values, first.Encoding)
	case format.DataPageV2:
		return c.beginSecond(second, size)
	}
	c.inPage = 0
	return nil
}

// beginSecond begins a page of the second version, whose levels are never packed.
func (c *Cursor) beginSecond(h format.DataPageHeaderV2, size int) (err error) {
	from, to := int(h.RepetitionLevelsByteLength), int(h.RepetitionLevelsByteLength)+int(h.DefinitionLevelsByteLength)
	if from < 0 || to < from || to > min(size, len(c.packed)) {
		return ErrDamaged
	}
	codec := c.chunk.Codec
	if h.IsCompressed.Valid && !h.IsCompressed.V {
		codec = format.Uncompressed
	}
	if c.raw, err = unpack(c.raw, c.packed[to:], size-to, codec); err != nil {
		return err
	}
	return c.begin(c.packed[from:to], c.raw, h.Encoding)
}

func (c *Cursor) begin(levels, values []byte, encoding format.Encoding) (err error) {
	c.levels = &hybrid{data: levels, width: bits.Len(uint(c.defined))}
	c.values, err = c.decoder(values, encoding)
	return err
}

// Number returns the value of a column of numbers, or NaN for null.
func (c *Cursor) Number() float64 {
	switch {
	case c.Value == nil:
		return math.NaN()
	case c.kind == format.Double:
		return math.Float64frombits(binary.LittleEndian.Uint64(c.Value))
	case c.kind == format.Float:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(c.Value)))
	case c.half:
		return float64(float16.Frombits(binary.LittleEndian.Uint16(c.Value)).Float32())
	}
	x, _ := strconv.ParseFloat(c.Text(), 64) // which rounds a decimal once
	return x
}

// Text returns the value as it would be typed, or "" for null.
func (c *Cursor) Text() string {
	var digits string
	switch {
	case c.Value == nil:
		return ""
	case c.kind == format.Boolean:
		return strconv.FormatBool(c.Value[0] != 0)
	case c.kind == format.Double || c.kind == format.Float || c.half:
		return strconv.FormatFloat(c.Number(), 'g', -1, 8*max(4, c.size))
	case c.kind == format.Int32 && c.unsigned:
		digits = strconv.FormatUint(uint64(binary.LittleEndian.Uint32(c.Value)), 10)
	case c.kind == format.Int32:
		digits = strconv.Itoa(int(int32(binary.LittleEndian.Uint32(c.Value))))
	case c.kind == format.Int64 && c.unsigned:
		digits = strconv.FormatUint(binary.LittleEndian.Uint64(c.Value), 10)
	case c.kind == format.Int64:
		digits = strconv.FormatInt(int64(binary.LittleEndian.Uint64(c.Value)), 10)
	case c.decimal && len(c.Value) <= 64: // in two's complement, the high byte first
		n := new(big.Int).SetBytes(c.Value)
		if len(c.Value) > 0 && c.Value[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(c.Value))))
		}
		digits = n.String()
	case c.decimal:
		return "NaN"
	default:
		return string(c.Value)
	}
	if c.scale != 0 {
		digits += "e" + strconv.Itoa(-c.scale)
	}
	return digits
}
