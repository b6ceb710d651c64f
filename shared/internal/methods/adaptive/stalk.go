package adaptive

import "github.com/tcpsm/tcpsm/shared/internal/cpsm"

// stalk is visit for a hunt. It follows the cells in which each vertex may be near a point, until
// one is small enough to descend from. The others are about the same placement, and are given up.
func (w *walker) stalk() {
	if w.sighted(w.aim.eps()) {
		w.thread.Descend(w.cell.Sample)
		w.stack.values = w.stack.values[:0]
	}
}

// sighted drops or splits the current cell of a hunt, unless it is small and passes.
func (w *walker) sighted(eps float64) bool {
	if !w.spread(eps) || w.thread.Vertices().Within(w.pose, eps) == cpsm.No {
		return false
	}
	if w.pose.Reach() < smallReach*eps {
		return true
	}
	w.split(eps)
	return false
}
