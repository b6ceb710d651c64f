package search_test

import (
	"math"
	"reflect"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

func TestCellsSurviveTheirBinaryFormUnlessItIsDamaged(t *testing.T) {
	encode := func(c search.Cells) []byte {
		data, _ := c.MarshalBinary()
		return data
	}
	want, got := search.Cells{{}, {1, -2, 5e-324}, {math.MaxFloat64}}, search.Cells{{7}}
	data := encode(want)
	if err := got.UnmarshalBinary(data); err != nil || !reflect.DeepEqual(got, want) || cap(got[1]) != 3 {
		t.Errorf("%v: %v", err, got)
	}
	for _, damaged := range [][]byte{data[:len(data)-8], data[:11], encode(search.Cells{{math.NaN()}}), encode(search.Cells{{math.Inf(-1)}})} {
		if got.UnmarshalBinary(damaged) == nil {
			t.Errorf("%x was read as %v", damaged, got)
		}
	}
}
