package cpsm

import (
	"sync/atomic"
	"testing"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// So many balls are asked about that the field answers for most.
func TestABallIsAnchoredByAPointOnItsRim(t *testing.T) {
	r := testgeom.Seeded(1)
	tree, limits := spatial.NewTree(r.Points(60, 3)), &Limits{Stop: new(atomic.Bool)}
	b := newBalls(1, tree.Points, limits)
	a := newAnchors(b, tree)
	anchored := func(centre []float64, eps, reach float64) bool {
		b.begin(&beads{centres: []vec.XYZ{vec.Solid(centre)}, radii: []float64{reach}}, eps)
		b.place(0)
		a.witness[0] = 0
		return a.anchored(0)
	}
	for trial := range 20_000 {
		centre := r.Points(1, 3).Coords
		rim := testgeom.Distance(tree.Points, centre) * (1 + 1e-9)
		if !anchored(centre, 0, rim) || anchored(centre, 0.999*rim, 0) || !anchored(centre, rim, 0) || !b.holds(0, a.witness[0]) {
			t.Fatalf("trial %d: the ball of %g about %v is misjudged", trial, rim, centre)
		}
	}
	if limits.learnt == 0 {
		t.Error("the field was not used")
	}
}

func TestTheClauseOfAVertexHasAllItsPointsOrIsAbandoned(t *testing.T) {
	r := testgeom.Seeded(1)
	for _, count := range []int{contact.MaxClause, contact.MaxClause + 1, 200} {
		var points []vec.XYZ
		for range count {
			points = append(points, vec.Solid(r.Direction(3)))
		}
		for range 200 { // so that those of the ball are in several leaves
			points = append(points, vec.Solid(r.Direction(3)).Times(1.1))
		}
		c, clause := beads{centres: make([]vec.XYZ, 2), radii: []float64{1.01, 0}}, contact.Clause{}
		check := c.among(points...)
		clause.Reset(check.balls.points)
		if check.anchors.explainVertex(0, &clause); clause.Abandoned() != (count > contact.MaxClause) || len(clause.Contacts()) != contact.MaxClause {
			t.Errorf("%d points give %+v", count, clause)
		}
	}
}
