package planesweep

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// arc is the left or the right half of a disk's circle.
type arc struct {
	disk int32
	side int32 // -1 for the left, which leads into the disk, and 1 for the right
}

// x returns where an arc is at height y.
func (w *sweep) x(a arc, y float64) float64 {
	c := w.disks[a.disk].centre
	return c.X + float64(a.side)*math.Sqrt(max(0, (w.decision.Radius-(y-c.Y))*(w.decision.Radius+(y-c.Y))))
}

// inversion returns the first height from y on at which arc a is to the right of arc b.
//
// The order of two arcs can change only where their circles meet. It is evaluated once for each
// span between those heights, well inside it, and in the same way whichever arc comes first. So it is
// a function of the pair and the height alone: a swap always undoes one inversion, and any number
// of events at one height comes to an end. Rounding can misplace an arc only where it is within
// rounding of its neighbour, which is far less than the margin in the radius.
func (w *sweep) inversion(a, b arc, y float64) (at float64, found bool) {
	if a.disk == b.disk {
		return y, a.side > b.side
	}
	flipped := a.disk > b.disk
	if flipped {
		a, b = b, a
	}
	lower, upper := w.disks[a.disk].centre, w.disks[b.disk].centre
	first, last := upper.Y-w.decision.Radius, lower.Y+w.decision.Radius
	heights := [4]float64{first, last, last, last}
	if points, meet := vec.Circles(lower, w.decision.Radius, upper, w.decision.Radius); meet {
		heights[1] = vec.Clamp(min(points[0].Y, points[1].Y), first, last)
		heights[2] = vec.Clamp(max(points[0].Y, points[1].Y), first, last)
	}
	for k, from := range heights[:3] {
		if to := heights[k+1]; to > y && to > from && w.rightOf(a, b, from, to) != flipped {
			return max(y, from), true
		}
	}
	return 0, false
}

// rightOf compares two arcs that do not cross between two heights. Circles that rounding has just
// parted may still touch at one height there, so their gaps at two heights are added.
func (w *sweep) rightOf(a, b arc, from, to float64) bool {
	low, high := from+(to-from)/3, to-(to-from)/3
	return (w.x(a, low)-w.x(b, low))+(w.x(a, high)-w.x(b, high)) > 0
}
