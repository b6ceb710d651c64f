package formats

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// WriteCSV writes points so that Read gives the same bits back. With rows, which may be nil, a first
// column has a number for each point. With a frame, which may be nil, it writes the angles.
func WriteCSV(w io.Writer, p geometry.Points, rows []int, frame *Frame) error {
	p = frame.unproject(p)
	names := []string{"x", "y", "z"}[:min(p.Dim, 3)]
	switch {
	case frame != nil && frame.plane.Body == globe.Heavens:
		names = []string{"ra", "dec"}
		for at := 0; at < len(p.Coords); at += 2 {
			p.Coords[at] = math.Mod(p.Coords[at]+360, 360)
		}
	case frame != nil:
		names = []string{"lon", "lat"}
	case p.Dim > 3:
		names = make([]string, p.Dim)
		for d := range names {
			names[d] = "x" + strconv.Itoa(d+1)
		}
	}
	if rows != nil {
		names = slices.Concat([]string{"row"}, names)
	}
	out := bufio.NewWriter(w)
	line := []byte(strings.Join(names, ",") + "\n")
	for i := range p.Len() {
		if rows != nil {
			line = append(strconv.AppendInt(line, int64(rows[i]), 10), ',')
		}
		for _, x := range p.At(i) {
			line = append(strconv.AppendFloat(line, x, 'g', -1, 64), ',')
		}
		line[len(line)-1] = '\n'
		_, _ = out.Write(line) // Flush returns the error
		line = line[:0]
	}
	return out.Flush()
}

// WriteGeoJSON writes a curve of two or three dimensions as a feature. Without a frame the
// coordinates are planar, which a crs member says.
func WriteGeoJSON(w io.Writer, p geometry.Points, frame *Frame, properties map[string]any) error {
	p = frame.unproject(p)
	positions := slices.Collect(slices.Chunk(p.Coords, p.Dim))
	shape := map[string]any{"type": "LineString", "coordinates": positions}
	if len(positions) == 1 {
		shape = map[string]any{"type": "Point", "coordinates": positions[0]}
	}
	collection := map[string]any{
		"type":     "FeatureCollection",
		"features": []any{map[string]any{"type": "Feature", "properties": properties, "geometry": shape}},
	}
	if frame == nil {
		collection["crs"] = map[string]any{"type": "name", "properties": map[string]any{"name": `LOCAL_CS["planar"]`}}
	}
	return json.NewEncoder(w).Encode(collection)
}

func (f *Frame) unproject(p geometry.Points) geometry.Points {
	if f == nil {
		return p
	}
	out := geometry.Points{Dim: 2, Coords: make([]float64, 2*p.Len())}
	for i := range p.Len() {
		out.At(i)[0], out.At(i)[1] = f.LonLat(p.At(i))
	}
	return out
}
