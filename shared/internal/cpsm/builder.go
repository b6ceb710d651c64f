package cpsm

import (
	"cmp"
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// lookAhead vertices tell well enough how long a point can stay.
const lookAhead = 16

// builder gives each vertex a point that the bans allow, with as few repeats as it can see.
type builder struct {
	reusing  *discrete
	balls    *balls
	repeats  *repeats
	matching matching

	near   [][]int32 // the points in each ball, nearest first, or more than crowded of them
	listed bool
	found  []int32
	// needy are vertices of which no two can share a visit, and needs their points.
	needy []int
	needs [][]int32
	// points has that of each vertex.
	points []int32
	guests []int32
}

func newBuilder(reusing *discrete, r *repeats) *builder {
	n := len(reusing.order)
	return &builder{
		reusing: reusing, balls: reusing.balls, repeats: r, matching: matching{rows: r.rows, limits: reusing.balls.limits},
		near: make([][]int32, n), needs: make([][]int32, n), points: make([]int32, n),
	}
}

// forget starts on another curve.
func (b *builder) forget() { b.listed = false }

func (b *builder) allows(i int, s int32) bool {
	b.balls.limits.Work++
	return b.balls.holds(i, s) && !b.repeats.bans.forbid(s, i, i)
}

// until returns the first vertex from i on that a point cannot have, or end.
func (b *builder) until(i, end int, s int32) int {
	for i < end && b.allows(i, s) {
		i++
	}
	return i
}

func (b *builder) list(out []int32, i, limit int) []int32 {
	tree, centre := b.reusing.anchors.tree, b.balls.centre[i]
	out = tree.Ball(out[:0], centre, b.balls.radius[i], limit)
	if b.balls.limits.Work += WorkQuery(tree) + int64(len(out)); len(out) <= crowded {
		slices.SortFunc(out, func(s, t int32) int {
			return cmp.Compare(vec.Dist2(centre, b.balls.point(s)), vec.Dist2(centre, b.balls.point(t)))
		})
	}
	return out
}

// assign sets the points. It says No if a vertex or a point has no partner, or if there are too few points.
func (b *builder) assign() Verdict {
	for i := 0; i < len(b.near) && !b.listed; i++ {
		b.near[i] = b.list(b.near[i], i, crowded)
	}
	if b.listed = true; !b.match() {
		return No
	}
	if cover := &b.reusing.cover; cover.owner != nil {
		if verdict := cover.covered(len(b.points), b.balls.limits, b.allows); verdict != Yes {
			return verdict
		}
	}
	visits := b.repeats.visits
	for _, s := range b.matching.given {
		visits[s]++
	}
	done := 0
	for next := 0; done < len(b.points); done++ {
		if next < len(b.needy) && b.needy[next] < done {
			next++
		}
		if b.points[done] = b.pick(done, next); b.points[done] == noPoint {
			break
		}
	}
	for _, s := range slices.Concat(b.matching.given, b.points[:done]) {
		visits[s] = 0
	}
	return verdictOf(done == len(b.points))
}

// match gives points to vertices that each need a visit of their own, since none of one's points can stay
// until the next.
func (b *builder) match() bool {
	b.needy = b.needy[:0]
	for i := 0; i < len(b.near); {
		next := i + 1
		if len(b.near[i]) <= crowded {
			need := b.needs[len(b.needy)][:0]
			for _, s := range b.near[i] {
				if !b.repeats.bans.forbid(s, i, i) {
					need, next = append(need, s), max(next, b.until(i+1, len(b.near), s))
				}
			}
			b.needs[len(b.needy)], b.needy = need, append(b.needy, i)
		}
		i = next
	}
	return b.matching.solve(b.needs[:len(b.needy)])
}

// pick returns the point for vertex i, given the first needy vertex from there on. A subset stays on a point
// for as long as it can. For all points it stays only if no point in the ball is unvisited; so each point that
// is left over can be put before a visit, at any vertex that it may have.
func (b *builder) pick(i, next int) int32 {
	all, before, given := b.reusing.cover.owner != nil, int32(noPoint), int32(noPoint)
	if i > 0 && b.allows(i, b.points[i-1]) {
		before = b.points[i-1]
	}
	if next < len(b.needy) && b.until(i, b.needy[next], b.matching.given[next]) == b.needy[next] {
		given = b.matching.given[next]
	}
	switch due := given != noPoint && b.needy[next] == i; {
	case due && given != before, !all && before == noPoint && given != noPoint:
		return given
	case !all && before != noPoint:
		return before
	}
	best, spare := b.freshest(i, all)
	switch {
	case best != noPoint && b.repeats.visits[best] == 0:
	case before != noPoint:
		return before
	case given != noPoint && !spare:
		return given
	}
	if best != noPoint {
		b.repeats.visits[best]++
	}
	return best
}

// freshest returns a point for vertex i, unvisited if there is one, and whether it has a row to spare. Among
// equals it takes that which can stay longest, or for all points that whose chance ends first.
func (b *builder) freshest(i int, all bool) (best int32, spare bool) {
	near := b.near[i]
	if len(near) > crowded { // so many that one is neither banned nor visited, or else all
		b.found = b.list(b.found, i, crowded+i+len(b.needy)+len(b.repeats.bans.list))
		near = b.found
	}
	const unvisited, visited, full = 0, 1, 2
	best, bestRank, bestStay, fresh := noPoint, full+1, 0, 0
	for k := 0; k < len(near) && fresh < lookAhead; k++ {
		s, rank := near[k], full
		if visits := int(b.repeats.visits[s]); visits == 0 {
			rank = unvisited
		} else if visits < b.repeats.rows(s) {
			rank = visited
		}
		if rank > bestRank || b.repeats.bans.forbid(s, i, i) {
			continue
		}
		stay := b.until(i+1, min(i+lookAhead, len(b.points)), s)
		if all && rank == unvisited {
			stay = -stay
		}
		if rank == unvisited {
			fresh++
		}
		if rank < bestRank || stay > bestStay {
			best, bestRank, bestStay = s, rank, stay
		}
	}
	return best, bestRank < full
}

// lay appends the path in which each vertex has one of the points. For all points, those that no vertex has
// come before the point of their owner.
func (b *builder) lay(path []visit, points []int32) []visit {
	owner, visits := b.reusing.cover.owner, b.repeats.visits
	b.guests = b.guests[:0]
	if owner != nil {
		for _, s := range points {
			visits[s] = 1
		}
		for s := range int32(len(owner)) {
			if visits[s] == 0 {
				b.guests = append(b.guests, s)
			}
			visits[s] = 0
		}
		slices.SortStableFunc(b.guests, func(s, t int32) int { return cmp.Compare(owner[s], owner[t]) })
		b.balls.limits.Work += int64(len(owner))
	}
	guests := b.guests
	for i, s := range points {
		for ; len(guests) > 0 && int(owner[guests[0]]) == i; guests = guests[1:] {
			path = stay(path, guests[0], i)
		}
		path = stay(path, s, i)
	}
	return path
}
