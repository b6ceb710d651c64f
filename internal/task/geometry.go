package task

import (
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Hash is the SHA-256 of encoded geometry, in hexadecimal.
type Hash string

// Encode returns geometry as it is stored and sent: the dimension, then the coordinates, each as
// eight little-endian bytes.
func Encode(p geometry.Points) ([]byte, Hash) {
	data := binary.LittleEndian.AppendUint64(make([]byte, 0, 8+8*len(p.Coords)), uint64(p.Dim))
	for _, x := range p.Coords {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	sum := sha256.Sum256(data)
	return data, Hash(hex.EncodeToString(sum[:]))
}

// Source writes encoded geometry of a known size, in order, in pieces that are multiples of eight bytes.
type Source func(ctx context.Context, hash Hash, size int, to io.Writer) error

// ErrDamaged is the error for geometry that is not what its hash says.
var ErrDamaged = errors.New("it does not match its hash")

// Read returns stored geometry. It decodes each piece as it comes, so it needs no memory but the result's.
func (s Source) Read(ctx context.Context, hash Hash, count, dimension int) (geometry.Points, error) {
	words, sum := make(decoder, 0, 1+count*dimension), sha256.New()
	err := s(ctx, hash, 8*cap(words), io.MultiWriter(&words, sum))
	if err == nil && (Hash(hex.EncodeToString(sum.Sum(nil))) != hash || len(words) < cap(words) || math.Float64bits(words[0]) != uint64(dimension)) {
		err = ErrDamaged
	}
	if err != nil {
		return geometry.Points{}, fmt.Errorf("loading geometry %.12s: %w", hash, err)
	}
	return geometry.Points{Dim: dimension, Coords: words[1:]}, nil
}

type decoder []float64

func (d *decoder) Write(data []byte) (int, error) {
	if len(data)%8 != 0 || len(data)/8 > cap(*d)-len(*d) {
		return 0, ErrDamaged
	}
	for at := 0; at < len(data); at += 8 {
		*d = append(*d, math.Float64frombits(binary.LittleEndian.Uint64(data[at:])))
	}
	return len(data), nil
}
