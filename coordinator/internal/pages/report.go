package pages

import (
	"context"
	"io"
	"slices"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
)

// What a report shows at most.
const (
	bestGroups, bestEach = 30, 3
	bestInstances        = 3 // are drawn
	bestPictures         = 5 // of the matches of each
	troubleRows          = 50
)

type report struct {
	Status                 store.Status
	Fixed                  string
	Made                   time.Time
	Counts                 []store.Count
	Charts                 []Chart
	Best, TimedOut, Failed table
	MoreGroups             int
	Pictures               []*instance
}

// Report writes one self-contained page about a sweep, finished or not.
func (p Pages) Report(ctx context.Context, w io.Writer, name string) (err error) {
	r, all := report{Made: time.Now()}, store.Filter{Sweep: name}
	if r.Status, err = p.Store.Status(ctx, name); err != nil {
		return err
	}
	s, err := p.readStudy(ctx, name)
	if err != nil {
		return err
	}
	if r.Fixed, err = p.fixed(ctx, name, s); err != nil {
		return err
	}
	if r.Counts, err = p.Store.Counts(ctx, all); err != nil {
		return err
	}
	if r.Charts, err = p.charts(ctx, s, all); err != nil {
		return err
	}
	r.Best, r.TimedOut, r.Failed = newTable(name, s), newTable(name, s), newTable(name, s)
	for status, t := range map[string]*table{"failed": &r.Failed, "time_limit": &r.TimedOut} {
		if !slices.ContainsFunc(r.Counts, func(c store.Count) bool { return c.Status == status }) {
			continue
		}
		if err := t.fill(ctx, p.Store, store.Filter{Sweep: name, Status: status}, store.Page{Limit: troubleRows}); err != nil {
			return err
		}
	}
	if err := p.addBest(ctx, &r, s); err != nil {
		return err
	}
	return render(w, "report.html", r)
}

func (p Pages) addBest(ctx context.Context, r *report, s *study) (err error) {
	if r.Best.Rows, err = p.Store.Best(ctx, r.Status.Name, &s.Study, r.Best.Shown, bestGroups, bestEach); err != nil {
		return err
	}
	for _, row := range r.Best.Rows {
		if r.MoreGroups = max(0, row.Groups-bestGroups); row.Rank > 1 || len(r.Pictures) == bestInstances {
			continue
		}
		in, err := p.instance(ctx, r.Status.Name, row.Instance, bestPictures)
		if err != nil {
			return err
		}
		r.Pictures = append(r.Pictures, in)
	}
	return nil
}
