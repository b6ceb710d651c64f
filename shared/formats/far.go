package formats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/stray"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/geometry"
)

// mostNamed is the number of far points whose places a note gives.
const mostNamed = 20

// farNote names the points that a receiver gave without a fix, or else the few that lie very far from all
// the rest. It is "" if there are none.
func farNote(r *reading.Reading, points geometry.Points) (note string, unfixed bool) {
	lie := func(rows []int) string {
		return reading.Count(len(rows), "point") + map[bool]string{true: " lies", false: " lie"}[len(rows) == 1]
	}
	if rows := r.Unfixed(points); rows != nil {
		return fmt.Sprintf("%s at 0,0, as from a receiver that had no fix: %s; #missing=skip leaves such out", lie(rows), places(r, rows)), true
	}
	var far []int
	if r.Geographic {
		far = stray.Rows(&inSpace{Points: points}) // where the date line is nothing special
	} else {
		far = stray.Rows(points)
	}
	if far == nil {
		return "", false
	}
	return fmt.Sprintf("%s very far from all the rest: %s", lie(far), places(r, far)), false
}

// inSpace shows angles as places on the Earth, without a copy.
type inSpace struct {
	geometry.Points
	place [3]float64
}

func (s *inSpace) At(i int) []float64 {
	s.place = globe.WGS84.Position(s.Points.At(i))
	return s.place[:]
}

// places gives the lines of some points, and their rows where a file has no line for each point.
func places(r *reading.Reading, points []int) string {
	var lines, rows []string
	for _, row := range points[:min(len(points), mostNamed)] {
		if rows = append(rows, strconv.Itoa(row)); r.Line(row) > 0 {
			lines = append(lines, strconv.Itoa(r.Line(row)))
		}
	}
	unit, places, origin := "line", lines, ""
	if len(lines) < len(rows) {
		unit, places, origin = "row", rows, ", counted from 0"
	}
	if len(points) == 1 {
		return fmt.Sprintf("%s %s%s", unit, places[0], origin)
	}
	if len(points) > len(places) {
		places = append(places, fmt.Sprint(len(points)-len(places), " more"))
	}
	last := len(places) - 1
	return fmt.Sprintf("%ss %s and %s%s", unit, strings.Join(places[:last], ", "), places[last], origin)
}
