package contact_test

import (
	"math"
	"slices"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
)

// Contacts of every kind are added, on points that are mostly collinear.
func TestAClauseKeepsAContactThatHoldsWheneverADroppedOneDoes(t *testing.T) {
	dropped := 0
	for seed := 0; seed < 15_000; seed += 3 {
		r := testgeom.Seeded(seed)
		points, curve := r.Points(4, 1+seed%2), r.Points(3, 1+seed%2)
		var clause contact.Clause
		clause.Reset(points)
		all, kept := math.Inf(1), math.Inf(1)
		for range 4 {
			i, s, u := r.IntN(2), int32(r.IntN(4)), int32(r.IntN(4))
			c := []contact.Contact{contact.OnSegment(i, s, u), contact.OnEdge(i, i, s, u), contact.OnEdge(i, 1, s, u), contact.OnEdge(i, 2, s, u)}[r.IntN(4)]
			clause.Add(c)
			all = min(all, c.Value(curve, points))
		}
		for _, c := range clause.Contacts() {
			kept = min(kept, c.Value(curve, points))
		}
		if dropped += 4 - len(clause.Contacts()); kept > all+1e-12 {
			t.Fatalf("seed %d: the clause holds at %g, its contacts at %g", seed, kept, all)
		}
	}
	if dropped == 0 {
		t.Error("no contact was ever dropped")
	}
}

// The first four points are in order on a line. The last is off it by a quarter of the least margin.
func TestAClauseLeavesOutOnlyThePartsOfAnEdge(t *testing.T) {
	points := geometry.Points{Dim: 2, Coords: []float64{0, 0, 0.25, 0, 0.5, 0, 1, 0, 0.5, 0x1p-49}}
	whole, single := contact.OnEdge(0, 1, 0, 3), contact.OnEdge(0, 0, 0, 3)
	for _, c := range []struct {
		long, short contact.Contact
		implied     bool
	}{
		{whole, whole, true}, {whole, contact.OnEdge(0, 1, 1, 2), true}, {whole, contact.OnEdge(0, 1, 1, 1), true},
		{single, contact.OnEdge(0, 0, 2, 1), true}, {single, contact.Pair(0, 2), true},
		{whole, contact.OnEdge(0, 1, 2, 1), false}, {whole, contact.OnEdge(0, 1, 1, 4), false}, {whole, contact.OnEdge(0, 1, 4, 3), false},
		{whole, contact.Contact{I: 0, J: 1, S: 1, T: 2, Stray: 0.1}, false}, {contact.Contact{I: 0, J: 1, S: 0, T: 3, Stray: 0.1}, whole, true},
		{whole, contact.OnSegment(0, 1, 2), false}, {contact.OnSegment(0, 0, 3), contact.OnEdge(0, 1, 1, 2), false},
	} {
		for _, order := range [][]contact.Contact{{c.long, c.short}, {c.short, c.long}} {
			var clause contact.Clause
			clause.Reset(points)
			clause.Add(order[0])
			clause.Add(order[1])
			if c.implied {
				order = []contact.Contact{c.long}
			}
			if !slices.Equal(clause.Contacts(), order) {
				t.Errorf("got %v, want %v", clause.Contacts(), order)
			}
		}
	}
}

func TestAClauseThatLacksAContactIsAbandonedUntilItIsReset(t *testing.T) {
	var clause contact.Clause
	for i := range contact.MaxClause + 1 {
		if clause.Add(contact.Pair(i, 0)); clause.Abandoned() != (i == contact.MaxClause) {
			t.Fatalf("after %d contacts it is abandoned: %v", i+1, clause.Abandoned())
		}
	}
	if clause.Reset(geometry.Points{}); clause.Abandoned() || len(clause.Contacts()) > 0 {
		t.Errorf("after a reset it is %+v", clause)
	}
	if clause.Abandon(); !clause.Abandoned() {
		t.Error("it cannot be abandoned")
	}
}

func TestAContactThatIsRuledOutIsNotedInsteadOfAdded(t *testing.T) {
	clause := contact.Clause{RuledOut: []contact.Contact{contact.Pair(0, 0), contact.Pair(1, 0)}}
	clause.Add(contact.Pair(1, 0))
	clause.Add(contact.Pair(2, 0))
	if got := clause.Contacts(); len(got) != 1 || got[0] != contact.Pair(2, 0) || clause.Skipped != 0b10 || !clause.RulesOut(contact.Pair(0, 0)) {
		t.Errorf("got %v, and skipped %b", got, clause.Skipped)
	}
	if clause.Add(contact.Pair(0, 0)); clause.Skipped != 0b11 {
		t.Errorf("it has skipped %b", clause.Skipped)
	}
	if clause.Reset(geometry.Points{}); clause.Skipped != 0 {
		t.Error("a new clause has skipped a contact")
	}
}
