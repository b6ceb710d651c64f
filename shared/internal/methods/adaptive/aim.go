package adaptive

import "github.com/tcpsm/tcpsm/shared/internal/search"

// aim is the distance that one goroutine is proving.
type aim struct {
	in    *search.Instance
	best  *search.Best
	limit float64 // the round's distance
}

// target is the distance that cells are tested against now. It only falls during a round.
func (a *aim) target() float64 { return min(a.limit, a.in.Goal(a.best.Ceiling())) }

// eps is the distance at which a No proves the target.
func (a *aim) eps() float64 { return a.target() + a.in.Margin }

// worthwhile returns the distance that a sample must reach to be worth measuring.
func (a *aim) worthwhile() float64 {
	ceiling := a.best.Ceiling()
	if a.in.Decide {
		return max(a.in.Epsilon+a.in.Slack/4, ceiling*(1-a.in.Tolerance))
	}
	return ceiling*(1-a.in.Tolerance/2) - a.in.Slack/4
}
