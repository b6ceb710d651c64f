// Package parquet writes values, given as Postgres prints them, as a Parquet file. It holds one row
// group at a time, and never seeks. The writer of parquet-go would slow every start of the program.
package parquet

import (
	"bufio"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/klauspost/compress/s2"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

const (
	magic = "PAR1"
	// groupBytes ends a row group, after the row that reaches it. That is some 30,000 results, so
	// the footer, which is held to the end, stays small.
	groupBytes = 16 << 20
)

// Value is what one column has in a row.
type Value struct {
	Text string
	Null bool
}

// Writer takes rows, and must be closed. It keeps its first error, and leaves the file unfinished.
type Writer struct {
	out    *bufio.Writer
	offset int64
	err    error

	chunks []chunk // of the open group
	rows   int64   // in those
	limit  int     // on their bytes
	groups []format.RowGroup

	page, packed []byte
}

// NewWriter begins a file. The names of the columns must differ.
func NewWriter(out io.Writer, columns []Column) *Writer {
	w := &Writer{out: bufio.NewWriter(out), chunks: make([]chunk, len(columns)), limit: groupBytes}
	for i, c := range columns {
		w.chunks[i].Column = c
	}
	w.write([]byte(magic))
	return w
}

// Row adds a value to each column. A file without columns has no rows either.
func (w *Writer) Row(values []Value) error {
	if w.err != nil || len(w.chunks) == 0 {
		return w.err
	}
	size := 0
	for i := range w.chunks {
		c := &w.chunks[i]
		if err := c.add(values[i]); err != nil {
			w.err = invalid.Errorf("Parquet cannot hold the column %q: %v; cast it to text", c.Name, err)
			return w.err
		}
		size += c.size()
	}
	if w.rows++; size >= w.limit {
		w.endGroup()
	}
	return w.err
}

// Close writes the last rows and the footer.
func (w *Writer) Close() error {
	if w.rows > 0 {
		w.endGroup()
	}
	length := w.encode(footer(w.chunks, w.groups))
	w.write(binary.LittleEndian.AppendUint32(nil, uint32(length)))
	if w.write([]byte(magic)); w.err == nil {
		w.err = w.out.Flush()
	}
	return w.err
}

func (w *Writer) endGroup() {
	group := format.RowGroup{NumRows: w.rows, FileOffset: w.offset, Ordinal: int16(min(len(w.groups), math.MaxInt16))}
	for i := range w.chunks {
		meta := w.writeChunk(&w.chunks[i])
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: meta})
		group.TotalByteSize += meta.TotalUncompressedSize
		group.TotalCompressedSize += meta.TotalCompressedSize
		w.chunks[i].reset()
	}
	w.groups, w.rows = append(w.groups, group), 0
}

// writeChunk writes a chunk as one page.
func (w *Writer) writeChunk(c *chunk) format.ColumnMetaData {
	w.page = c.appendPage(w.page[:0])
	if most := s2.MaxEncodedLen(len(w.page)); most < 0 || most > math.MaxInt32 {
		w.err = fmt.Errorf("a value in the column %q is too large for Parquet", c.Name)
		return format.ColumnMetaData{}
	}
	w.packed = s2.EncodeSnappy(w.packed[:cap(w.packed)], w.page)
	// The library always writes a count of nulls, and readers trust it.
	entries, statistics := len(c.definitions), format.Statistics{NullCount: int64(len(c.definitions) - c.present)}
	start := w.offset
	header := w.encode(&format.PageHeader{
		Type: format.DataPage, UncompressedPageSize: int32(len(w.page)), CompressedPageSize: int32(len(w.packed)),
		DataPageHeader: thrift.New(format.DataPageHeader{
			NumValues: int32(entries), Statistics: statistics,
			Encoding: format.Plain, DefinitionLevelEncoding: format.RLE, RepetitionLevelEncoding: format.RLE,
		}),
	})
	w.write(w.packed)
	return format.ColumnMetaData{
		Type: leaves[c.Type].Type.V, Encoding: []format.Encoding{format.Plain, format.RLE}, Codec: format.Snappy,
		NumValues: int64(entries), Statistics: statistics, DataPageOffset: start,
		TotalUncompressedSize: int64(header + len(w.page)), TotalCompressedSize: int64(header + len(w.packed)),
	}
}

// encode writes a structure, and returns its length.
func (w *Writer) encode(structure any) int {
	if w.err != nil {
		return 0
	}
	var data []byte
	data, w.err = thrift.Marshal(new(thrift.CompactProtocol), structure)
	w.write(data)
	return len(data)
}

func (w *Writer) write(data []byte) {
	if w.err == nil {
		_, w.err = w.out.Write(data)
		w.offset += int64(len(data))
	}
}
