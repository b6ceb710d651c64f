package cpsm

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
