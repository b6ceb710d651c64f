package frechet

import (
	"fmt"
	"math"

	"github.com/tcpsm/tcpsm/shared/geometry"
)

// Track is a curve as a coupling travels it.
type Track struct {
	Edges int

	curve          geometry.Points
	vertices       int
	ring, reversed bool
}

// NewTrack returns the track of a curve.
func NewTrack(curve geometry.Points, ring, reversed bool) Track {
	return Track{Edges(curve, ring), curve, curve.Len(), ring, reversed}
}

// holds reports that a position is on the track, which for a ring has so many laps.
func (t *Track) holds(at Position, laps int) bool {
	if !t.ring {
		laps = 1
	}
	return at.Edges >= 0 && !(Position{Edges: laps * t.Edges}).Before(at)
}

// vertex returns the one after so many edges.
func (t *Track) vertex(edges int) []float64 {
	for edges > t.Edges {
		edges -= t.Edges
	}
	if t.reversed {
		edges = t.Edges - edges
	}
	if edges == t.vertices {
		edges = 0
	}
	return t.curve.At(edges)
}

// split gives a position as a part of the way from the nearer end of its edge to the other. A long edge then
// costs no precision near either end.
func (t *Track) split(at Position) (near, far []float64, part float64) {
	if near = t.vertex(at.Edges); at.Along == 0 {
		return near, near, 0
	}
	if far = t.vertex(at.Edges + 1); at.Along > 0.5 {
		return far, near, 1 - at.Along
	}
	return near, far, at.Along
}

// leash returns the squared distance from a position on this track to one on another.
func (t *Track) leash(at Position, other *Track, there Position) (sum float64) {
	if at.Along == 0 && there.Along == 0 {
		c := other.vertex(there.Edges)
		for k, x := range t.vertex(at.Edges)[:len(c)] {
			sum += (x - c[k]) * (x - c[k])
		}
		return sum
	}
	a, b, s := t.split(at)
	c, d, u := other.split(there)
	b, c, d = b[:len(a)], c[:len(a)], d[:len(a)]
	for k, x := range a {
		gap := x - c[k] + s*(b[k]-x) - u*(d[k]-c[k])
		sum += gap * gap
	}
	return sum
}

// Point returns the coordinates of a position.
func (t *Track) Point(at Position) []float64 {
	near, far, part := t.split(at)
	point := make([]float64, len(near))
	for k, x := range near {
		point[k] = x + part*(far[k]-x)
	}
	return point
}

// Stretch returns the part of the track between two positions, as a curve.
func (t *Track) Stretch(from, to Position) geometry.Points {
	out := geometry.Points{Dim: t.curve.Dim, Coords: make([]float64, 0, (to.Edges-from.Edges+2)*t.curve.Dim)}
	out.Coords = append(out.Coords, t.Point(from)...)
	for edges := from.Edges + 1; edges <= to.Edges; edges++ {
		out.Coords = append(out.Coords, t.vertex(edges)...)
	}
	if to.Along > 0 {
		out.Coords = append(out.Coords, t.Point(to)...)
	}
	return out
}

// IsPoint reports that the track is one vertex, with an edge from there to itself.
func (t *Track) IsPoint() bool { return t.vertices == 1 || t.ring && t.Edges == 1 }

// Travelled returns the number of edges up to a position, with its fraction.
func (t *Track) Travelled(at Position) float64 {
	if t.IsPoint() {
		return 0
	}
	return float64(at.Edges) + at.Along
}

// Number returns a position as users see it: a vertex of the curve as given, plus a fraction of the way to the next.
// On a ring it is below the number of edges.
func (t *Track) Number(at Position) float64 {
	if t.IsPoint() {
		return 0
	}
	whole, along := at.Edges, at.Along
	if t.ring {
		whole %= t.Edges
	}
	if t.reversed {
		whole, along = t.Edges-whole, -along
	}
	if number := float64(whole) + along; !t.ring || number < float64(t.Edges) {
		return number
	}
	return 0
}

// Position undoes Number. On a ring it returns the first such position that is not before since.
func (t *Track) Position(number float64, since Position) (Position, error) {
	if !(number >= 0 && number <= t.Travelled(Position{Edges: t.Edges})) {
		return since, fmt.Errorf("the position %g is not on a curve of %d vertices", number, t.vertices)
	}
	if t.IsPoint() {
		return since, nil
	}
	at := Position{int(number), number - math.Floor(number)}
	if t.reversed {
		at = Position{t.Edges - int(math.Ceil(number)), math.Ceil(number) - number}
		if at.Along == 1 { // a number just above 0
			at = Position{Edges: at.Edges + 1}
		}
	}
	if t.ring {
		for at.Edges %= t.Edges; at.Before(since); {
			at.Edges += t.Edges
		}
	}
	return at, nil
}
