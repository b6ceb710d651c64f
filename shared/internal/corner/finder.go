package corner

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// None is the neighbour of a vertex on a side where the curve ends at it.
const None = -1

const (
	// mostTurns are worth branching on. Twice as many points about a corner seldom leave so few.
	mostTurns = 6
	// mostKept corners and turns of one cell take up to 1 MB.
	mostKept = 4096
	// workMeasure is that of a corner or a turn without its queries, in the unit of cpsm.Limits.
	workMeasure = 12
)

// Finder finds the turns of the corners in one cell, in up to three dimensions. It belongs to one goroutine.
type Finder struct {
	tree   *spatial.Tree
	limits *cpsm.Limits
	cell   *transform.Pose
	eps    float64

	corners []corner // all that were asked for in this cell
	turns   []Turn   // of those
	latest  []int    // for each vertex, one more than the place of its last corner
	near    []int32
	along   []int32
}

type corner struct {
	before, vertex, after int
	turns                 []Turn
	known                 bool
	earlier               int // what latest had before it
}

// NewFinder returns a finder that Begin has yet to set.
func NewFinder(vertices int, tree *spatial.Tree, limits *cpsm.Limits) *Finder {
	return &Finder{tree: tree, limits: limits, latest: make([]int, vertices)}
}

// Begin moves on to the matches within eps in the cell of a pose, which must stay as it is.
func (f *Finder) Begin(cell *transform.Pose, eps float64) {
	for _, c := range f.corners {
		f.latest[c.vertex] = 0
	}
	f.cell, f.eps, f.corners, f.turns = cell, eps, f.corners[:0], f.turns[:0]
}

// Turns returns some of which one holds for each match that keeps vertex i between two neighbours. They are valid until
// the next Begin. It knows none for a corner that is too flat to be a landmark, or that has too many points.
func (f *Finder) Turns(before, i, after int) (turns []Turn, known bool) {
	if before == None || after == None {
		before, after = None, None
	}
	for k := f.latest[i]; k > 0; k = f.corners[k-1].earlier {
		if c := &f.corners[k-1]; c.before == before && c.after == after {
			return c.turns, c.known
		}
	}
	if len(f.corners)+len(f.turns) >= mostKept {
		return nil, false
	}
	c, from := corner{before: before, vertex: i, after: after, earlier: f.latest[i]}, len(f.turns)
	if c.known = f.measure(&c); !c.known {
		f.turns = f.turns[:from]
	}
	c.turns = f.turns[from:]
	f.corners = append(f.corners, c)
	f.latest[i] = len(f.corners)
	return c.turns, c.known
}

// measure appends the turns of a corner. No edge can follow all of a landmark's stretch, so the one that has the vertex
// ends within that. An end of the curve is matched to a point.
func (f *Finder) measure(c *corner) (known bool) {
	f.limits.Work += workMeasure
	turn, from := Turn{Vertex: c.vertex}, len(f.turns)
	if c.before != None {
		if turn.arm = landmark.CornerArm(f.cell.Space(), c.before, c.vertex, c.after, f.eps); math.IsInf(turn.arm, 1) {
			return false
		}
	}
	centre, reach := f.cell.At(c.vertex)
	f.limits.Work += cpsm.WorkQuery(f.tree)
	if f.near = f.tree.Ball(f.near[:0], centre, turn.arm+f.eps+reach, 2*mostTurns); len(f.near) > 2*mostTurns {
		return false
	}
	var segments [2]segment
	if c.before != None && len(f.near) > 0 {
		segments = [2]segment{f.segment(c.vertex, c.before), f.segment(c.vertex, c.after)}
	}
	for _, turn.Point = range f.near {
		f.limits.Work += workMeasure
		turn.at = vec.Solid(f.tree.Points.At(int(turn.Point)))
		for k := 0; k < len(segments) && c.before != None; k++ {
			turn.outer[k], turn.inner[k] = segments[k].sides(turn.Point, f.eps)
		}
		if turn.Value(vec.Solid(centre)) > f.eps+reach { // no value changes faster than the vertex moves
			continue
		}
		if f.turns = append(f.turns, turn); len(f.turns) > from+mostTurns {
			return false
		}
	}
	return true
}
