package parquet

import "encoding/binary"

// bitsAt returns the ith number of a width, where the low bits come first.
func bitsAt(data []byte, i, width int) (n uint64, valid bool) {
	from := i * width
	if (from+width+7)/8 > len(data) {
		return 0, false
	}
	for got := 0; got < width; got += 8 - (from+got)%8 {
		n |= uint64(data[(from+got)/8]>>((from+got)%8)) << got
	}
	return n & (1<<width - 1), true
}

// varint cuts off a number. What is no number leaves no rest.
func varint(data []byte) (n uint64, rest []byte) {
	n, length := binary.Uvarint(data)
	if length <= 0 {
		return 0, nil
	}
	return n, data[length:]
}

// hybrid reads small numbers in runs: of one number repeated, or of several that are packed.
type hybrid struct {
	data, packed []byte
	width        int
	left, at     int // in the run
	repeats      bool
}

func (h *hybrid) next() (uint64, bool) {
	for h.left == 0 {
		header, rest := varint(h.data)
		if rest == nil || header >= 1<<32 {
			return 0, false
		}
		h.left, h.at, h.repeats = int(header>>1), 0, header&1 == 0
		size := (h.width + 7) / 8
		if !h.repeats {
			h.left, size = 8*h.left, h.left*h.width
		}
		h.packed, h.data = rest[:min(size, len(rest))], rest[min(size, len(rest)):]
	}
	at := h.at
	if h.left--; !h.repeats {
		h.at++
	}
	return bitsAt(h.packed, at, h.width)
}

// deltas reads whole numbers by their differences. Those come in blocks, each with its least, and a block
// in parts, each with its width.
type deltas struct {
	data, widths, packed []byte
	parts, each          int
	left, at, width      int
	value, least         uint64
	started              bool
}

func zigzag(n uint64) uint64 { return n>>1 ^ -(n & 1) }

func newDeltas(data []byte) *deltas {
	var header [4]uint64 // the size of a block, its parts, the count, and the first value
	for i := range header {
		header[i], data = varint(data)
	}
	if data == nil || header[0] > 1<<20 || header[1] == 0 || header[1] > header[0] || header[2] >= 1<<31 {
		return new(deltas)
	}
	each := int(header[0] / header[1])
	return &deltas{data: data, parts: int(header[1]), each: each, at: each, left: int(header[2]), value: zigzag(header[3])}
}

func (d *deltas) next() (uint64, bool) {
	if d.left == 0 || d.started && d.at == d.each && !d.nextPart() {
		return 0, false
	}
	if d.left--; !d.started {
		d.started = true
		return d.value, true
	}
	delta, valid := bitsAt(d.packed, d.at, d.width)
	d.at, d.value = d.at+1, d.value+d.least+delta
	return d.value, valid
}

func (d *deltas) nextPart() bool {
	if len(d.widths) == 0 {
		d.least, d.data = varint(d.data)
		d.least = zigzag(d.least)
		if d.widths, d.data = plain(d.data, d.parts); d.widths == nil {
			return false
		}
	}
	d.width, d.widths, d.at = int(d.widths[0]), d.widths[1:], 0
	size := min(d.each*d.width/8, len(d.data))
	d.packed, d.data = d.data[:size], d.data[size:]
	return d.width <= 64
}

// afterDeltas returns what follows some numbers.
func afterDeltas(data []byte) []byte {
	d := newDeltas(data)
	for left := d.left - 1; left > 0; left -= d.each {
		if !d.nextPart() {
			return nil
		}
	}
	return d.data
}
