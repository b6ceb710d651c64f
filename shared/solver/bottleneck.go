package solver

import (
	"sync/atomic"

	"github.com/tcpsm/tcpsm/shared/internal/contact"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

// Bottleneck returns a place where the distance is reached: a position on the placed curve and the
// position on the path that is matched to it. The result must be one of Solve for the problem.
func (r Result) Bottleneck(problem Problem) (onCurve, onPath []float64) {
	placed, path := r.Matched(problem.Curve), problem.Points.Select(r.Path)
	origin := make([]float64, placed.Dim)
	space := transform.NewSpace(transform.Family{}, placed, origin, origin)
	pose, discrete := space.NewPose(), r.Options.Metric == Discrete || placed.Len() == 1 || path.Len() == 1
	pose.Place(space.NewSample())
	check := cpsm.NewTwoCurves(placed.Len(), path, discrete, &cpsm.Limits{Stop: new(atomic.Bool)})
	contacts := []contact.Contact{contact.Pair(0, 0)}
	q := question{r.Options, r.Options.spec(problem, false)}
	if check.Within(pose, r.Distance*(1+search.SlackShare)+q.slackOf(r.placement()).full()) == cpsm.Yes {
		contacts = check.Contacts(contacts)
	}
	worst, _ := contact.Worst(contacts, placed, path)
	return contacts[worst].Ends(placed, path)
}
