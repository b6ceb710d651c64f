package parquet

import (
	"encoding/binary"
	"fmt"

	"github.com/parquet-go/parquet-go/format"
)

// decoder returns the next value of a page as the plain encoding has it, or nil if there is none.
type decoder func() []byte

func errEncoding(e format.Encoding) error {
	return fmt.Errorf("it has the encoding %s, which tcpsm does not read; read it with pandas and write it again", e)
}

func (c *Cursor) decoder(data []byte, encoding format.Encoding) (decoder, error) {
	isBytes, isWhole := c.kind == format.ByteArray || c.kind == format.FixedLenByteArray, c.kind == format.Int32 || c.kind == format.Int64
	switch {
	case c.kind == format.Boolean && encoding == format.Plain:
		return booleans(&hybrid{packed: data, width: 1, left: 8 * len(data)}), nil
	case c.kind == format.Boolean && encoding == format.RLE:
		data, _ = prefixed(data)
		return booleans(&hybrid{data: data, width: 1}), nil
	case c.kind != format.ByteArray && c.size <= 0:
		return nil, ErrDamaged
	case encoding == format.Plain:
		return func() (value []byte) {
			value, data = plain(data, c.size)
			return value
		}, nil
	case encoding == format.PlainDictionary || encoding == format.RLEDictionary: //nolint:staticcheck // older files have it
		return c.dictionary.decoder(data), nil
	case encoding == format.ByteStreamSplit && c.size > 0:
		return split(data, c.size), nil
	case encoding == format.DeltaBinaryPacked && isWhole:
		return wholeNumbers(newDeltas(data), c.size), nil
	case encoding == format.DeltaLengthByteArray && c.kind == format.ByteArray:
		return lengthsFirst(data), nil
	case encoding == format.DeltaByteArray && isBytes:
		return sharedStarts(data, c.size), nil
	}
	return nil, errEncoding(encoding)
}

// plain cuts off a value of a size, or for size 0 one that its length precedes.
func plain(data []byte, size int) (value, rest []byte) {
	if size == 0 {
		return prefixed(data)
	} else if size < 0 || size > len(data) {
		return nil, nil
	}
	return data[:size], data[size:]
}

func prefixed(data []byte) (value, rest []byte) {
	if len(data) < 4 || int(binary.LittleEndian.Uint32(data)) > len(data)-4 {
		return nil, nil
	}
	end := 4 + int(binary.LittleEndian.Uint32(data))
	return data[4:end], data[end:]
}

// dictionary is a page of plain values that others refer to.
type dictionary struct {
	data   []byte
	size   int
	starts []uint32
}

func newDictionary(data []byte, size int) dictionary {
	d := dictionary{data: data, size: size}
	for value, rest := plain(data, size); value != nil && size == 0; value, rest = plain(rest, size) {
		d.starts = append(d.starts, uint32(len(data)-len(rest)-len(value)-4))
	}
	return d
}

func (d dictionary) decoder(data []byte) decoder {
	indices := new(hybrid)
	if len(data) > 0 && data[0] <= 32 {
		indices = &hybrid{data: data[1:], width: int(data[0])}
	}
	return func() (value []byte) {
		switch i, valid := indices.next(); {
		case valid && d.size > 0 && int(i) < len(d.data)/d.size:
			value, _ = plain(d.data[int(i)*d.size:], d.size)
		case valid && int(i) < len(d.starts):
			value, _ = prefixed(d.data[d.starts[i]:])
		}
		return value
	}
}

func booleans(h *hybrid) decoder {
	return func() []byte {
		if bit, valid := h.next(); valid {
			return []byte{byte(bit)}
		}
		return nil
	}
}

// split reads values whose first bytes all come first, then their second, and so on.
func split(data []byte, size int) decoder {
	count, i, value := len(data)/size, 0, make([]byte, min(size, len(data)))
	return func() []byte {
		if i == count {
			return nil
		}
		for b := range value {
			value[b] = data[b*count+i]
		}
		i++
		return value
	}
}

func wholeNumbers(d *deltas, size int) decoder {
	value := make([]byte, 8)
	return func() []byte {
		n, valid := d.next()
		if !valid {
			return nil
		}
		binary.LittleEndian.PutUint64(value, n)
		return value[:size]
	}
}

// lengthsFirst reads values that follow all their lengths.
func lengthsFirst(data []byte) decoder {
	lengths, rest := newDeltas(data), afterDeltas(data)
	return func() (value []byte) {
		n, valid := lengths.next()
		if size := int(int32(n)); valid && size == 0 {
			return []byte{}
		} else if valid {
			value, rest = plain(rest, size)
		}
		return value
	}
}

// sharedStarts reads values that each keep some of the one before.
func sharedStarts(data []byte, size int) decoder {
	kept, ends, value := newDeltas(data), lengthsFirst(afterDeltas(data)), []byte{}
	return func() []byte {
		n, valid := kept.next()
		end := ends()
		if !valid || end == nil || int(uint32(n)) > len(value) || size > 0 && int(uint32(n))+len(end) != size {
			return nil
		}
		value = append(value[:uint32(n)], end...)
		return value
	}
}
