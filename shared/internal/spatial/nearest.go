package spatial

import (
	"math"
	"math/bits"
)

// Nearest returns the point nearest to q, or None when it is farther than r.
func (t *Tree) Nearest(q []float64, r float64) int32 {
	leaf, dist2 := t.nearestLeaf(q, r*r)
	if leaf == None {
		return None
	}
	// A compiler that fuses multiply-adds may round the two scans differently, by a few units.
	return t.starts[leaf] + int32(bits.TrailingZeros64(t.scanBall(leaf, q, dist2*(1+0x1p-48))))
}

// Distance returns the distance from q to the nearest point, or r if that is less.
func (t *Tree) Distance(q []float64, r float64) float64 {
	_, dist2 := t.nearestLeaf(q, r*r)
	return math.Sqrt(dist2)
}

// nearestLeaf returns the leaf of the nearest point and its squared distance, or None and limit2 if
// that is less. Of two boxes it takes the nearer first, which matters when q is far from the points.
func (t *Tree) nearestLeaf(q []float64, limit2 float64) (leaf int, dist2 float64) {
	var gaps [32]float64 // the squared distances of the boxes of the walk
	leaf, dist2 = None, limit2
	for w := fromRoot(); w.size > 0; {
		w.size--
		id, gap := int(w.nodes[w.size]), gaps[w.size]
		for id < t.firstLeaf && gap <= dist2 {
			other := t.boxDist2(2*id+1, q)
			if id, gap = 2*id, t.boxDist2(2*id, q); other < gap {
				id, gap, other = id+1, other, gap
			}
			if other <= dist2 {
				w.nodes[w.size], gaps[w.size] = int32(id^1), other
				w.size++
			}
		}
		if gap > dist2 {
			continue
		}
		if least := t.scanLeast(id-t.firstLeaf, q); least <= dist2 {
			leaf, dist2 = id-t.firstLeaf, least
		}
	}
	return leaf, dist2
}
