package search

import (
	"encoding/binary"
	"errors"
	"math"
)

// Cells is a stack of cells, each as the method encodes it.
type Cells [][]float64

var errCells = errors.New("the cells are damaged")

// MarshalBinary writes each cell as its length and its values, in eight bytes each. They are most of
// what a large fleet sends, and too many to encode one by one through reflection.
func (c Cells) MarshalBinary() ([]byte, error) {
	words := len(c)
	for _, cell := range c {
		words += len(cell)
	}
	data := make([]byte, 0, 8*words)
	for _, cell := range c {
		data = binary.LittleEndian.AppendUint64(data, uint64(len(cell)))
		for _, x := range cell {
			data = binary.LittleEndian.AppendUint64(data, math.Float64bits(x))
		}
	}
	return data, nil
}

// UnmarshalBinary accepts only finite values.
func (c *Cells) UnmarshalBinary(data []byte) error {
	if len(data)%8 != 0 {
		return errCells
	}
	words := make([]float64, len(data)/8)
	for i := range words {
		if words[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[8*i:])); math.IsNaN(words[i]) || math.IsInf(words[i], 0) {
			return errCells
		}
	}
	for *c = nil; len(words) > 0; {
		length := math.Float64bits(words[0])
		if words = words[1:]; length > uint64(len(words)) {
			return errCells
		}
		*c, words = append(*c, words[:length:length]), words[length:]
	}
	return nil
}
