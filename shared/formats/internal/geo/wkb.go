package geo

import (
	"encoding/binary"
	"errors"
	"math"
	"strconv"

	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// The kinds of WKB geometry, from OGC Simple Features. Those up to wkbCollection hold others.
const wkbPoint, wkbLine, wkbPolygon, wkbCollection = 1, 2, 3, 7

// PostGIS flags in the kind what ISO adds in thousands.
const ewkbZ, ewkbM, ewkbSystem = 1 << 31, 1 << 30, 1 << 29

var errWKB = errors.New("a geometry in WKB is damaged, or has arcs")

// wkb is what is left of a geometry.
type wkb struct {
	data  []byte
	order binary.ByteOrder
	short bool // it ended too soon
}

type wkbHeader struct {
	kind, system uint32
	z, m         bool
}

func (w *wkb) take(n int) []byte {
	if len(w.data) < n {
		w.data, w.short = make([]byte, n), true
	}
	taken := w.data[:n]
	w.data = w.data[n:]
	return taken
}

func (w *wkb) count() uint32   { return w.order.Uint32(w.take(4)) }
func (w *wkb) number() float64 { return math.Float64frombits(w.order.Uint64(w.take(8))) }

func (w *wkb) header() (h wkbHeader, valid bool) {
	order := w.take(1)[0]
	if w.order = binary.LittleEndian; order == 0 {
		w.order = binary.BigEndian
	}
	flags := w.count()
	iso := flags &^ (ewkbZ | ewkbM | ewkbSystem)
	h = wkbHeader{kind: iso % 1000, z: flags&ewkbZ != 0 || iso/1000&1 != 0, m: flags&ewkbM != 0 || iso/1000&2 != 0}
	if flags&ewkbSystem != 0 {
		h.system = w.count()
	}
	return h, order <= 1 && iso < 4000 && h.kind >= wkbPoint && h.kind <= wkbCollection
}

// WKB adds a geometry in well-known binary.
func (p *Parser) WKB(line int, data []byte) error {
	if err := p.wkb(line, &wkb{data: data}, 0); err != nil {
		return scan.ErrorAt(line, "%w", err)
	}
	return nil
}

func (p *Parser) wkb(line int, w *wkb, depth int) (err error) {
	h, valid := w.header()
	if !valid || depth > maxNesting {
		return errWKB
	}
	if h.system != 0 {
		err = p.System("SRID=" + strconv.Itoa(int(h.system)))
	}
	switch h.kind {
	case wkbPoint:
		p.wkbPositions(line, w, h, 1)
	case wkbLine:
		p.wkbPositions(line, w, h, w.count())
	default:
		for left := w.count(); left > 0 && err == nil && !w.short; left-- {
			if h.kind == wkbPolygon {
				p.wkbPositions(line, w, h, w.count())
			} else {
				err = p.wkb(line, w, depth+1)
			}
		}
	}
	if w.short {
		return errWKB
	}
	return err
}

func (p *Parser) wkbPositions(line int, w *wkb, h wkbHeader, count uint32) {
	for p.shapes.Begin(h.kind != wkbPoint); count > 0 && !w.short; count-- {
		x, y, z := w.number(), w.number(), math.NaN()
		if h.z {
			z = w.number()
		}
		if h.m {
			w.number()
		}
		if empty := h.kind == wkbPoint && math.IsNaN(x) && math.IsNaN(y); !empty {
			p.shapes.Position(line, x, y, z)
		}
	}
}
