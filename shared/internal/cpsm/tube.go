package cpsm

import (
	"iter"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// stop is a point in the tube of a segment.
type stop struct {
	lo, hi float64 // the positions on the segment that it can be matched to
	point  int32
	// through is the last ball that an edge from here might meet after all the earlier ones; 0 until known.
	through int32
	// arrive and leave mark the stop while a clause is built.
	arrive, leave bool
}

// keptStops, which take 8 MB, is about the most that the tubes of a curve keep for the sake of all.
const keptStops = 1 << 18

// tubes lists the points near each segment, on first use.
type tubes struct {
	balls  *balls
	tree   *spatial.Tree
	stops  [][]stop
	listed []bool
	least  []int // the number of points that each tube is known to have
	found  []int32
	kept   int // the most points of a tube that all keeps
}

func newTubes(b *balls, tree *spatial.Tree) *tubes {
	n := b.last()
	return &tubes{
		balls: b, tree: tree, stops: make([][]stop, n), listed: make([]bool, n), least: make([]int, n),
		kept: max(crowded, keptStops/max(1, n)),
	}
}

// forget starts on another curve.
func (t *tubes) forget() {
	clear(t.listed)
	clear(t.least)
}

// tube returns the stops of segment i in order of lo.
func (t *tubes) tube(i int) []stop {
	t.fits(i, math.MaxInt)
	return t.stops[i]
}

// all yields the stops of tube i in any order. Every point may be in every tube, so those of a large
// one are found anew each time. The loop must not ask for another tube.
func (t *tubes) all(i int) iter.Seq[stop] {
	return func(yield func(stop) bool) {
		if !t.fits(i, t.kept) {
			t.find(i, math.MaxInt)
			t.measure(i, yield)
			return
		}
		for _, u := range t.stops[i] {
			if !yield(u) {
				return
			}
		}
	}
}

// stopOf returns the stop that all yields for point s, if any.
func (t *tubes) stopOf(i int, s int32) (_ stop, found bool) {
	for u := range t.all(i) {
		if u.point == s {
			return u, true
		}
	}
	return stop{}, false
}

// fits reports whether tube i has at most limit points, and if so lists them.
func (t *tubes) fits(i, limit int) bool {
	if !t.listed[i] && t.least[i] <= limit {
		if t.find(i, limit); t.least[i] <= limit {
			t.list(i)
		}
	}
	return t.least[i] <= limit
}

// find gathers the points of tube i, until there are more than limit.
func (t *tubes) find(i, limit int) {
	t.balls.placeTo(i + 1)
	t.balls.limits.Work += WorkTube(t.tree)
	t.found = t.tree.Tube(t.found[:0], t.balls.centre[i], t.balls.centre[i+1], t.balls.width(i), limit)
	t.least[i] = len(t.found)
}

// list makes the points that were just found the stops of tube i.
func (t *tubes) list(i int) {
	stops := t.stops[i][:0]
	t.measure(i, func(u stop) bool {
		stops = append(stops, u)
		return true
	})
	sortStops(stops)
	t.stops[i], t.listed[i] = stops, true
}

// measure yields the points that were just found as stops of tube i.
func (t *tubes) measure(i int, yield func(stop) bool) {
	t.balls.limits.Work += workStop * int64(len(t.found))
	var segment vec.Line
	if t.balls.solid != nil {
		segment = vec.NewLine(t.balls.solid[i], t.balls.solid[i+1])
	}
	for _, s := range t.found {
		var lo, hi float64
		if t.balls.solid != nil {
			lo, hi = segment.Interval(t.balls.at(s), t.balls.width(i))
		} else {
			lo, hi = t.balls.onSegment(i, s)
		}
		if lo <= hi && !yield(stop{lo: lo, hi: hi, point: s}) {
			return
		}
	}
}

func sortStops(stops []stop) {
	if len(stops) > 24 {
		slices.SortFunc(stops, func(a, b stop) int {
			switch {
			case a.lo < b.lo:
				return -1
			case a.lo > b.lo:
				return 1
			}
			return 0
		})
		return
	}
	for i := 1; i < len(stops); i++ {
		moved, j := stops[i], i
		for ; j > 0 && stops[j-1].lo > moved.lo; j-- {
			stops[j] = stops[j-1]
		}
		stops[j] = moved
	}
}

// sees reports whether an edge from stop v of tube i might meet the balls i+1 to j in order.
func (t *tubes) sees(v *stop, i, j int) bool {
	if j == i+1 || t.balls.solid == nil {
		return true
	}
	if v.through == 0 {
		v.through = int32(t.horizon(t.balls.at(v.point), i+1))
	}
	return int(v.through) >= j
}

// horizon returns the last ball before the first that no ray from v can meet in order. A ray
// must lie in the cone that each ball spans from v, so any two cones must overlap; each is tried
// against the narrowest before it. And no ball may end nearer to v than an earlier one begins.
func (t *tubes) horizon(v vec.XYZ, first int) int {
	near, sin, cos, axis := 0.0, 1.0, 0.0, vec.XYZ{}
	for j := first; j < t.balls.last(); j++ {
		t.balls.placeTo(j)
		t.balls.limits.Work += 2
		next := t.balls.solid[j].Sub(v)
		dist, r := next.Norm(), t.balls.radius[j]
		if dist+r < near {
			return j - 1
		}
		if dist <= r {
			continue
		}
		s := r / dist
		c := math.Sqrt((1 - s) * (1 + s))
		// The allowance exceeds the rounding of three numbers of size 1.
		if sin < 1 && axis.Dot(next) < (cos*c-sin*s-0x1p-44)*dist {
			return j - 1
		}
		if near = max(near, dist-r); s < sin {
			sin, cos, axis = s, c, next.Times(1/dist)
		}
	}
	return t.balls.last()
}

// bends reports that no segment meets the balls first to last in order. If one did, it would
// pass each ball between at a point of the hull of the outer two; three of those are tried.
func (t *tubes) bends(first, last int) bool {
	if last-first < 2 || t.balls.solid == nil {
		return false
	}
	outer, chord := max(t.balls.radius[first], t.balls.radius[last]), vec.NewLine(t.balls.solid[first], t.balls.solid[last])
	for _, b := range [3]int{first + 1, (first + last) / 2, last - 1} {
		if r := outer + t.balls.radius[b]; chord.Dist2(t.balls.solid[b]) > r*r {
			return true
		}
		if last-first == 2 {
			break
		}
	}
	return false
}
