package pages

import (
	"errors"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/shared/solver"
)

const (
	pageRows   = 50
	maxListed  = 200 // sweeps, or workers, on the front page
	liveWithin = 5   // seconds of silence that a worker may have
)

// Dashboard returns the read-only pages. Names travel in the query, where any text is safe.
func (p Pages) Dashboard(log *slog.Logger) http.Handler {
	mux := http.NewServeMux()
	for route, page := range map[string]struct {
		template string
		load     func(*http.Request) (any, error)
	}{
		"GET /{$}":      {"home.html", p.home},
		"GET /sweep":    {"sweep.html", p.sweep},
		"GET /instance": {"instance.html", p.instancePage},
	} {
		mux.HandleFunc(route, func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", "text/html; charset=utf-8")
			w.Header().Set("Cache-Control", "no-store")
			data, err := page.load(r)
			name := page.template
			if errors.Is(err, invalid.Err) {
				name, data = "error.html", err.Error()
				w.WriteHeader(http.StatusNotFound)
			} else if err != nil {
				log.Warn("cannot read a page's data", "route", route, "error", err)
				name, data = "error.html", "The database cannot be read just now."
				w.WriteHeader(http.StatusServiceUnavailable)
			}
			if err := render(w, name, data); err != nil {
				log.Warn("cannot write a page", "route", route, "error", err)
			}
		})
	}
	return mux
}

type home struct {
	Sweeps                  []store.Status
	Workers                 []store.Worker
	MoreSweeps, MoreWorkers int
	Live, Threads           int
	Rate                    float64
}

func (p Pages) home(r *http.Request) (any, error) {
	sweeps, errSweeps := p.Store.Statuses(r.Context())
	workers, errWorkers := p.Store.Workers(r.Context())
	h := home{
		Sweeps: sweeps[:min(len(sweeps), maxListed)], MoreSweeps: max(0, len(sweeps)-maxListed),
		Workers: workers[:min(len(workers), maxListed)], MoreWorkers: max(0, len(workers)-maxListed),
	}
	for _, w := range workers {
		if w.Silent.Seconds() < liveWithin {
			h.Live, h.Threads, h.Rate = h.Live+1, h.Threads+w.Threads, h.Rate+w.SamplesPerSecond
		}
	}
	return h, errors.Join(errSweeps, errWorkers)
}

type sweepPage struct {
	Status                      store.Status
	Filter                      store.Filter
	Menus                       []menu
	Table                       table
	Total, Page, Pages          int
	First, Previous, Next, Last string // links; empty where there is no such page
}

type menu struct {
	Name, Chosen string
	Values       []string
}

var menus = []menu{
	{Name: "status", Values: []string{"optimal", "approximate", "time_limit", "feasible", "infeasible", "undecided", "queued", "running", "failed", "cancelled"}},
	{Name: "metric", Values: solver.OptionValues("metric")},
	{Name: "transform", Values: solver.OptionValues("transform")},
	{Name: "method", Values: solver.OptionValues("method")},
	{Name: "sort", Values: store.Sorts[1:]},
}

func (p Pages) sweep(r *http.Request) (_ any, err error) {
	q := r.URL.Query()
	page, _ := strconv.ParseInt(q.Get("page"), 10, 24) // anything else is the first
	s := sweepPage{Menus: slices.Clone(menus), Page: max(1, int(page))}
	for i := range s.Menus {
		s.Menus[i].Chosen = q.Get(s.Menus[i].Name)
	}
	if s.Status, err = p.Store.Status(r.Context(), q.Get("name")); err != nil {
		return nil, err
	}
	s.Filter = store.Filter{
		Sweep: s.Status.Name, Input: q.Get("input"), Status: q.Get("status"), Metric: q.Get("metric"), Transform: q.Get("transform"),
		Method: q.Get("method"), Sort: q.Get("sort"), Offset: (s.Page - 1) * pageRows, Limit: pageRows,
	}
	s.Table = table{Sweep: s.Status.Name, Linked: true}
	s.Table.Rows, s.Total, err = p.Store.Rows(r.Context(), s.Filter)
	s.Pages = max(1, (s.Total+pageRows-1)/pageRows)
	s.link(q)
	return s, err
}

func (s *sweepPage) link(q url.Values) {
	to := func(page int) string {
		if page < 1 || page > s.Pages || page == s.Page {
			return ""
		}
		q.Set("page", strconv.Itoa(page))
		return "sweep?" + q.Encode()
	}
	s.First, s.Previous, s.Next, s.Last = to(1), to(s.Page-1), to(s.Page+1), to(s.Pages)
}

func (p Pages) instancePage(r *http.Request) (any, error) {
	number, err := strconv.Atoi(r.URL.Query().Get("number"))
	if err != nil {
		return nil, invalid.Errorf("the number of the instance is missing")
	}
	return p.instance(r.Context(), r.URL.Query().Get("sweep"), number)
}
