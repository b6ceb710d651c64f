package formats_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/reader"
)

// Whatever the bytes, a reader gives valid points or an error.
func FuzzRead(f *testing.F) {
	samples := slices.Concat(planar, spatial, slices.Collect(maps.Values(refused)))
	for _, c := range chosen {
		samples = append(samples, c.sample)
	}
	for i, s := range samples {
		name, selector, _ := strings.Cut(s.name, "#")
		f.Add([]byte(s.content), name[strings.LastIndex(name, "."):], selector, i%2 == 0)
	}
	f.Fuzz(func(t *testing.T, data []byte, extension, text string, asCurve bool) {
		selector, err := reader.ParseSelector(text)
		if err != nil {
			return
		}
		r := &reader.Reading{Data: data, Ext: extension, Selector: selector, AsCurve: asCurve}
		if reader.Read(r) == nil {
			if err := r.Points.Validate(); err != nil {
				t.Error(err)
			}
		}
	})
}
