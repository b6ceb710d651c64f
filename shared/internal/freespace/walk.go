package freespace

import (
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// The moves of a walk, which is a discrete coupling: to the next vertex of the first curve, of the second, or of both.
const (
	moveFirst = 1 << iota
	moveSecond
	moveBoth = moveFirst | moveSecond
)

// beamWidth is the number of pairs that a greedy walk keeps in view. One alone loses its way on any noisy curve.
const beamWidth = 16

// spot is a pair of vertices, by the edges before them.
type spot struct{ i, j int }

func (s spot) after(move uint8) spot { return spot{s.i + int(move&moveFirst), s.j + int(move>>1)} }

// walker finds walks. It proves nothing: they are measured afterwards.
type walker struct {
	moves   []uint8
	choices []uint32 // the last move to each pair in view, for each sum of the two numbers
	shifts  []bool   // whether the view has gone on along the first curve
}

// lockstep sets the walk that moves along both curves at once. They must have equally many vertices.
func (w *walker) lockstep(edges int) {
	w.moves = sized(w.moves, edges)
	for k := range w.moves {
		w.moves[k] = moveBoth
	}
}

// far is the bits of a sum that no walk has. Those of positive numbers are in the order of the numbers.
const far = 0x7fe << 52

// view is the least sums of squared leashes up to some pairs whose numbers have one sum, with far on either side.
type view [beamWidth + 3]uint64

// greedy sets a walk with a small sum of squared leashes. The view goes on towards its best pair. It reports false if it was
// stopped, or if that pair is farther apart than most.
func (w *walker) greedy(p, q *course, most float64, meter *Meter) bool {
	total := p.edges + q.edges
	w.choices, w.shifts = sized(w.choices, total+1), sized(w.shifts, total+1)
	var views [3]view
	for k := range views {
		for slot := range views[k] {
			views[k][slot] = far
		}
	}
	older, old, now := &views[0], &views[1], &views[2]
	first, best, shifted := -beamWidth/2, beamWidth/2, 0
	old[best+1] = 0
	for sum := 1; sum <= total; sum++ {
		shift := best * 2 / beamWidth
		first, w.shifts[sum] = first+shift, shift == 1
		for slot := range now {
			now[slot] = far
		}
		choices, least := uint32(0), uint64(math.MaxUint64)
		for i := max(first, 0, sum-q.edges); i <= min(first+beamWidth-1, sum, p.edges); i++ {
			slot := i - first
			before := min(old[slot+shift]|moveFirst, old[slot+shift+1]|moveSecond, older[slot+shift+shifted]|moveBoth)
			cost := math.Float64bits(math.Float64frombits(before) + vec.Dist2(p.points.At(i), q.points.At(q.turn(sum-i))))
			now[slot+1], choices = cost&^(beamWidth-1), choices|uint32(before&moveBoth)<<(2*slot)
			least = min(least, now[slot+1]|uint64(slot))
		}
		w.choices[sum], best, shifted = choices, int(least&(beamWidth-1)), shift
		older, old, now = old, now, older
		if meter.Work += beamWidth / 2; meter.due() || vec.Dist2(p.points.At(first+best), q.points.At(q.turn(sum-first-best))) > most*most {
			return false
		}
	}
	w.moves = slices.Grow(w.moves[:0], total)
	for sum, i := total, p.edges; sum > 0; {
		move := uint8(w.choices[sum]>>(2*(i-first))) & moveBoth
		w.moves, i = append(w.moves, move), i-int(move&moveFirst)
		for range 1 + move/moveBoth {
			if w.shifts[sum] {
				first--
			}
			sum--
		}
	}
	slices.Reverse(w.moves)
	return true
}
