package planesweep

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
	"sort"

	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// workEvent is the work of one event, in the unit of cpsm.Limits.
const workEvent = 40

// interval is a stretch of the sweep line between two arcs.
type interval struct {
	counts  []int32 // the paper's membership array: the disks of each colour that hold it
	present int     // the colours with a count above 0
}

// sweep is the state of the line. The disks from oldest to newest-1 are on it; they have one
// radius, so they leave in the order in which they came, and only crossings need the queue.
type sweep struct {
	in       *search.Instance
	thread   *search.Thread
	decision *search.Decision
	disks    []disk
	colours  int
	sample   transform.Sample

	y              float64
	oldest, newest int
	line           line
	queue          crossings
	slots          map[arc]*slot
	full           map[*slot]struct{} // the intervals that have every colour
	spare          []*slot
	events         int64
}

func (w *sweep) begins(disk int) float64 {
	if disk == len(w.disks) {
		return math.Inf(1)
	}
	return w.disks[disk].centre.Y - w.decision.Radius
}

func (w *sweep) Run(p search.Part) (bound float64, rest *search.Part) {
	w.decision.Begin(p.Round.Epsilon)
	if w.decision.Passed() || !w.open(int(p.From)) {
		return w.decision.End(p, p.From)
	}
	defer func() { w.thread.Samples += w.events }()
	for w.newest < int(p.To) {
		w.add()
		if !w.advance(w.begins(w.newest)) {
			return w.decision.End(p, int64(w.newest-1))
		}
		if w.thread.Pause() {
			break
		}
	}
	return w.decision.End(p, int64(w.newest))
}

// open sets up the line at the height where a disk is about to begin. It reports false if stopped.
func (w *sweep) open(next int) bool {
	w.y, w.newest, w.events = w.begins(next), next, 0
	w.oldest = sort.Search(next, func(d int) bool { return w.disks[d].centre.Y+w.decision.Radius > w.y })
	w.line, w.queue, w.slots, w.full = line{}, w.queue[:0], map[arc]*slot{}, map[*slot]struct{}{}
	arcs := make([]arc, 0, 2*(w.newest-w.oldest))
	for d := w.oldest; d < w.newest; d++ {
		arcs = append(arcs, arc{int32(d), -1}, arc{int32(d), 1})
	}
	slices.SortStableFunc(arcs, func(a, b arc) int { return cmp.Compare(w.x(a, w.y), w.x(b, w.y)) })
	var prev *slot
	for _, a := range arcs {
		if prev = w.insert(prev, a); w.thread.Stopped() {
			return false
		}
	}
	return true
}

// advance handles every event below the height end. It reports false if the sweep has to end early.
func (w *sweep) advance(end float64) bool {
	for w.oldest < w.newest {
		leaves, next := w.disks[w.oldest].centre.Y+w.decision.Radius, end
		if len(w.queue) > 0 {
			next = min(next, w.queue[0].at)
		}
		if next = min(next, leaves); next > w.y {
			w.checkFull((w.y + next) / 2)
			w.y = next
		}
		w.thread.Limits.Work += workEvent
		switch w.events++; {
		case w.decision.Passed() || w.thread.Stopped():
			return false
		case len(w.queue) > 0 && w.queue[0].at <= next:
			w.cross(w.queue[0])
		case leaves <= next:
			w.drop()
		default:
			return true
		}
	}
	w.y = end
	return true
}

// checkFull checks the middle of every interval that has all colours. Doing so between events,
// not at them, means that it does not matter in which order events at one height were handled.
func (w *sweep) checkFull(y float64) {
	for s := range w.full {
		w.sample.X[0], w.sample.X[1] = (w.x(s.arc, y)+w.x(s.next.arc, y))/2, y
		w.decision.Check(w.sample)
	}
}

// add splits an interval in three where the next disk begins.
func (w *sweep) add() {
	d := int32(w.newest)
	prev := w.line.find(func(s *slot) bool { return w.x(s.arc, w.y) < w.disks[d].centre.X })
	w.insert(w.insert(prev, arc{d, -1}), arc{d, 1})
	w.newest++
}

func (w *sweep) insert(prev *slot, a arc) *slot {
	var s *slot
	if last := len(w.spare) - 1; last >= 0 {
		s, w.spare = w.spare[last], w.spare[:last]
	} else {
		s = &slot{interval: interval{counts: make([]int32, w.colours)}}
	}
	if s.arc, s.due, s.present = a, -1, 0; prev != nil {
		copy(s.counts, prev.counts)
		s.present = prev.present
	} else {
		clear(s.counts)
	}
	w.slots[a] = s
	w.line.insert(prev, s)
	w.count(s, a, 1)
	w.schedule(prev)
	w.schedule(s)
	return s
}

// drop merges the intervals around the oldest disk where it ends. Arcs that rounding has left
// between its two are moved out first.
func (w *sweep) drop() {
	left, right := arc{int32(w.oldest), -1}, arc{int32(w.oldest), 1}
	for w.slots[left].next.arc != right {
		w.cross(w.slots[left])
	}
	prev := w.slots[left].prev
	for _, a := range [2]arc{left, right} {
		s := w.slots[a]
		w.cancel(s)
		w.line.remove(s)
		delete(w.slots, a)
		delete(w.full, s)
		w.spare = append(w.spare, s)
	}
	w.oldest++
	w.schedule(prev)
}

// cross swaps the arc of s with the next. Only the interval between them changes.
func (w *sweep) cross(s *slot) {
	next := s.next
	w.count(s, s.arc, -1)
	w.count(s, next.arc, 1)
	s.arc, next.arc = next.arc, s.arc
	w.slots[s.arc], w.slots[next.arc] = s, next
	w.schedule(s.prev)
	w.schedule(s)
	w.schedule(next)
}

// count applies the effect of passing an arc to the interval of s, or with times -1 takes it back.
func (w *sweep) count(s *slot, a arc, times int32) {
	d, wasFull := &w.disks[a.disk], s.present == w.colours
	s.change(d.vertex, -a.side*times)
	if w.in.Version.AllPoints {
		s.change(int32(w.in.Space.Curve.Len())+d.point, -a.side*times)
	}
	if s.present == w.colours {
		w.full[s] = struct{}{}
	} else if wasFull {
		delete(w.full, s)
	}
}

func (i *interval) change(colour, by int32) {
	if i.counts[colour] > 0 {
		i.present--
	}
	if i.counts[colour] += by; i.counts[colour] > 0 {
		i.present++
	}
}

func (w *sweep) cancel(s *slot) {
	if s.due >= 0 {
		heap.Remove(&w.queue, s.due)
	}
}

// schedule queues the next crossing of the arc of s with its right neighbour.
func (w *sweep) schedule(s *slot) {
	if s == nil {
		return
	}
	if w.cancel(s); s.next == nil {
		return
	}
	var found bool
	if s.at, found = w.inversion(s.arc, s.next.arc, w.y); found {
		heap.Push(&w.queue, s)
	}
}
