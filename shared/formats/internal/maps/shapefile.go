package maps

import (
	"bufio"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// Shapefile is Esri's .shp, with the .prj and the .dbf beside it, after the Technical Description of 1998.
var Shapefile = reading.Format{Name: "shapefile", Binary: true, Extensions: []string{".shp", ".dbf"}, Matches: reading.Begins(shapeMagic), Read: readShapefile}

const (
	shapeMagic  = "\x00\x00\x27\x0a"
	shapeHeader = 100
	// The kinds of shape. Those with heights are 10 more, and those with measures 20.
	shapeNull, shapePoint, shapeLine, shapePolygon, shapePoints, shapePatches = 0, 1, 3, 5, 8, 31
)

var errShape = errors.New("it is damaged or cut short")

type shapefile struct {
	shapes  *reading.Shapes
	whole   *io.SectionReader
	body    *bufio.Reader
	at      int64 // of the next byte of the body
	scratch [32]byte
	short   bool
}

func readShapefile(r *reading.Reading) error {
	head := r.Head(shapeHeader)
	if r.Ext() == ".shx" || r.Ext() == ".dbf" {
		return errors.New("it is a part of a Shapefile; name the .shp beside it")
	} else if len(head) < shapeHeader || !strings.HasPrefix(head, shapeMagic) {
		return errShape
	}
	if err := readProjection(r); err != nil {
		return err
	}
	table, err := openDBF(r)
	if err != nil {
		return err
	}
	f := &shapefile{shapes: r.Shapes()}
	if f.whole, err = r.Whole(); err != nil {
		return err
	}
	f.body = rows.Buffered(f.whole)
	f.skip(shapeHeader)
	for number, end := 1, 2*int64(binary.BigEndian.Uint32([]byte(head[24:28]))); f.at < end; number++ {
		deleted, err := table.next(f.shapes)
		if err = cmp.Or(err, f.record(deleted)); err != nil {
			return fmt.Errorf("at shape %d: %w", number, err)
		}
		f.shapes.End()
	}
	return nil
}

// sidecar returns a small file of text beside the shapes, or "".
func sidecar(r *reading.Reading, extension string) (string, error) {
	s, err := r.Sibling(extension)
	if s == nil {
		return "", err
	}
	return strings.TrimSpace(text.Decode([]byte(s.Head(64 << 10)))), r.Err()
}

func readProjection(r *reading.Reading) error {
	system, err := sidecar(r, ".prj")
	if r.Unlocated = true; system != "" {
		geo.SetSystem(r, system)
	}
	return err
}

func (f *shapefile) take(n int) []byte {
	_, err := io.ReadFull(f.body, f.scratch[:n])
	f.at, f.short = f.at+int64(n), f.short || err != nil
	return f.scratch[:n]
}

func (f *shapefile) skip(n int64) {
	_, err := f.body.Discard(int(n))
	f.at, f.short = f.at+n, f.short || err != nil
}

func (f *shapefile) count() int64 { return int64(binary.LittleEndian.Uint32(f.take(4))) }

func (f *shapefile) number() float64 {
	return math.Float64frombits(binary.LittleEndian.Uint64(f.take(8)))
}

func (f *shapefile) record(deleted bool) (err error) {
	size := 2 * int64(binary.BigEndian.Uint32(f.take(8)[4:]))
	end := f.at + size
	kind := f.count()
	switch hasZ := kind/10 == 1 || kind == shapePatches; {
	case end > f.whole.Size():
		return errShape
	case kind == shapeNull || deleted || !f.shapes.Passes():
	case kind%10 == shapePoint && kind < shapePatches:
		x, y, z := f.number(), f.number(), math.NaN()
		if hasZ {
			z = f.number()
		}
		f.shapes.Begin(false)
		f.shapes.Position(0, x, y, z)
	case kind == shapePatches || kind < shapePatches && (kind%10 == shapeLine || kind%10 == shapePolygon || kind%10 == shapePoints):
		err = f.parts(kind, hasZ, end)
	default:
		return fmt.Errorf("its kind is %d, which the specification does not have", kind)
	}
	if f.skip(end - f.at); f.short {
		return errShape
	}
	return err
}

// parts reads a box, the counts, where each part starts, the positions, and then a range and the heights.
func (f *shapefile) parts(kind int64, hasZ bool, end int64) error {
	f.take(32)
	parts, isLine := int64(0), kind%10 != shapePoints
	if isLine {
		parts = f.count()
	}
	count := f.count()
	if f.at+4*parts+16*count > end || parts > reading.MaxPoints {
		return errShape
	}
	starts := make([]uint32, parts)
	for i := range starts {
		starts[i] = uint32(f.count())
	}
	if kind == shapePatches {
		f.skip(4 * parts)
	}
	heights := shapefile{}
	if from := f.at + 16*count + 16; hasZ && from+8*count <= end {
		heights.body = bufio.NewReaderSize(io.NewSectionReader(f.whole, from, 8*count), int(min(8*count, 64<<10)))
	}
	f.shapes.Begin(isLine)
	for i := int64(0); i < count && !f.short; i++ {
		for ; len(starts) > 0 && int64(starts[0]) <= i; starts = starts[1:] {
			f.shapes.Begin(isLine)
		}
		z := math.NaN()
		if heights.body != nil {
			z = heights.number()
		}
		f.shapes.Position(0, f.number(), f.number(), z)
	}
	return nil
}
