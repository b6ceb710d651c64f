package pages

import (
	"errors"
	"log/slog"
	"net/http"
	"strconv"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/invalid"
)

const (
	pagePictures = 10  // of the matches of an instance
	maxListed    = 200 // sweeps, or workers, on the front page
	liveWithin   = 5   // seconds of silence that a worker may have
)

// Dashboard returns the read-only pages. Names travel in the query, where any text is safe.
func (p Pages) Dashboard(log *slog.Logger) http.Handler {
	mux, b := http.NewServeMux(), &browser{Pages: p}
	for route, page := range map[string]struct {
		template string
		load     func(*http.Request) (any, error)
	}{
		"GET /{$}":      {"home.html", p.home},
		"GET /sweep":    {"sweep.html", b.rows},
		"GET /charts":   {"charts.html", b.chartsPage},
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

func (p Pages) instancePage(r *http.Request) (any, error) {
	number, err := strconv.Atoi(r.URL.Query().Get("number"))
	if err != nil {
		return nil, invalid.Errorf("the number of the instance is missing")
	}
	return p.instance(r.Context(), r.URL.Query().Get("sweep"), number, pagePictures)
}
