package cpsm

import (
	"cmp"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/freespace"
)

// newTolerantCurves is the check of two curves for a first that may lose fewer vertices than it has.
func newTolerantCurves(first, second *freespace.Shape, discrete bool, outliers int, limits *Limits) Check {
	vertices, path, rule := first.Curve().Len(), second.Curve(), frechet.Rule{Discrete: discrete}
	kept, whole := newTwoCurves(freespace.AnyShape(vertices, path.Dim), second, rule, limits), newTwoCurves(first, second, rule, limits)
	c := newTolerant(kept, newBalls(vertices, path, limits), outliers)
	f := &fronts{selection: &c.selection, balls: c.balls, sweep: newRowScan(path, discrete, limits)}
	f.earliest, c.recurrence = slices.Repeat([]float64{never}, len(f.sweep.front)), f
	c.passes = func() bool { return whole.Within(c.balls.curve, c.balls.eps) == Yes }
	return c
}

// run is some places in a row on the path that a vertex gets to: edges, or points for the discrete metric.
// It is on the first from some position on, and on the others from their starts.
type run struct {
	first, last   int
	position      float64
	vertex, drops int
	parent        int // the run that all of this one is reached from, or -1
}

// move is a segment from a run to the current vertex.
type move struct{ from, drops int }

// fronts is the recurrence of two curves with outliers. It sweeps each run of a vertex to every vertex that
// may be kept next, in the order of their drops, and keeps only the places that no fewer drops get to.
type fronts struct {
	*selection
	balls    *balls
	sweep    *rowScan
	segment  picked
	runs     []run
	starts   []int     // of the runs of each vertex
	earliest []float64 // the position at each place of the current vertex; all never between vertices
	moves    []move
	asked    map[state]int // by an explanation, with one more than the most drops
}

func (f *fronts) choose() Verdict {
	lastStart, firstEnd := f.ends()
	f.runs, f.starts = f.runs[:0], f.starts[:0]
	if !f.holdsAny(firstEnd, f.balls.last(), f.sweep.end()) {
		return No
	}
	end, fewest, alive := -1, f.outliers+1, lastStart
	for b := 0; b < len(f.fates) && b <= alive; b++ {
		f.starts = append(f.starts, len(f.runs))
		if f.reach(b, b <= lastStart); f.balls.stopped() {
			return Unknown
		}
		for k := f.starts[b]; k < len(f.runs); k++ {
			r := &f.runs[k]
			alive = max(alive, b+1+f.outliers-r.drops)
			// Cells are convex, so getting to the last one is enough if the ends are close.
			if drops := r.drops + f.balls.last() - b; b >= firstEnd && drops < fewest && r.last == len(f.earliest)-1 && f.balls.holds(b, f.sweep.end()) {
				end, fewest = k, drops
			}
		}
	}
	f.kept = f.kept[:0]
	for k := end; k >= 0; k = f.runs[k].parent {
		f.kept = append(f.kept, int32(f.runs[k].vertex))
	}
	slices.Reverse(f.kept)
	return verdictOf(end >= 0)
}

// holdsAny reports whether one of the vertices first to last has a point in its ball.
func (f *fronts) holdsAny(first, last int, s int32) bool {
	for b := first; b <= last; b++ {
		if f.balls.place(b); f.balls.holds(b, s) {
			return true
		}
	}
	return false
}

// reach adds the runs of vertex b.
func (f *fronts) reach(b int, mayStart bool) {
	if f.balls.placeTo(b); f.fates[b] == drop {
		return
	}
	f.moves = f.moves[:0]
	for a, gap := range f.before(b) {
		for k := f.starts[a]; k < f.starts[a+1]; k++ {
			if drops := f.runs[k].drops + gap; drops <= f.outliers {
				f.moves = append(f.moves, move{k, drops})
			}
		}
	}
	if mayStart && f.balls.holds(b, 0) {
		f.moves = append(f.moves, move{-1, b})
	}
	slices.SortStableFunc(f.moves, func(x, y move) int { return cmp.Compare(x.drops, y.drops) })
	for _, m := range f.moves {
		f.add(f.advance(m.from, b), run{vertex: b, drops: m.drops, parent: m.from})
	}
	for _, r := range f.runs[f.starts[b]:] {
		for s := r.first; s <= r.last; s++ {
			f.earliest[s] = never
		}
	}
}

// advance sweeps a run to vertex b. The start is a run at the first place, with a pause at b.
func (f *fronts) advance(from, b int) band {
	r, c := run{vertex: b}, f.sweep
	if from >= 0 {
		r = f.runs[from]
	}
	f.segment = picked{f.balls.curve, append(f.segment.vertices[:0], int32(r.vertex), int32(b))}
	c.balls.begin(&f.segment, f.balls.eps)
	c.balls.placeTo(1)
	clear(c.front[r.first : r.last+1])
	if c.front[r.first] = r.position; c.discrete {
		return c.couple(band{first: r.first, last: r.last})
	}
	return c.match(band{first: r.first, last: r.last})
}

// add keeps the places of the sweep's front that are new, as runs like the given one.
func (f *fronts) add(reached band, r run) {
	joined := false
	for s := reached.first; s <= reached.last; s++ {
		position := f.sweep.front[s]
		switch {
		case position >= f.earliest[s]:
			joined = false
			continue
		case joined && position == 0:
			f.runs[len(f.runs)-1].last = s
		default:
			r.first, r.last, r.position = s, s, position
			f.runs = append(f.runs, r)
		}
		f.earliest[s], joined = position, true
	}
}
