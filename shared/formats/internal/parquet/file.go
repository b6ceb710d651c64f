// Package parquet reads the flat columns of a Parquet file, a page at a time.
//
// It takes the file's structures from parquet-go, but not the reader. That one links in protobuf, which adds
// 2 ms to every start of the program, and allocates whatever a page claims to hold.
package parquet

import (
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/parquet-go/parquet-go/format"
)

// Magic begins and ends a file.
const Magic = "PAR1"

// Limits is what bounds the pages of a file.
type Limits interface {
	Room() int
	Unpacks(n int) error
}

// File is a file whose footer has been read.
type File struct {
	Columns  []Column
	Rows     int
	Metadata map[string]string

	whole  *io.SectionReader
	limits Limits
	groups []rowGroup
}

// Column is a leaf of the schema.
type Column struct {
	Name       string // a path like position.x
	IsNumber   bool
	IsText     bool // or other bytes
	IsGeometry bool
	CRS        string // of a geometry; "" stands for longitude and latitude

	kind                    format.Type
	size                    int // of a value; 0 if each has its own
	defined                 int // the level of a value that is there
	scale                   int
	repeated                bool
	unsigned, decimal, half bool
}

// footer has the parts of FileMetaData that matter here. The whole takes a kilobyte for each chunk.
type footer struct {
	Schema   []format.SchemaElement `thrift:"2,required"`
	Groups   []rowGroup             `thrift:"4,required"`
	Metadata []struct {
		Key   string `thrift:"1,required"`
		Value string `thrift:"2,optional"`
	} `thrift:"5,optional"`
}

type rowGroup struct {
	Chunks []struct {
		Chunk chunk `thrift:"3,optional"`
	} `thrift:"1,required"`
	Rows int64 `thrift:"3,required"`
}

type chunk struct {
	Codec      format.CompressionCodec `thrift:"4,required"`
	Data       int64                   `thrift:"9,required"`
	Dictionary int64                   `thrift:"11,optional"`
}

// Open reads the footer.
func Open(whole *io.SectionReader, limits Limits) (*File, error) {
	f := &File{whole: whole, limits: limits, Metadata: map[string]string{}}
	end, err := f.read(nil, whole.Size()-8, 8)
	if err == nil && string(end[4:]) == "PARE" {
		return nil, errors.New("it is encrypted")
	} else if err != nil || string(end[4:]) != Magic || int(binary.LittleEndian.Uint32(end)) > limits.Room() {
		return nil, ErrDamaged
	}
	size, meta := int(binary.LittleEndian.Uint32(end)), footer{}
	data, err := f.read(nil, whole.Size()-8-int64(size), size)
	if err == nil {
		_, err = decode(data, &meta)
	}
	if err != nil || len(meta.Schema) == 0 || len(f.walk(meta.Schema[1:], int(meta.Schema[0].NumChildren.V), Column{})) != 0 {
		return nil, ErrDamaged
	}
	for _, g := range meta.Groups {
		if f.Rows += int(g.Rows); g.Rows < 0 || g.Rows > 1<<40 || len(g.Chunks) != len(f.Columns) {
			return nil, ErrDamaged
		}
	}
	for _, pair := range meta.Metadata {
		f.Metadata[pair.Key] = pair.Value
	}
	f.groups = meta.Groups
	return f, nil
}

func (f *File) read(buffer []byte, offset int64, size int) ([]byte, error) {
	if offset < 0 || size < 0 || offset > f.whole.Size()-int64(size) {
		return nil, ErrDamaged
	}
	buffer = slices.Grow(buffer[:0], size)[:size]
	if n, _ := f.whole.ReadAt(buffer, offset); n < size {
		return nil, ErrDamaged
	}
	return buffer, nil
}

// walk adds the leaves of the next n elements, and returns those after them.
func (f *File) walk(schema []format.SchemaElement, n int, parent Column) []format.SchemaElement {
	for ; n > 0 && len(schema) > 0 && len(parent.Name) < 1000; n-- {
		e, c := schema[0], parent
		schema, c.Name = schema[1:], parent.Name+"."+e.Name
		if c.repeated = c.repeated || e.RepetitionType.V == format.Repeated; e.RepetitionType.V != format.Required {
			c.defined++
		}
		if e.NumChildren.V > 0 || !e.Type.Valid {
			schema = f.walk(schema, int(e.NumChildren.V), c)
		} else {
			f.Columns = append(f.Columns, describe(c, e))
		}
	}
	return schema
}

func describe(c Column, e format.SchemaElement) Column {
	c.Name, c.kind = strings.TrimPrefix(c.Name, "."), e.Type.V
	c.size = map[format.Type]int{format.Int32: 4, format.Float: 4, format.Int64: 8, format.Double: 8, format.Int96: 12, format.FixedLenByteArray: int(e.TypeLength.V)}[c.kind]
	isTime := c.kind == format.Int96
	switch converted := e.ConvertedType.V; {
	case !e.ConvertedType.Valid:
	case converted == deprecated.Decimal:
		c.decimal, c.scale = true, int(e.Scale.V)
	case converted >= deprecated.Date && converted <= deprecated.TimestampMicros:
		isTime = true
	case converted >= deprecated.Uint8 && converted <= deprecated.Uint64:
		c.unsigned = true
	}
	switch logical := e.LogicalType.Value.(type) {
	case *format.DecimalType:
		c.decimal, c.scale = true, int(logical.Scale)
	case *format.IntType:
		c.unsigned = !logical.IsSigned
	case *format.TimestampType, *format.TimeType, *format.DateType, *format.NullType:
		isTime = true
	case *format.Float16Type:
		c.half = c.size == 2
	case *format.GeometryType:
		c.IsGeometry, c.CRS = true, logical.CRS
	case *format.GeographyType:
		c.IsGeometry, c.CRS = true, logical.CRS
	}
	isBytes := c.kind == format.ByteArray || c.kind == format.FixedLenByteArray
	c.IsNumber = !c.repeated && !isTime && (c.size > 0 && !isBytes || c.decimal || c.half)
	c.IsText = !c.repeated && isBytes && !c.IsNumber
	return c
}
