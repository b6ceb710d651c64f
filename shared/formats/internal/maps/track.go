// Package maps reads tracks and features on a map.
package maps

import (
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// track gathers what a receiver recorded.
type track struct {
	*reading.Shapes
	reading *reading.Reading
	unfixed int // the points that have no place
}

func newTrack(r *reading.Reading) *track {
	r.SetGeographic(true)
	return &track{Shapes: r.Shapes(), reading: r}
}

// fix adds a point by its longitude and latitude in text. A receiver without a fix writes neither.
func (t *track) fix(x *scan.XML, line int, element, lonText, latText string) {
	lon, lat, isLon, isLat := math.NaN(), math.NaN(), true, true
	if lonText != "" {
		lon, isLon = scan.Number(strings.Replace(lonText, ",", ".", 1)) // as a phone in German writes it
	}
	if latText != "" {
		lat, isLat = scan.Number(strings.Replace(latText, ",", ".", 1))
	}
	switch {
	case !isLon || !isLat || math.IsNaN(lon) != math.IsNaN(lat) && t.reading.Selector.Peek("missing") == "":
		x.Fail(scan.ErrorAt(line, "<%s> needs numbers for lon and lat, not %.40q and %.40q", element, lonText, latText))
	case math.IsNaN(lon + lat):
		t.unfixed++
	default:
		t.Position(line, lon, lat, math.NaN())
	}
}

func (t *track) finish(err error) error {
	if t.unfixed > 0 {
		t.reading.Note("left out %s without a fix; rows are counted without them", reading.Count(t.unfixed, "point"))
	}
	return err
}

// rootIs refuses XML of another kind, which an extension or a selector has sent here.
func rootIs(x *scan.XML, root string) bool {
	if x.Name != root {
		x.Failf("it is XML with the root <%.40s>, and not <%s>", x.Name, root)
	}
	return x.Err() == nil
}
