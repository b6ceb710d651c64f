package maps

import (
	"errors"
	"math"
	"path"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/scan"
)

// KML is OGC KML 2.2 and 2.3, with Google's tracks.
var KML = reading.Format{Name: "kml", Extensions: []string{".kml"}, Matches: reading.Rooted("kml", "Document", "Folder", "Placemark"), Read: readKML}

// KMZ is KML in a zip file, where the first is the main one.
var KMZ = reading.Format{Name: "kmz", Binary: true, Extensions: []string{".kmz"}, Read: readKMZ, Matches: func(s reading.Start) bool {
	return s.Archive.Has("doc.kml") || s.Ext == ".kmz" && s.Archive != nil
}}

// readKMZ reads all its KML, since the main one may only link to the others.
func readKMZ(r *reading.Reading) (err error) {
	if r.Archive == nil {
		return errors.New("it is no zip file, as KMZ is; #format=kml reads it as KML")
	}
	names := slices.DeleteFunc(slices.Clone(r.Archive.Names), func(name string) bool { return !strings.EqualFold(path.Ext(name), ".kml") })
	if name := r.Selector.Text("member"); name != "" {
		if !slices.Contains(names, name) {
			return reading.UnknownMember(name, names)
		}
		names = []string{name}
	}
	for i := 0; i < len(names) && err == nil; i++ {
		if err = r.Enter(names[i]); err == nil {
			err = r.Decode()
		}
		if err == nil {
			err = readKML(r)
		}
	}
	return err
}

func readKML(r *reading.Reading) error {
	r.SetGeographic(true)
	shapes, x := r.Shapes(), r.Text().XML()
	for x.Next(0) {
		switch x.Name {
		case "Placemark":
			placemark(shapes, x)
		case "href":
			if link := x.Text(); x.Within("NetworkLink") && !r.Archive.Has(link) {
				r.Note("left out what its network links point to")
			}
		}
	}
	return x.Err()
}

func placemark(shapes *reading.Shapes, x *scan.XML) {
	if id := x.Attribute("id"); id != "" {
		shapes.Property("id", id)
	}
	key, inTrack := "", false
	for depth := x.Depth(); x.Next(depth); {
		switch parent := x.Parent(); {
		case x.Name == "coordinates" && (parent == "Point" || parent == "LineString" || parent == "LinearRing"):
			shapes.Begin(parent != "Point")
			kmlCoordinates(shapes, x)
		case x.Name == "Track" && (!inTrack || parent != "MultiTrack"): // whose tracks are segments of one
			shapes.Begin(true)
			inTrack = true
		case x.Name == "coord" && parent == "Track":
			kmlCoord(shapes, x)
		case x.Name == "Data":
			key = x.Attribute("name")
		case x.Name == "value" && parent == "Data":
			shapes.Property(key, x.Text())
		case x.Name == "SimpleData":
			shapes.Property(x.Attribute("name"), x.Text())
		case x.Depth() == depth+1 && (x.Name == "name" || x.Name == "description" && shapes.Asks(x.Name)):
			shapes.Property(x.Name, x.Text())
		}
	}
	shapes.End()
}

var kmlStops = scan.Blanks(",<]&")

// kmlCoordinates reads tuples that blanks part. Many files have blanks beside the commas too.
func kmlCoordinates(shapes *reading.Shapes, x *scan.XML) {
	for x.InText() {
		line, at, n := x.Line(), [3]float64{2: math.NaN()}, 0
		for more := true; more && x.InText(); more, n = x.Take(','), n+1 {
			word := x.Word(kmlStops)
			value, isNumber := scan.Number(word)
			if !isNumber || n == len(at) {
				x.Failf("expected coordinates like 8.5,47.3 or 8.5,47.3,400 with blanks between them, not %.40q", word)
				return
			}
			at[n] = value
		}
		if n < 2 {
			x.Failf("a position needs a longitude, a comma and a latitude")
		}
		kmlPosition(shapes, line, at)
	}
}

// kmlCoord reads a point of a track, which is empty where there was no fix.
func kmlCoord(shapes *reading.Shapes, x *scan.XML) {
	var room [3]string
	line, text, at := x.At, x.Text(), [3]float64{2: math.NaN()}
	words := scan.SplitBlanks(room[:], text)
	isPosition := len(words) == 2 || len(words) == 3
	for d := 0; d < len(words) && isPosition; d++ {
		at[d], isPosition = scan.Number(words[d])
	}
	if isPosition {
		kmlPosition(shapes, line, at)
	} else if text != "" {
		x.Failf("expected a position like 8.5 47.3 400, not %.40q", text)
	}
}

// kmlPosition takes a height of 0 as none, since that is what writers put for it.
func kmlPosition(shapes *reading.Shapes, line int, at [3]float64) {
	if at[2] != 0 && !math.IsNaN(at[2]) {
		shapes.Flat()
	}
	shapes.Position(line, at[0], at[1], math.NaN())
}
