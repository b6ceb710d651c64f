package contact_test

import (
	"math"
	"testing"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/testgeom"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// climb returns the least value of some contacts that a random descent finds in one chart.
func climb(r testgeom.Source, space *transform.Space, contacts []contact.Contact, points geometry.Points) (least float64, chart int) {
	region, pose := r.Cell(space, 1), space.NewPose()
	best, least := r.Inside(region), math.Inf(1)
	for step := range 600 {
		space.Around(best, 3*math.Pow(0.99, float64(step)), &region)
		x := r.Inside(region)
		space.Confine(x)
		pose.Place(x)
		if _, value := contact.Worst(contacts, pose.Vertices(), points); value < least {
			best, least = x, value
		}
	}
	return least, best.Chart
}

func TestSquaresNeverExceedAValueThatIsReached(t *testing.T) {
	tried, tight := 0, 0
	for seed := range 900 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points := r.Space(r.Points(5, dim)), r.Points(4, dim)
		if !space.Rotates {
			continue
		}
		var pairs []contact.Contact
		for range r.Between(1, contact.MaxPairs) {
			pairs = append(pairs, contact.Pair(r.IntN(5), int32(r.IntN(4))))
		}
		least, chart := climb(r, space, pairs, points)
		squares, near := contact.NewSquares(space, points), false
		for range 20 {
			near, _ = squares.Exceeds(pairs, chart, 0.9*least)
			if exceeds, _ := squares.Exceeds(pairs, chart, least+1e-12); exceeds {
				t.Fatalf("seed %d: the bound exceeds %g, which is reached", seed, least)
			}
		}
		if tried++; near {
			tight++
		}
	}
	if tight < tried/3 {
		t.Errorf("only %d of %d bounds came within a tenth", tight, tried)
	}
}

func TestAFloorIsBelowTheValueThroughoutTheCell(t *testing.T) {
	floors := 0
	for seed := range 20_000 {
		r := testgeom.Seeded(seed)
		dim := r.Between(2, 3)
		space, points, c := r.Space(r.Points(2, dim)), r.Points(2, dim), anyContact(r)
		cell, spread := r.Cell(space, r.Float64()), space.NewPose()
		spread.Spread(cell)
		x := r.Inside(cell)
		if space.Shears {
			x = cell.Sample // the rest of the cell may be outside the family
		}
		floor := contact.NewCutter(points).Floor(c, spread)
		if value := c.Value(testgeom.Placed(space, x).Vertices(), points); floor > value+1e-12 {
			t.Fatalf("seed %d: %+v has the value %g but the floor %g", seed, c, value, floor)
		}
		if floor > 0 {
			floors++
		}
	}
	if floors < 1000 {
		t.Errorf("only %d contacts had a floor", floors)
	}
}
