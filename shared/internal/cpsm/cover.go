package cpsm

// cover gives every point an owner: a vertex or a segment that it is near.
type cover struct {
	owner []int32
	// suspects are the points that last had no owner, latest first. They are tried before the rest.
	suspects [4]int32
}

func newCover(points int) cover { return cover{owner: make([]int32, points)} }

// adopt finds an owner for point s among count, trying outwards from the guess.
func (c *cover) adopt(s, guess int32, count int, near func(owner int, s int32) bool) bool {
	if near(int(c.owner[s]), s) {
		return true
	}
	for up, down := int(guess), int(guess)-1; up < count || down >= 0; up, down = up+1, down-1 {
		if up < count && near(up, s) {
			c.owner[s] = int32(up)
			return true
		}
		if down >= 0 && near(down, s) {
			c.owner[s] = int32(down)
			return true
		}
	}
	return false
}

// covered reports whether every point has an owner. After No, the first suspect has none.
func (c *cover) covered(count int, limits *Limits, near func(owner int, s int32) bool) Verdict {
	for rank, s := range c.suspects {
		if !c.adopt(s, c.owner[s], count, near) {
			c.suspect(s, rank)
			return No
		}
	}
	limits.Work += int64(len(c.owner)) / 2
	guess := int32(0) // points come in spatial order, so neighbours have similar owners
	for s := range int32(len(c.owner)) {
		if !c.adopt(s, guess, count, near) {
			c.suspect(s, len(c.suspects)-1)
			return No
		}
		if guess = c.owner[s]; limits.Stop.Load() {
			return Unknown
		}
	}
	return Yes
}

func (c *cover) suspect(s int32, rank int) {
	copy(c.suspects[1:rank+1], c.suspects[:rank])
	c.suspects[0] = s
}

// improve moves each point to an owner that is nearer than both its neighbours.
func (c *cover) improve(count int, distance func(owner int, s int32) float64) {
	for s := range int32(len(c.owner)) {
		owner := int(c.owner[s])
		best := distance(owner, s)
		for _, step := range [2]int{1, -1} {
			for next := owner + step; next >= 0 && next < count; next += step {
				d := distance(next, s)
				if d >= best {
					break
				}
				owner, best = next, d
			}
		}
		c.owner[s] = int32(owner)
	}
}

// groups returns the points of each of count owners.
func groups(owner []int32, count int) [][]int32 {
	out := make([][]int32, count)
	for s, i := range owner {
		out[i] = append(out[i], int32(s))
	}
	return out
}
