package cpsm

import "github.com/tcpsm/tcpsm/shared/internal/spatial"

// What a check adds to Limits.Work. The unit is the test of one point or edge against one ball,
// which takes 5 to 10 ns. The others are rounded from profiles; they steer effort, and no bound
// depends on them.
const (
	workPlace  = 1
	workLook   = 1 // in the field
	workStop   = 4 // measuring and sorting a point of a tube
	workBundle = 6
	workState  = 10 // looking up one of two curves, and noting it
	workServe  = 12 // finding a need its point in a matching
	workLearn  = 80 // a query for the nearest point, from far off
)

// WorkQuery is that of looking for a point in a ball: one leaf, and the way down to it.
func WorkQuery(tree *spatial.Tree) int64 { return 4 + 2*int64(tree.Depth()) }

// WorkTube is that of finding the points in a tube, which crosses more leaves the more there are.
func WorkTube(tree *spatial.Tree) int64 { return 8 + 2*int64(tree.Depth()*tree.Depth()) }

// Learn counts the work of a field that learns one distance.
func (l *Limits) Learn() { l.Work, l.learnt = l.Work+workLearn, l.learnt+workLearn }

// Steady returns the work without what fields have learnt, which would not be needed a second time.
func (l *Limits) Steady() int64 { return l.Work - l.learnt }
