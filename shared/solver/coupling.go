package solver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/internal/frechet"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

// chooses reports that a match has a choice of where to start or end on the second curve, or of its direction.
func (o Options) chooses() bool { return o.Closed || o.Partial || o.EitherWay }

// tracks returns the two curves as a result's coupling travels them.
func (q *question) tracks(r *Result) (first, second frechet.Track) {
	firstRing, secondRing := q.spec.Version.Rule().Rings()
	return frechet.NewTrack(q.matched(r.placement()), firstRing, false),
		frechet.NewTrack(q.path(r.placement()), secondRing, r.Reversed != nil && *r.Reversed)
}

// describe gives a result the positions of its match.
func (q *question) describe(r *Result, m *match) {
	if !q.options.chooses() && !q.options.Coupling {
		return
	}
	if q.options.chooses() {
		r.Reversed = new(m.reversed)
	}
	first, second := q.tracks(r)
	if q.options.chooses() {
		r.From, r.To = new(second.Number(m.From)), new(second.Number(m.To))
	}
	kept := keptVertices(q.spec.Curve.Len(), r.Dropped)
	for _, pair := range m.pairs {
		vertex, along := math.Modf(first.Travelled(pair[0]))
		r.Coupling = append(r.Coupling, [2]float64{float64(kept[int(vertex)]) + along, second.Number(pair[1])})
	}
	r.Coupling = slices.Compact(r.Coupling)
}

// keptVertices lists those that are not dropped, and then the end of a ring.
func keptVertices(count int, dropped []int) (kept []int) {
	for i := range count + 1 {
		if _, lost := slices.BinarySearch(dropped, i); !lost {
			kept = append(kept, i)
		}
	}
	return kept
}

// stretch returns where a result's match starts and ends on a track of the second curve. If those are the same place
// of a ring, it goes once round.
func stretch(r *Result, second *frechet.Track) (from, to frechet.Position, err error) {
	if r.From == nil || r.To == nil || r.Reversed == nil {
		return from, to, errors.New("the result lacks from, to or reversed")
	}
	if from, err = second.Position(*r.From, from); err != nil {
		return from, to, err
	}
	to, err = second.Position(*r.To, from)
	if to == from && (r.Options.Closed || second.IsPoint()) {
		to.Edges += second.Edges
	}
	return from, to, err
}

// along returns the question without what a partial match leaves out of the second curve.
func (q *question) along(r *Result) *question {
	if !q.options.Partial {
		return q
	}
	narrowed := *q
	_, second := q.tracks(r)
	if from, to, err := stretch(r, &second); err == nil && !to.Before(from) {
		narrowed.spec.Points = second.Stretch(from, to)
	}
	return &narrowed
}

// checkPositions checks that a result's stretch and coupling keep to its options, and are within a distance.
func (q *question) checkPositions(ctx context.Context, r *Result, distance float64) error {
	if !q.options.chooses() && (r.From != nil || r.To != nil || r.Reversed != nil) {
		return errors.New("the result has from, to or reversed, but is neither closed, partial nor either way")
	}
	if !q.options.chooses() && !q.options.Coupling && r.Coupling == nil {
		return nil
	}
	distance += numberRounding(q.matched(r.placement())) + numberRounding(q.path(r.placement()))
	if q.options.chooses() {
		if err := q.checkStretch(ctx, r, distance); err != nil {
			return err
		}
	}
	if r.Coupling == nil && !q.options.Coupling {
		return nil
	}
	return q.checkCoupling(r, distance)
}

// numberRounding bounds how far a position moves when it is written as one number.
func numberRounding(curve geometry.Points) (most float64) {
	for i := range curve.Len() {
		most = max(most, float64(i+1)*vec.Dist(curve.At(i), curve.At((i+1)%curve.Len())))
	}
	return most * roundingShare
}

func (q *question) checkStretch(ctx context.Context, r *Result, distance float64) error {
	first, second := q.tracks(r)
	from, to, err := stretch(r, &second)
	if err == nil {
		err = q.spec.Version.Rule().Allows(from, to, &second)
	}
	if err != nil {
		return err
	}
	whole, rule := first.Stretch(frechet.Position{}, frechet.Position{Edges: first.Edges}), frechet.Rule{Discrete: q.spec.Version.Discrete}
	m, err := measure(ctx, whole, second.Stretch(from, to), rule, false)
	if err == nil && m.Width > distance && q.options.Partial && *r.From == *r.To {
		m, err = measure(ctx, whole, second.Stretch(from, from), rule, false) // no lap, but one place
	}
	if err == nil && !(m.Width <= distance) {
		return fmt.Errorf("the distance of the match from %g to %g is %.12g, not %.12g", *r.From, *r.To, m.Width, r.Distance)
	}
	return err
}

func (q *question) checkCoupling(r *Result, distance float64) error {
	if len(r.Coupling) == 0 {
		return errors.New("the result lacks its coupling")
	}
	if last := len(r.Coupling) - 1; r.From != nil && (r.Coupling[0][1] != *r.From || r.Coupling[last][1] != *r.To) {
		return fmt.Errorf("the coupling does not go from %g to %g", *r.From, *r.To)
	}
	pairs, err := q.positions(r)
	if err != nil {
		return err
	}
	coupling := frechet.Coupling{Reversed: r.Reversed != nil && *r.Reversed, Pairs: func(yield func(a, b frechet.Position) bool) {
		for _, pair := range pairs {
			if !yield(pair[0], pair[1]) {
				return
			}
		}
	}}
	reading, err := q.spec.Version.Rule().Measure(q.matched(r.placement()), q.path(r.placement()), coupling)
	if err == nil && !(reading.Width <= distance) {
		return fmt.Errorf("the coupling's longest leash is %.12g, not %.12g", reading.Width, r.Distance)
	}
	return err
}

// positions undoes what describe does to a coupling.
func (q *question) positions(r *Result) (pairs [][2]frechet.Position, err error) {
	first, second := q.tracks(r)
	kept, at := keptVertices(q.spec.Curve.Len(), r.Dropped), [2]frechet.Position{}
	for k, pair := range r.Coupling {
		vertex, along := math.Modf(pair[0])
		edges, found := slices.BinarySearch(kept, int(max(-1, min(vertex, math.MaxInt32))))
		if at[0] = (frechet.Position{Edges: edges, Along: along}); !found || !(pair[0] >= 0) || first.IsPoint() && first.Travelled(at[0]) != float64(edges)+along {
			return nil, fmt.Errorf("pair %d of the coupling has the position %g, which is not on the matched curve", k, pair[0])
		}
		if at[1], err = second.Position(pair[1], at[1]); err != nil {
			return nil, fmt.Errorf("pair %d of the coupling: %w", k, err)
		}
		pairs = append(pairs, at)
	}
	// A single vertex has an edge without length, whose ends have one number.
	if first.IsPoint() {
		at[0].Edges = 1
	}
	if second.IsPoint() {
		at[1] = frechet.Position{Edges: 1}
	}
	return append(pairs, at), nil
}
