package adaptive

import "github.com/tcpsm/tcpsm/shared/internal/search"

// aim is the distance that one goroutine is proving.
type aim struct {
	thread *search.Thread
	limit  float64 // the round's distance
}

// target is the distance that cells are tested against now. It only falls during a round.
func (a *aim) target() float64 { return min(a.limit, a.thread.Goal()) }

// eps is the distance at which a No proves the target.
func (a *aim) eps() float64 { return a.target() + a.thread.In.Margin }

// worthwhile returns the distance that a sample must reach to be worth measuring: it then lowers the
// thread's goal, by being a better placement or by being too close to that goal.
func (a *aim) worthwhile() float64 {
	in, ceiling := a.thread.In, a.thread.Best.Ceiling()
	better := ceiling*(1-in.Tolerance/2) - in.Slack/4
	if in.Decide {
		better = max(in.Epsilon+in.Slack/4, ceiling*(1-in.Tolerance))
	}
	return max(better, a.target()+in.Clearance()/2)
}
