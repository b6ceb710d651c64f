package cpsm

import (
	"iter"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
)

// fate is what a branch demands of a vertex.
type fate int8

const (
	undecided fate = iota
	keep
	drop
)

// selection is the choice of the vertices to keep.
type selection struct {
	outliers int
	fates    []fate
	kept     []int32 // the choice, in rising order
}

// ends returns the last vertex that the curve may start at, and the first that it may end at.
func (s *selection) ends() (lastStart, firstEnd int) {
	lastStart, firstEnd = s.outliers, len(s.fates)-1-s.outliers
	for i, f := range s.fates {
		if f == keep {
			lastStart, firstEnd = min(lastStart, i), max(firstEnd, i)
		}
	}
	return lastStart, firstEnd
}

// before yields the vertices that may be the last kept one before b, nearest first, with the number between.
func (s *selection) before(b int) iter.Seq2[int, int] {
	return func(yield func(a, gap int) bool) {
		for a := b - 1; a >= 0 && b-a-1 <= s.outliers; a-- {
			if s.fates[a] != drop && !yield(a, b-a-1) || s.fates[a] == keep {
				return
			}
		}
	}
}

func (s *selection) dropped() (dropped []int32) {
	for i := range int32(len(s.fates)) {
		if _, found := slices.BinarySearch(s.kept, i); !found {
			dropped = append(dropped, i)
		}
	}
	return dropped
}

// picked is a curve of some vertices of another.
type picked struct {
	of       Curve
	vertices []int32
}

// pad picks the kept vertices, and repeats one in the place of each that is dropped. A pause changes no
// distance, and the length stays that which a check was made for.
func (p *picked) pad(of Curve, kept []int32) {
	p.of, p.vertices = of, p.vertices[:0]
	for i := range int32(of.Len()) {
		if len(kept) > 1 && kept[1] == i {
			kept = kept[1:]
		}
		p.vertices = append(p.vertices, kept[0])
	}
}

func (p *picked) Len() int                      { return len(p.vertices) }
func (p *picked) At(i int) ([]float64, float64) { return p.of.At(int(p.vertices[i])) }
func (p *picked) Sway(i, j int) float64         { return p.of.Sway(int(p.vertices[i]), int(p.vertices[j])) }

func (p *picked) Vertices() geometry.Points {
	all := p.of.Vertices()
	out := geometry.Points{Dim: all.Dim}
	for _, i := range p.vertices {
		out.Coords = append(out.Coords, all.At(int(i))...)
	}
	return out
}

// translate appends contacts of the picked curve as those of the other. A pause holds its points like a vertex.
func (p *picked) translate(out, contacts []contact.Contact) []contact.Contact {
	for _, c := range contacts {
		if c.I, c.J = p.vertices[c.I], p.vertices[c.J]; c.OnCurve && c.I == c.J {
			out = append(out, contact.Pair(int(c.I), c.S), contact.Pair(int(c.I), c.T)) // segments of a picked curve do not stray
		} else {
			out = append(out, c)
		}
	}
	return out
}
