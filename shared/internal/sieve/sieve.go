// Package sieve drops the cells of a roaming curve in bulk.
//
// Cells that differ only in their translation place the landmarks alike, but for a shift. So a node
// holds one box of the other parameters and a list of translations. Each landmark is placed once for
// the whole list, and the field then drops, eight at a time, the translations at which no point is
// within its reach. What the field cannot decide is handed on as plain cells.
package sieve

import (
	"slices"

	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/landmark"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// These decide the time alone. Each is the best of a few values on scans, proteins and tracks.
const (
	// maxList keeps the voxels that a node reads in the cache, and a part small when it is handed back.
	maxList = 512
	// Landmarks are tried in groups that double from firstGroup to widestGroup. The list is packed after each.
	firstGroup, widestGroup = 2, spatial.MaxProbes
	// The field blurs a radius r by about side²/(3r). The sieve stops at a reach of sharpness·side²/r.
	sharpness = 2
	// Below a reach of nearRadii times the landmarks' own, they tell little more. For vertices that
	// is only so where the share stalled of a list passes.
	nearRadii, stalled = 0.5, 0.9
	// Wider landmarks that stall below checkedRadii are left to the check, which knows more than they do.
	checkedRadii = 2.5
	// finestTile, times the side of the finest voxels, is less than any tile that is sifted.
	finestTile = 1.0 / 16
)

// Work, in the unit of cpsm.Limits.
const (
	workNode = 15
	workAim  = 3
	// perWork landmarks at one translation are one unit.
	perWork = 4
)

// Sieve searches cells depth first. It belongs to one goroutine.
type Sieve struct {
	space  *transform.Space
	field  *spatial.Field
	limits *cpsm.Limits
	pose   *transform.Pose
	probes []spatial.Probe
	// For outliers: the codes that pass one landmark, and how many each of the list has failed.
	passed []uint32
	failed []int32

	nodes []*node
	spare []*node
	cell  transform.Cell
	// Tried counts the cells that were tested. Its reader resets it.
	Tried int64
}

// Task is what the cells are tested against.
type Task struct {
	Marks    *landmark.Placed // that hold for Eps
	Eps      float64
	Outliers int // how many of them may fail
	// Take is given each cell that the sieve cannot decide, and must not keep it.
	Take func(transform.Cell)
}

// New returns a sieve for a family that translates and rotates, among points that spread.
func New(space *transform.Space, tree *spatial.Tree, limits *cpsm.Limits) *Sieve {
	return &Sieve{space: space, field: tree.NewField(limits.Learn), limits: limits, pose: space.NewPose(), cell: space.NewCell()}
}

// Add puts a cell on top of the others.
func (s *Sieve) Add(c transform.Cell) {
	_, least := s.field.Sides()
	n := s.copyOf(&node{chart: c.Chart, tiling: newTiling(c, s.space.Curve.Dim, finestTile*least), list: []uint32{0}})
	copy(n.x[:], c.X)
	copy(n.half[:], c.Half)
	s.nodes = append(s.nodes, n)
}

// Len returns the number of nodes that are left.
func (s *Sieve) Len() int { return len(s.nodes) }

// Drain empties the sieve into cells that hold all that it has left, from the bottom up.
func (s *Sieve) Drain(take func(transform.Cell)) {
	for _, n := range s.nodes {
		take(n.cell(n.region, &s.cell))
	}
	s.spare, s.nodes = append(s.spare, s.nodes...), s.nodes[:0]
}

// Step works on the top node.
func (s *Sieve) Step(t *Task) {
	n := s.nodes[len(s.nodes)-1]
	s.nodes = s.nodes[:len(s.nodes)-1]
	s.visit(n, t)
}

// Generation replaces the nodes by what is left of some of them. That is for counting. It tells choose
// how many there are, and each visit returns how many new ones there are so far.
func (s *Sieve) Generation(t *Task, choose func(size int, visit func(member int) (next int))) {
	old := slices.Clone(s.nodes)
	s.nodes = s.nodes[:0]
	choose(len(old), func(member int) int {
		s.visit(s.copyOf(old[member]), t)
		return len(s.nodes)
	})
	s.spare = append(s.spare, old...)
}

// visit sifts the translations of a node and halves them, until it is done or has to be split in two.
// The balls of a cell's halves stick out of its own, so no test makes the one before it needless.
func (s *Sieve) visit(n *node, t *Task) {
	s.limits.Work += workNode
	for len(n.list) <= maxList {
		cell := n.cell(tile{depth: n.depth}, &s.cell)
		if s.settles(n, cell, t) {
			s.spare = append(s.spare, n)
			return
		}
		k, _ := s.space.Widest(cell)
		switch {
		case k >= s.space.Curve.Dim:
			s.splitBox(n, k)
			return
		case !n.double(k):
			s.handOn(n, t)
			s.spare = append(s.spare, n)
			return
		}
	}
	s.splitList(n)
}

// settles sifts a node, given its cell for the code 0, and reports that nothing of it is left here.
func (s *Sieve) settles(n *node, cell transform.Cell, t *Task) bool {
	if s.space.Excludes(cell) {
		return true
	}
	s.pose.Spread(cell)
	before := len(n.list)
	if !s.sift(n, t) {
		return true
	}
	reach, radius := s.pose.Reach(), t.Marks.Typical()
	side, _ := s.field.Sides()
	radii, stalls := reach/(t.Eps+radius), float64(len(n.list)) >= stalled*float64(before)
	near := radii < nearRadii && stalls
	if radius > 0 {
		near = radii < nearRadii || radii < checkedRadii && stalls
	}
	if near || reach*(reach+t.Eps+radius) < sharpness*side*side {
		s.handOn(n, t)
		return true
	}
	return false
}

func (s *Sieve) handOn(n *node, t *Task) {
	for _, code := range n.list {
		t.Take(n.cell(tile{code, n.depth}, &s.cell))
	}
}

// sift drops the translations at which some landmark has no point within its reach, which is the
// same for all of them. It reports whether any is left.
func (s *Sieve) sift(n *node, t *Task) bool {
	t.Marks.Follow(s.pose)
	s.Tried += int64(len(n.list))
	n.list = slices.Grow(n.list, spatial.SiftPadding)
	s.probes = slices.Grow(s.probes[:0], t.Marks.Len())[:t.Marks.Len()]
	if t.Outliers > 0 {
		return s.tally(n, t)
	}
	for from, size := 0, firstGroup; from < len(s.probes) && len(n.list) > 0; from, size = from+size, min(2*size, widestGroup) {
		group := s.probes[from:min(from+size, len(s.probes))]
		for i := range group {
			s.aim(n, t, from+i)
		}
		s.limits.Work += int64(len(group) * (workAim + len(n.list)/perWork))
		n.list = s.field.Sift(n.list, &n.tiling.lattice, group)
	}
	return len(n.list) > 0
}

// aim sets the probe of landmark i.
func (s *Sieve) aim(n *node, t *Task, i int) {
	centre, reach := t.Marks.At(i)
	s.field.Aim(&s.probes[i], &n.tiling.lattice, vec.Solid(centre), t.Eps+reach)
}
