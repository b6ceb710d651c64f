package maps

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// GPX is the GPS exchange format, 1.0 and 1.1.
var GPX = reading.Format{Name: "gpx", Extensions: []string{".gpx"}, Matches: reading.Rooted("gpx"), Read: readGPX}

// gpxKinds are the elements that are points, in the order in which they are preferred, and gpxHolders those
// that are features. A track is one curve, whatever its segments.
var gpxKinds, gpxHolders = []string{"trkpt", "rtept", "wpt"}, []string{"trk", "rte", "wpt"}

type gpxFile struct {
	*track
	*scan.XML
	given  bool // the selector gives the kind
	kind   int  // that is being taken
	counts [3]int
}

func readGPX(r *reading.Reading) error {
	kind, err := r.Selector.Choice("kind", gpxKinds...)
	if err != nil {
		return err
	}
	f := &gpxFile{track: newTrack(r), XML: r.Text().XML(), given: kind != "", kind: len(gpxKinds) - 1}
	if f.given {
		f.kind = slices.Index(gpxKinds, kind)
	}
	for f.Next(0) && rootIs(f.XML, "gpx") {
		for f.Next(1) {
			if kind := slices.Index(gpxHolders, f.Name); kind >= 0 {
				f.feature(kind)
			} else {
				f.Skip()
			}
		}
	}
	for other, count := range f.counts {
		if count > 0 && other != f.kind && !f.given {
			r.Note("took the %s and left out %d %s; #kind=%s takes those", gpxKinds[f.kind], count, gpxKinds[other], gpxKinds[other])
		}
	}
	return f.finish(f.Err())
}

// feature reads the element that was just entered. Its name may follow its points, or they may begin a better kind.
func (f *gpxFile) feature(kind int) {
	var properties [][2]string
	depth, begun := f.Depth(), false
	for more := true; more; more = f.Next(depth) {
		switch {
		case f.Name == gpxKinds[kind]:
			if f.counts[kind]++; kind < f.kind && !f.given {
				f.Restart()
				f.kind, f.unfixed = kind, 0
			}
			if kind != f.kind {
				continue
			}
			if !begun {
				f.Begin(f.Name != "wpt")
			}
			begun = true
			f.fix(f.XML, f.At, f.Name, f.Attribute("lon"), f.Attribute("lat"))
		case f.Name == "ele":
			if begun {
				f.Flat()
			}
		case f.Depth() == depth+1 && f.Name != "trkseg" && len(properties) < 100:
			properties = append(properties, [2]string{f.Name, f.Text()})
		}
	}
	if begun {
		for _, p := range properties {
			f.Property(p[0], p[1])
		}
		f.End()
	}
}
