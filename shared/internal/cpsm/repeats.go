package cpsm

import (
	"math"
	"slices"
)

// visit is a stay of a path on one point, from one slot to another. Slots are places along the curve.
type visit struct {
	point       int32
	first, last int
}

// stay appends a visit to a path, or lengthens the last if that is of the same point.
func stay(path []visit, point int32, slot int) []visit {
	if n := len(path); n > 0 && path[n-1].point == point {
		path[n-1].last = slot
		return path
	}
	return append(path, visit{point, slot, slot})
}

func pointsOf(path []visit) []int32 {
	points := make([]int32, len(path))
	for k, v := range path {
		points[k] = v.point
	}
	return points
}

// bans is a stack of the visits that a branch forbids. The zero value has none.
type bans struct {
	list   []visit
	links  []int32 // for each ban, one more than the place of the one before it on its point
	latest []int32 // the same for each point
}

// forbid reports that one ban keeps a point from all slots first to last.
func (b *bans) forbid(s int32, first, last int) bool {
	return len(b.list) > 0 && b.find(s, first, last)
}

func (b *bans) find(s int32, first, last int) bool {
	for k := b.latest[s]; k > 0; k = b.links[k-1] {
		if ban := b.list[k-1]; ban.first <= first && last <= ban.last {
			return true
		}
	}
	return false
}

func (b *bans) push(ban visit) {
	b.list, b.links = append(b.list, ban), append(b.links, b.latest[ban.point])
	b.latest[ban.point] = int32(len(b.list))
}

func (b *bans) pop() {
	top := len(b.list) - 1
	b.latest[b.list[top].point] = b.links[top]
	b.list, b.links = b.list[:top], b.links[:top]
}

// divide parts two visits of a point: the slots up to end are on one side, and those from begin on the other.
// If a single visit can be on both, then no path with that one has the visit in between, which else has no point.
type divide struct {
	end, begin int
	between    visit
}

// noPoint is the point of a visit that is not there.
const noPoint = -1

// repeats finds the points that a path visits too often, and branches on which visits may keep them.
type repeats struct {
	balls  *balls
	rows   func(point int32) int
	bans   *bans
	visits []int32 // of each point; all 0 between calls
	effort int     // the branches that may still fail
}

func newRepeats(b *balls, rows func(int32) int, bans *bans) *repeats {
	bans.latest = make([]int32, b.points.Len())
	return &repeats{balls: b, rows: rows, bans: bans, visits: make([]int32, b.points.Len())}
}

// From blurredRadius times the distance on, a ball is mostly reach.
const blurredRadius = 4

// decide follows a Yes of the check that may reuse points. It calls untangle, unless the curve has a reach at which
// that would hardly tell more.
func (r *repeats) decide(untangle func() Verdict) Verdict {
	b := r.balls
	if slices.Max(b.radius) > b.eps {
		if b.eps < b.limits.Reusing*reusingShare || slices.Min(b.radius) > blurredRadius*b.eps {
			return Yes
		}
		return untangle()
	}
	verdict := untangle()
	if verdict != Yes {
		b.limits.Reusing = min(b.limits.Reusing, b.eps)
	}
	return verdict
}

// reusingShare allows for a sample that was checked at a slightly larger distance than its cell.
const reusingShare = 0.99

// find returns the places in a path of the first visits of one point that are more than it has rows, or nil.
func (r *repeats) find(path []visit) (places []int) {
	r.balls.limits.Work += int64(len(path) / 2)
	seen := 0
	for ; seen < len(path) && places == nil; seen++ {
		s := path[seen].point
		if r.visits[s]++; r.visits[s] == 1 || int(r.visits[s]) <= r.rows(s) {
			continue
		}
		for k, v := range path[:seen+1] {
			if v.point == s {
				places = append(places, k)
			}
		}
	}
	r.forget(path[:seen])
	return places
}

func (r *repeats) forget(path []visit) {
	for _, v := range path {
		r.visits[v.point] = 0
	}
}

// branch takes the divides between the visits of a point, which are one more than it has rows. A unique path has
// a visit across one of the divides, or none in one of the stretches that they leave. Each branch bans a visit of
// the current path, so the search ends.
func (r *repeats) branch(s int32, divides []divide, next func() Verdict) Verdict {
	var choices []visit
	for _, d := range divides {
		if d.between.point != noPoint {
			choices = append(choices, d.between)
		}
	}
	last := math.MaxInt
	for _, d := range slices.Backward(divides) {
		choices, last = append(choices, visit{s, d.begin, last}), d.end
	}
	for _, ban := range append(choices, visit{s, math.MinInt, last}) {
		if r.effort < 0 || r.balls.stopped() {
			return Unknown
		}
		r.bans.push(ban)
		verdict := next()
		if r.bans.pop(); verdict != No {
			return verdict
		}
		r.effort--
	}
	return No
}
