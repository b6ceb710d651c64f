package specimen

import (
	"archive/zip"
	"bufio"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"math"

	"github.com/muktihari/fit/kit/hash/crc16"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
)

// put writes numbers. Like all here, it leaves errors to the last Flush.
func put(w io.Writer, order binary.ByteOrder, values ...any) {
	for _, v := range values {
		_ = binary.Write(w, order, v)
	}
}

var little, big = binary.LittleEndian, binary.BigEndian

func through(to io.Writer, n int, write func(*bufio.Writer, int)) {
	_ = Kind{write: write}.Stream(to, n)
}

func gzipped(write func(*bufio.Writer, int)) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, n int) {
		packer, _ := gzip.NewWriterLevel(w, gzip.BestSpeed)
		through(packer, n, write)
		_ = packer.Close()
	}
}

type member struct {
	name  string
	write func(*bufio.Writer, int)
}

func zipped(members ...member) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, n int) {
		archive := zip.NewWriter(w)
		for _, m := range members {
			if to, err := archive.Create(m.name); err == nil {
				through(to, n, m.write)
			}
		}
		_ = archive.Close()
	}
}

func fixed(content string) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, _ int) { _, _ = w.WriteString(content) }
}

var workbook = zipped(
	member{"xl/workbook.xml", fixed(`<workbook><sheets><sheet name="Points" r:id="a"/></sheets></workbook>`)},
	member{"xl/_rels/workbook.xml.rels", fixed(`<Relationships><Relationship Id="a" Type="x/worksheet" Target="a.xml"/></Relationships>`)},
	member{"xl/a.xml", text("<worksheet><sheetData>", "<row><c><v>%[1]s</v></c><c><v>%[2]s</v></c><c><v>%[3]s</v></c></row>", "", "</sheetData></worksheet>")},
)

func byPoint(w *bufio.Writer, n int) {
	for i := range n {
		point := Point(i)
		put(w, little, point[:])
	}
}

func axis(w io.Writer, d, from, to int) {
	for i := from; i < to; i++ {
		put(w, little, Point(i)[d])
	}
}

func npy(fortran bool) func(*bufio.Writer, int) {
	return func(w *bufio.Writer, n int) {
		header := fmt.Sprintf("{'descr': '<f8', 'fortran_order': %s, 'shape': (%d, 3), }\n", map[bool]string{true: "True", false: "False"}[fortran], n)
		put(w, little, []byte("\x93NUMPY\x01\x00"), uint16(len(header)), []byte(header))
		for d := 0; d < 3 && fortran; d++ {
			axis(w, d, 0, n)
		}
		if !fortran {
			byPoint(w, n)
		}
	}
}

// lzf writes each number as a run of literals, or as a reference back if it is the same as the one before.
func lzf(w *bufio.Writer, n int) {
	repeats := func(i, d int) bool { return i > 0 && Point(i)[d] == Point(i - 1)[d] }
	size := 0
	for i := range 3 * n {
		size += map[bool]int{true: 2, false: 9}[repeats(i%n, i/n)]
	}
	put(w, little, uint32(size), uint32(24*n))
	for i := range 3 * n {
		if repeats(i%n, i/n) {
			put(w, little, []byte{6 << 5, 7})
		} else {
			put(w, little, uint8(7), Point(i % n)[i/n])
		}
	}
}

// stl has a triangle for each point, with the two before it.
func stl(w *bufio.Writer, n int) {
	put(w, little, make([]byte, 80), uint32(n))
	for i := range n {
		corners := make([]float32, 3, 12)
		for _, k := range []int{max(0, i-2), max(0, i-1), i} {
			corners = append(corners, float32(Point(k)[0]), float32(Point(k)[1]), float32(Point(k)[2]))
		}
		put(w, little, corners, uint16(0))
	}
}

// las is version 1.4, with the point format 6.
func las(w *bufio.Writer, n int) {
	const header, size = 375, 30
	put(w, little, []byte("LASF"), make([]byte, 20), []byte{1, 4}, make([]byte, 68), uint16(header), []uint32{header, 0}, uint8(6), uint16(size), make([]byte, 24),
		[]float64{0.001, 0.001, 0.001, 0, 0, 400}, make([]byte, 68), uint64(n), make([]byte, 120))
	for i := range n {
		at := thousandths(i)
		put(w, little, []int32{at[0], at[1], at[2] - 400000}, []byte{0, 0, 0x11, 0, byte(i % 3)}, make([]byte, size-17))
	}
}

func fit(w *bufio.Writer, n int) {
	const record, latitude, longitude, sint32 = 20, 0, 1, 0x85
	definition, sum := []byte{0x40, 0, 0, record, 0, 2, latitude, 4, sint32, longitude, 4, sint32}, crc16.New()
	both := io.MultiWriter(w, sum)
	put(both, little, []byte{12, 0x10, 0, 0}, uint32(len(definition)+9*n), []byte(".FIT"), definition)
	for i := range n {
		semicircles := func(d int) int32 { return int32(math.Round(Point(i)[d] / 180 * (1 << 31))) }
		put(both, little, uint8(0), []int32{semicircles(1), semicircles(0)})
	}
	put(w, little, sum.Sum16())
}

// shapes has a PointZ for each point.
func shapes(w *bufio.Writer, n int) {
	const pointZ, words = 11, 18
	put(w, big, []int32{9994, 0, 0, 0, 0, 0, int32(50 + (4+words)*n)})
	put(w, little, []int32{1000, pointZ}, make([]byte, 64))
	for i := range n {
		point := Point(i)
		put(w, big, []int32{int32(i + 1), words})
		put(w, little, int32(pointZ), point[:], 0.0)
	}
}

// parquet has one row group of plain pages.
func parquet(w *bufio.Writer, n int) {
	const page = 1 << 17
	meta := format.FileMetaData{Version: 1, NumRows: int64(n), Schema: []format.SchemaElement{{Name: "table", NumChildren: thrift.New[int32](3)}}}
	group, offset := format.RowGroup{NumRows: int64(n)}, 4
	write := func(v any) int {
		data, _ := thrift.Marshal(new(thrift.CompactProtocol), v)
		put(w, little, data)
		return len(data)
	}
	put(w, little, []byte("PAR1"))
	for d, name := range []string{"x", "y", "z"} {
		meta.Schema = append(meta.Schema, format.SchemaElement{Name: name, Type: thrift.New(format.Double), RepetitionType: thrift.New(format.Required)})
		chunk := format.ColumnMetaData{Type: format.Double, Encoding: []format.Encoding{format.Plain}, PathInSchema: []string{name}, NumValues: int64(n), DataPageOffset: int64(offset)}
		for from := 0; from < n; from += page {
			count := min(page, n-from)
			offset += 8*count + write(&format.PageHeader{
				UncompressedPageSize: int32(8 * count), CompressedPageSize: int32(8 * count), DataPageHeader: thrift.New(format.DataPageHeader{NumValues: int32(count)}),
			})
			axis(w, d, from, from+count)
		}
		group.Columns = append(group.Columns, format.ColumnChunk{MetaData: chunk})
	}
	meta.RowGroups = []format.RowGroup{group}
	put(w, little, uint32(write(&meta)), []byte("PAR1"))
}
