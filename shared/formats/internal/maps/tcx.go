package maps

import (
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

const tcxRoot = "TrainingCenterDatabase"

// TCX is Garmin's XML for training. An activity or a course is one curve, whatever its laps.
var TCX = reading.Format{Name: "tcx", Extensions: []string{".tcx"}, Matches: reading.Rooted(tcxRoot), Read: readTCX}

func readTCX(r *reading.Reading) error {
	t, x := newTrack(r), r.Text().XML()
	for x.Next(0) && rootIs(x, tcxRoot) {
		for x.Next(1) {
			if x.Name == "Activity" || x.Name == "Course" || x.Name == "Run" {
				t.activity(x)
			}
		}
	}
	return t.finish(x.Err())
}

func (t *track) activity(x *scan.XML) {
	t.Begin(true)
	t.Property("Sport", x.Attribute("Sport"))
	for depth := x.Depth(); x.Next(depth); {
		switch {
		case x.Name == "Trackpoint":
			t.trackpoint(x)
		case x.Depth() == depth+1 && x.Name != "Lap" && x.Name != "Track":
			t.Property(x.Name, x.Text())
		}
	}
	t.End()
}

func (t *track) trackpoint(x *scan.XML) {
	line, lon, lat := x.At, "", ""
	for depth := x.Depth(); x.Next(depth); {
		switch x.Name {
		case "LongitudeDegrees":
			lon = x.Text()
		case "LatitudeDegrees":
			lat = x.Text()
		case "AltitudeMeters":
			t.Flat()
		}
	}
	t.fix(x, line, "Trackpoint", lon, lat)
}
