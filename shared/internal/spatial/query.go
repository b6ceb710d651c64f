package spatial

import (
	"math"
	"math/bits"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// None is the answer of a query that finds no point.
const None = -1

// walk holds the nodes that a query has still to look at.
type walk struct {
	nodes [32]int32
	size  int
}

func fromRoot() walk { return walk{nodes: [32]int32{1}, size: 1} }

// nextLeaf returns the next leaf whose box is within r of q, nearer sides first, or None.
func (t *Tree) nextLeaf(w *walk, q []float64, r float64) int {
	for w.size > 0 {
		w.size--
		id := int(w.nodes[w.size])
		if id > 1 && t.boxDist2(id, q) > r*r {
			continue
		}
		for id < t.firstLeaf {
			s := &t.splits[id]
			near, nearGap, farGap := 2*id, q[s.axis]-s.left, s.right-q[s.axis]
			if nearGap > farGap {
				near, nearGap, farGap = near+1, farGap, nearGap
			}
			if nearGap > r {
				break
			}
			if farGap <= r {
				w.nodes[w.size] = int32(near ^ 1)
				w.size++
			}
			id = near
		}
		if id >= t.firstLeaf {
			return id - t.firstLeaf
		}
	}
	return None
}

func (t *Tree) boxDist2(id int, q []float64) (sum float64) {
	both := t.boxes[2*len(q)*id:]
	if len(q) == 3 {
		both = both[:6]
		x, y, z := outside(q[0], both[0], both[3]), outside(q[1], both[1], both[4]), outside(q[2], both[2], both[5])
		return x*x + y*y + z*z
	}
	lo, hi := both[:len(q)], both[len(q):][:len(q)]
	for d, x := range q {
		gap := outside(x, lo[d], hi[d])
		sum += gap * gap
	}
	return sum
}

// outside returns the distance of x from a range, without a branch to mispredict. It is exact, for
// one of the two terms is 0 and the other a doubling.
func outside(x, lo, hi float64) float64 {
	below, above := lo-x, x-hi
	return (below + math.Abs(below) + (above + math.Abs(above))) / 2
}

// Outside reports that q is farther than r from the bounding box of the points.
func (t *Tree) Outside(q []float64, r float64) bool { return t.boxDist2(1, q) > r*r }

// Any returns some point within r of q, or None.
func (t *Tree) Any(q []float64, r float64) int32 {
	w := fromRoot()
	for leaf := t.nextLeaf(&w, q, r); leaf != None; leaf = t.nextLeaf(&w, q, r) {
		if mask := t.scanBall(leaf, q, r*r); mask != 0 {
			return t.starts[leaf] + int32(bits.TrailingZeros64(mask))
		}
	}
	return None
}

// Ball appends the points within r of q. It may stop early once out is longer than limit.
func (t *Tree) Ball(out []int32, q []float64, r float64, limit int) []int32 {
	w := fromRoot()
	for leaf := t.nextLeaf(&w, q, r); leaf != None && len(out) <= limit; leaf = t.nextLeaf(&w, q, r) {
		out = appendMask(out, t.starts[leaf], t.scanBall(leaf, q, r*r))
	}
	return out
}

// Tube appends the points within r of the segment ab. It may stop early once out is longer than limit.
func (t *Tree) Tube(out []int32, a, b []float64, r float64, limit int) []int32 {
	inverse := 0.0
	if length2 := vec.Dist2(a, b); length2 > 0 {
		inverse = 1 / length2
	}
	w := fromRoot()
	for w.size > 0 && len(out) <= limit {
		w.size--
		id := int(w.nodes[w.size])
		for id < t.firstLeaf {
			s := &t.splits[id]
			least, most := a[s.axis], b[s.axis]
			if least > most {
				least, most = most, least
			}
			left, right := least-r <= s.left, most+r >= s.right
			if left && right {
				if t.tubeMisses(id, a, b, r, inverse) {
					break
				}
				w.nodes[w.size] = int32(2*id + 1)
				w.size++
			} else if !left && !right {
				break
			}
			if id *= 2; !left {
				id++
			}
		}
		if leaf := id - t.firstLeaf; leaf >= 0 {
			out = appendMask(out, t.starts[leaf], t.scanTube(leaf, a, b, r*r, inverse))
		}
	}
	return out
}

// tubeMisses reports that the ball around a node's box is more than r from the segment ab.
func (t *Tree) tubeMisses(id int, a, b []float64, r, inverse float64) bool {
	lo, hi := t.box(id)
	var at, diagonal2, dist2 float64
	for d, x := range a {
		at += ((lo[d]+hi[d])/2 - x) * (b[d] - x)
		diagonal2 += (hi[d] - lo[d]) * (hi[d] - lo[d])
	}
	at = vec.Clamp(at*inverse, 0, 1)
	for d, x := range a {
		gap := (lo[d]+hi[d])/2 - x - at*(b[d]-x)
		dist2 += gap * gap
	}
	r += math.Sqrt(diagonal2) * (0.5 + 0x1p-40)
	return dist2 > r*r
}

func appendMask(out []int32, start int32, mask uint64) []int32 {
	for ; mask != 0; mask &= mask - 1 {
		out = append(out, start+int32(bits.TrailingZeros64(mask)))
	}
	return out
}
