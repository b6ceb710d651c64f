// Package task names an instance by its content, so that any process can rebuild it.
package task

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"math"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Task is one instance of a sweep: stored geometry or the generator's parameters, and the options.
type Task struct {
	Instance int             `json:"instance"` // its number in the sweep, from 1
	Curve    Hash            `json:"curve,omitempty"`
	Points   Hash            `json:"points,omitempty"`
	Generate *planted.Params `json:"generate,omitempty"`
	Options  solver.Options  `json:"options"`
}

// Hash is the SHA-256 of encoded geometry, in hexadecimal.
type Hash string

// Encode returns geometry as it is stored and sent: the dimension, then the coordinates, each as
// eight little-endian bytes.
func Encode(p geometry.Points) ([]byte, Hash) {
	data := binary.LittleEndian.AppendUint64(make([]byte, 0, 8+8*len(p.Coords)), uint64(p.Dim))
	for _, x := range p.Coords {
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
	}
	return data, hashOf(data)
}

func hashOf(data []byte) Hash {
	sum := sha256.Sum256(data)
	return Hash(hex.EncodeToString(sum[:]))
}

// Decode is the inverse of Encode. It checks the data against its hash.
func Decode(data []byte, hash Hash) (geometry.Points, error) {
	if len(data) < 16 || hashOf(data) != hash {
		return geometry.Points{}, invalid.Errorf("the geometry does not match its hash")
	}
	p := geometry.Points{Dim: int(binary.LittleEndian.Uint64(data)), Coords: make([]float64, len(data)/8-1)}
	for i := range p.Coords {
		p.Coords[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8+8*i:]))
	}
	return p, nil
}

// Key identifies a task's content. It is stored, so its bytes must never change.
type Key [16]byte

// Key returns the key of everything but the instance number. The options must have their defaults.
func (t *Task) Key() Key {
	o, b := &t.Options, make([]byte, 0, 320)
	text := func(values ...string) {
		for _, s := range values {
			b = append(append(b, s...), 0)
		}
	}
	numbers := func(values ...float64) {
		b = binary.LittleEndian.AppendUint32(b, uint32(len(values)))
		for _, x := range values {
			b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
		}
	}
	text(string(t.Curve), string(t.Points), string(o.Metric), string(o.Cover), string(o.Transform), string(o.Method), o.Text("reflect"))
	numbers(o.MinScale, o.MaxScale, o.Tolerance, o.Approx, float64(o.TimeLimit))
	numbers(o.Pivot...)
	if o.Epsilon != nil {
		numbers(*o.Epsilon)
	}
	if g := t.Generate; g != nil {
		numbers(float64(g.Vertices), float64(g.Points), float64(g.Dimension), g.Noise)
		text(g.Motion)
		b = binary.LittleEndian.AppendUint64(b, uint64(g.Seed))
	}
	sum := sha256.Sum256(b)
	return Key(sum[:16])
}
