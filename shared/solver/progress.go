package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/tcpsm/tcpsm/shared/internal/search"
)

// Progress is all that is known about a search.
type Progress struct{ state state }

type state struct {
	standing
	Open     int               `json:"open"`  // parts of the round that have no outcome yet
	Bound    float64           `json:"bound"` // the least bound among the outcomes of the round
	Ceiling  float64           `json:"ceiling"`
	Best     *search.Placement `json:"best,omitempty"`
	Measured bool              `json:"measured,omitempty"` // Best's distance is the recomputed one
	Samples  int64             `json:"samples"`
}

// standing is the history of rounds.
type standing struct {
	Lower   float64       `json:"lower"`
	Round   *search.Round `json:"round,omitempty"`   // the one under way
	Regions []history     `json:"regions,omitempty"` // from the first round to the last
	Done    bool          `json:"done,omitempty"`
}

// Done reports that the search is over. Outcomes of parts that are still out do not matter then.
func (p *Progress) Done() bool { return p.state.Done }

// Ceiling returns the value to pass to Share.
func (p *Progress) Ceiling() float64 { return p.state.Ceiling }

// Bounds returns the proven lower bound and the best distance, if there is a placement yet.
func (p *Progress) Bounds() (lower, distance float64, placed bool) {
	if p.state.Best == nil {
		return p.state.Lower, 0, false
	}
	return p.state.Lower, p.state.Best.Distance, true
}

// Samples returns the number of transformations checked so far.
func (p *Progress) Samples() int64 { return p.state.Samples }

// Opening returns the first part of any search.
func Opening() Part { return Part{partData{Opening: true}} }

// NewProgress returns the progress of a search that has not started. Its one open part is the Opening.
func NewProgress() *Progress {
	return &Progress{state{Open: 1, Bound: search.Unbounded, Ceiling: search.Unbounded}}
}

// Restart gives up the open parts, and returns the one that takes their place. The placement, the
// lower bound and the samples are kept. It also takes a progress of an earlier SearchFormat.
func (p *Progress) Restart() Part {
	st := &p.state
	st.standing, st.Open, st.Bound = standing{Lower: st.Lower}, 0, search.Unbounded
	if st.Best != nil {
		st.Ceiling = max(st.Ceiling, st.Best.Distance) // the ceiling may be from a coarser frame
	}
	return st.issue(Opening().part, 1)[0]
}

// Merge adds an outcome to the progress, and returns the parts that it leads to: what is left of
// its part, or the next round, split into at most width. It first verifies the outcome's placement
// against the inputs; after an error the progress is unchanged and the part is still open.
func (s *Search) Merge(p *Progress, outcome Outcome, width int) ([]Part, error) {
	o, best := &outcome.outcome, p.state.Best
	if err := o.check(p.state.Round == nil, len(s.regions)); err != nil {
		return nil, err
	}
	if o.Best != nil && search.Better(best, o.Best) == o.Best {
		distance, err := s.verify(context.Background(), o.Best)
		if err != nil {
			return nil, err
		}
		if distance > o.Best.Distance+s.leeway(o.Best) {
			return nil, fmt.Errorf("the path's distance is %g, not %g", distance, o.Best.Distance)
		}
		o.Best = new(*o.Best)
		o.Best.Distance = distance
		best = search.Better(best, o.Best)
	}
	if o.Ceiling < p.state.Ceiling && (best == nil || best.Distance > s.factor()*o.Ceiling+s.leeway(best)) {
		return nil, fmt.Errorf("no path backs the distance %g", o.Ceiling)
	}
	if o.Opened != nil && (best == nil || !(o.Opened.Lower >= 0 && o.Opened.Lower <= best.Distance+s.leeway(best))) {
		return nil, fmt.Errorf("the lower bound %g is above the best distance", o.Opened.Lower)
	}
	parts := s.merge(p, outcome, width)
	p.state.Measured = p.state.Best != nil
	return parts, nil
}

// factor is how far the best distance may exceed the ceiling.
func (s *Search) factor() float64 {
	if first := s.regions[0]; first.method.Relaxed() && first.in.Version.Hard() {
		return 3
	}
	return 1
}

// leeway is how far a placement's distance in its region's frame may be from that in the inputs' own.
func (s *Search) leeway(p *search.Placement) float64 { return s.slackOf(p).full() + 4*s.margin }

func (o *outcome) check(opening bool, regions int) error {
	switch {
	case !(o.Bound >= 0 && o.Ceiling >= 0 && o.Samples >= 0 && o.Work >= 0) || len(o.Rest) > 1:
		return errors.New("the outcome has impossible numbers")
	case o.Opened != nil && (!opening || !o.Opened.Done && (o.Opened.Round == nil || len(o.Rest) == 0 || len(o.Opened.Regions) != regions)):
		return errors.New("the outcome does not fit the state of the search")
	case opening && o.Opened == nil && (len(o.Rest) == 0 || !o.Rest[0].Opening):
		return errors.New("the outcome is not that of an opening")
	}
	return nil
}

func (s *Search) merge(p *Progress, outcome Outcome, width int) []Part {
	st, o := &p.state, &outcome.outcome
	st.Best, st.Ceiling = search.Better(st.Best, o.Best), min(st.Ceiling, o.Ceiling)
	st.Samples += o.Samples
	if o.Opened != nil {
		lower := st.Lower
		st.standing, st.Bound = *o.Opened, o.Bound
		st.Lower = max(st.Lower, lower)
	} else if st.Round != nil {
		round := *st.Round
		if round.Work += o.Work; round.Budget > 0 && len(o.Rest) > 0 {
			round.Epsilon, round.Budget = o.Rest[0].Round.Epsilon, o.Rest[0].Round.Budget
		}
		st.Round, st.Bound = &round, min(st.Bound, o.Bound)
	}
	st.Open--
	if st.Done = st.Done || st.Best != nil && st.Lower >= s.goal(st.Ceiling); st.Done {
		return nil
	}
	var next partData
	switch {
	case len(o.Rest) > 0:
		next = o.Rest[0]
	case st.Open > 0:
		return nil
	default:
		if next.Part, st.Done = s.nextRound(st); st.Done {
			return nil
		}
	}
	return st.issue(next, width)
}

// issue splits a part and counts the pieces as open.
func (st *state) issue(whole partData, width int) []Part {
	whole.Ceiling, whole.Distance = st.Ceiling, search.Unbounded
	if st.Best != nil {
		whole.Distance = st.Best.Distance
	}
	if whole.Opening {
		whole.Lower = st.Lower
	}
	var parts []Part
	for _, whole.Part = range whole.Split(width) {
		parts = append(parts, Part{whole})
	}
	st.Open += len(parts)
	return parts
}
