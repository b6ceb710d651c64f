package corner

import (
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// More than crowded points along a segment leave no inner cone to speak of.
const crowded = 32

// segment leads from a vertex to a neighbour, as the centre of a cell places them.
type segment struct {
	axis         vec.XYZ
	length, sway float64
	// first is the point that can be matched nearest to the vertex, at a share of the segment. No other can be
	// matched nearer than second. Where there is none, the neighbour takes its place.
	first         int32
	share, second float64
}

func (f *Finder) segment(from, to int) segment {
	start, reachStart := f.cell.At(from)
	end, reachEnd := f.cell.At(to)
	line, width := vec.NewLine(vec.Solid(start), vec.Solid(end)), f.eps+max(reachStart, reachEnd)
	s := segment{length: line.Direction.Norm(), sway: f.cell.Sway(from, to), first: spatial.None}
	s.axis = line.Direction.Times(1 / s.length)
	f.limits.Work += cpsm.WorkTube(f.tree)
	if f.along = f.tree.Tube(f.along[:0], start, end, width, crowded); len(f.along) > crowded {
		return s
	}
	s.share, s.second = 1, 1
	for _, point := range f.along {
		switch lo, hi := line.Interval(vec.Solid(f.tree.Points.At(int(point))), width); {
		case lo > hi:
		case lo < s.share:
			s.first, s.share, s.second = point, lo, s.share
		default:
			s.second = min(s.second, lo)
		}
	}
	return s
}

// sides returns what the segment demands of the cones of a turn at a point, however it sways in the cell.
func (s *segment) sides(point int32, eps float64) (outer, inner side) {
	share := s.share
	if point == s.first {
		share = s.second
	}
	return side{s.axis.Times(-1), s.sway / s.length}, side{s.axis, (s.sway + 2*eps/share) / s.length}
}
