package formats

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/internal/stray"
	"github.com/tcpsm/tcpsm/shared/internal/reader"
)

// mostNamed is the number of far points whose places a note gives.
const mostNamed = 20

// farNote names the few points that lie very far from all the rest, or returns "". It gives their
// lines, and their rows where a file has no line for each point.
func farNote(r *reader.Reading) string {
	points := r.Points
	if r.Geographic {
		points = onEarth(points) // where the date line is nothing special
	}
	far := stray.Rows(points)
	if len(far) == 0 {
		return ""
	}
	var lines, rows []string
	for _, row := range far[:min(len(far), mostNamed)] {
		if rows = append(rows, strconv.Itoa(row)); r.Places.Line(row) > 0 {
			lines = append(lines, strconv.Itoa(r.Places.Line(row)))
		}
	}
	unit, places, origin := "line", lines, ""
	if len(lines) < len(rows) {
		unit, places, origin = "row", rows, ", counted from 0"
	}
	if len(far) == 1 {
		return fmt.Sprintf("1 point lies very far from all the rest: %s %s%s", unit, places[0], origin)
	}
	if len(far) > len(places) {
		places = append(places, fmt.Sprint(len(far)-len(places), " more"))
	}
	last := len(places) - 1
	return fmt.Sprintf("%d points lie very far from all the rest: %ss %s and %s%s",
		len(far), unit, strings.Join(places[:last], ", "), places[last], origin)
}
