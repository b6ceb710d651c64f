package cpsm

import (
	"math"
	"slices"
)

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
	balls   *balls
	rows    func(point int32) int
	bans    *bans
	visits  []int32 // of each point; all 0 between calls
	effort  int     // the branches that may still fail
	tangled bool    // the last check got past the one that may reuse points
	// blame has for some points how often their bans have failed at once, with the recent ones weighing more.
	blame    map[int32]float64
	weight   float64
	branches int
}

func newRepeats(b *balls, rows func(int32) int, bans *bans) *repeats {
	bans.latest = make([]int32, b.points.Len())
	return &repeats{balls: b, rows: rows, bans: bans, visits: make([]int32, b.points.Len()), blame: map[int32]float64{}, weight: 1}
}

// From blurredRadius times the distance on, a ball is mostly reach.
const blurredRadius = 4

// decide takes the verdict of the check that may reuse points. After a Yes it calls untangle, unless the curve has a
// reach at which that would hardly tell more.
func (r *repeats) decide(reusing Verdict, untangle func() Verdict) Verdict {
	if r.tangled = reusing == Yes; !r.tangled {
		return reusing
	}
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
//
// It takes the point with the most blame. Repeats far apart do not bear on each other, so one that cannot be
// resolved would otherwise be tried again for each way to resolve those before it.
func (r *repeats) find(path []visit) (places []int) {
	r.balls.limits.Work += int64(len(path) / 2)
	worst, most := int32(noPoint), -1.0
	for _, v := range path {
		if r.visits[v.point]++; r.visits[v.point] > 1 && int(r.visits[v.point]) > r.rows(v.point) && r.blame[v.point] > most {
			worst, most = v.point, r.blame[v.point]
		}
	}
	r.forget(path)
	for k := 0; worst != noPoint && len(places) <= r.rows(worst); k++ {
		if path[k].point == worst {
			places = append(places, k)
		}
	}
	return places
}

// Each failure weighs blameGrowth times the one before. All are forgotten when that has come to mostWeight.
const blameGrowth, mostWeight = 1.02, 1e100

func (r *repeats) accuse(s int32) {
	if r.weight *= blameGrowth; r.weight > mostWeight {
		clear(r.blame)
		r.weight = 1
	}
	r.blame[s] += r.weight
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
	r.branches++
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
		before := r.branches
		verdict := next()
		if r.bans.pop(); verdict != No {
			return verdict
		}
		if r.effort--; r.branches == before {
			r.accuse(s)
		}
	}
	return No
}
