package clouds

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/geo"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// LAS is the ASPRS format for laser scans, 1.0 to 1.4.
var LAS = reading.Format{Name: "las", Binary: true, Extensions: []string{".las"}, Matches: reading.Begins("LASF"), Read: readLAS}

// IsLAZ matches LAS that is compressed, which a high bit of its point format says.
func IsLAZ(s reading.Start) bool {
	return strings.HasPrefix(s.Head, "LASF") && len(s.Head) > 104 && s.Head[104]&0xc0 != 0
}

// lasHeader is the public header block.
type lasHeader struct {
	_             [24]byte
	Major, Minor  uint8
	_             [68]byte
	HeaderSize    uint16
	Start         uint32 // of the points
	Records       uint32 // of variable length
	Format        uint8
	Size          uint16 // of a point
	LegacyCount   uint32
	_             [20]byte
	Scale, Offset [3]float64
	_             [64]byte
	LateRecords   uint32 // after the points; these two are there from 1.4 on
	Count         uint64
}

const lasShortHeader, lasLongHeader = 227, 255

// lasField is some bits of a point.
type lasField struct{ offset, size, shift, bits int }

var (
	lasNames = []string{"x", "y", "z", "intensity", "return", "returns", "classification", "source"}
	// lasFields has those after x, y and z: for the point formats up to 5, and for the later ones.
	lasFields = [2][]lasField{
		{{12, 2, 0, 16}, {14, 1, 0, 3}, {14, 1, 3, 3}, {15, 1, 0, 5}, {18, 2, 0, 16}},
		{{12, 2, 0, 16}, {14, 1, 0, 4}, {14, 1, 4, 4}, {16, 1, 0, 8}, {20, 2, 0, 16}},
	}
)

// lasPoint is a point as a row.
type lasPoint struct {
	*lasHeader
	fields []lasField
	data   []byte
}

func (p *lasPoint) Number(column int) (float64, bool) {
	if column < 3 {
		// The conversion keeps the product from being fused, so that all machines read the same.
		return float64(float64(int32(binary.LittleEndian.Uint32(p.data[4*column:])))*p.Scale[column]) + p.Offset[column], true
	}
	f := p.fields[column-3]
	return float64(int(rows.Scalar{Kind: 'u', Size: f.size}.Read(p.data[f.offset:])) >> f.shift & (1<<f.bits - 1)), true
}

func (p *lasPoint) Text(column int) string {
	x, _ := p.Number(column)
	return strconv.FormatFloat(x, 'g', -1, 64)
}

var errLAS = errors.New("its LAS header is damaged or cut short")

func readLAS(r *reading.Reading) error {
	h, head := new(lasHeader), r.Head(lasLongHeader)
	if _, err := binary.Decode(append([]byte(head), make([]byte, lasLongHeader)...), binary.LittleEndian, h); err != nil || len(head) < lasShortHeader || head[:4] != "LASF" {
		return errLAS
	}
	if h.Minor < 4 || h.HeaderSize < lasLongHeader || h.Count == 0 {
		h.Count = uint64(h.LegacyCount)
	}
	p := &lasPoint{h, lasFields[min(h.Format/6, 1)], make([]byte, h.Size)}
	switch product := h.Scale[0] * h.Scale[1] * h.Scale[2]; {
	case h.Major != 1 || h.Format > 10:
		return fmt.Errorf("it is LAS %d.%d with the point format %d; tcpsm reads LAS 1 and the formats up to 10", h.Major, h.Minor, h.Format)
	case int(h.Size) < p.fields[4].offset+2 || h.HeaderSize < lasShortHeader || h.Start < uint32(h.HeaderSize) || h.Count > 1<<40 || product == 0 || math.IsNaN(product):
		return errLAS
	}
	body := rows.Buffered(r.Source)
	system, err := h.readRecords(io.LimitReader(body, int64(h.Start)))
	if err != nil {
		return err
	}
	if r.Unlocated = h.Minor >= 4 && h.LateRecords > 0; system != "" && r.Frame == "" {
		geo.SetSystem(r, system)
	}
	t, err := rows.BeginCloud(r, lasNames)
	if err != nil {
		return err
	}
	return t.AddRecords(body, int(h.Count), p.data, p)
}

// readRecords reads all before the points, and returns the reference system if that is one of degrees or in WKT.
func (h *lasHeader) readRecords(before io.Reader) (system string, err error) {
	const wkt, geoKeys, modelKey, geographicModel, geographicKey = 2112, 34735, 1024, 2, 2048
	_, err = io.CopyN(io.Discard, before, int64(h.HeaderSize))
	for i := uint32(0); i < h.Records && err == nil; i++ {
		var record struct {
			_        uint16
			User     [16]byte
			ID, Size uint16
			_        [32]byte
		}
		if binary.Read(before, binary.LittleEndian, &record) != nil {
			break // some writers count wrong, and the points are where the header says
		}
		data := make([]byte, record.Size)
		if _, short := io.ReadFull(before, data); short != nil || !strings.HasPrefix(string(record.User[:]), "LASF_Projection") {
			continue
		}
		keys := map[uint16]uint16{}
		for at := 8; record.ID == geoKeys && at+8 <= len(data); at += 8 {
			keys[binary.LittleEndian.Uint16(data[at:])] = binary.LittleEndian.Uint16(data[at+6:])
		}
		if record.ID == wkt {
			system = strings.TrimRight(string(data), "\x00")
		} else if keys[modelKey] == geographicModel && system == "" {
			system = fmt.Sprintf(`GEOGCS["EPSG:%d"]`, keys[geographicKey])
		}
	}
	if _, short := io.Copy(io.Discard, before); err != nil || short != nil {
		return "", errLAS
	}
	return system, nil
}
