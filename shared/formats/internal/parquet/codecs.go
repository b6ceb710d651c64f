package parquet

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"slices"
	"sync"

	"github.com/klauspost/compress/s2"
	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"
)

// zstdDecoder never writes more than there is room for.
var zstdDecoder = sync.OnceValues(func() (*zstd.Decoder, error) {
	return zstd.NewReader(nil, zstd.WithDecodeAllCapLimit(true), zstd.WithDecoderConcurrency(1))
})

// unpack fills a buffer with a page, which must have just the size that its header gives.
func unpack(buffer, packed []byte, size int, codec format.CompressionCodec) (_ []byte, err error) {
	buffer = slices.Grow(buffer[:0], size)[:size]
	n := 0
	switch {
	case size == 0:
	case codec == format.Uncompressed:
		n = copy(buffer, packed)
	case codec == format.Snappy:
		if n, err = s2.DecodedLen(packed); err == nil && n == size {
			_, err = s2.Decode(buffer, packed)
		}
	case codec == format.Zstd:
		var d *zstd.Decoder
		if d, err = zstdDecoder(); err == nil {
			buffer, err = d.DecodeAll(packed, buffer[:0])
			n = len(buffer)
		}
	case codec == format.Lz4Raw:
		n, err = lz4.UncompressBlock(packed, buffer)
	case codec == format.Gzip:
		var r *gzip.Reader
		if r, err = gzip.NewReader(bytes.NewReader(packed)); err == nil {
			n, err = io.ReadFull(r, buffer)
		}
	default:
		return nil, fmt.Errorf("it is compressed with %s; write it with snappy or zstd", codec)
	}
	if err != nil || n != size {
		return nil, ErrDamaged
	}
	return buffer, nil
}
