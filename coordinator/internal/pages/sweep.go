package pages

import (
	"cmp"
	"fmt"
	"html/template"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
)

const pageRows = 50

// browser serves the pages of one sweep, which share their filters.
type browser struct {
	Pages
	last lastStudy
}

type sweepPage struct {
	Route  string // of the page itself
	Status store.Status
	Fixed  string
	Filter store.Filter
	Menus  []menu
	Query  template.URL // the name and the filters
	Counts []store.Count
	study  *study

	Charts []Chart

	Table                       table
	Total, Page, Pages          int
	First, Previous, Next, Last string // links; empty where there is no such page
}

// menu is a field of the form. One without values takes text.
type menu struct {
	Name, Title, Chosen string
	Values              []string
}

var statuses = []string{"optimal", "approximate", "time_limit", "feasible", "infeasible", "undecided", "queued", "running", "failed", "cancelled"}

// In a query, the column requested_method goes by the name of its option, and also finds the method that ran.
func queryName(p store.Parameter) string { return strings.TrimPrefix(p.Name, "requested_") }

// filtered reads what both pages have. Any parameter can filter, and those that vary have menus.
func (b *browser) filtered(r *http.Request, route string) (s *sweepPage, err error) {
	q, ctx := r.URL.Query(), r.Context()
	s = &sweepPage{Route: route, Filter: store.Filter{Sweep: q.Get("name"), Input: q.Get("input"), Status: q.Get("status"), Equal: map[store.Parameter]string{}}}
	if s.Status, err = b.Store.Status(ctx, s.Filter.Sweep); err != nil {
		return nil, err
	}
	if s.study, err = b.last.get(ctx, b.Pages, s.Status); err != nil {
		return nil, err
	}
	filters := s.study.filters()
	for _, name := range slices.Sorted(maps.Keys(q)) {
		p, known := store.ParameterNamed(cmp.Or(map[string]string{"method": "requested_method"}[name], name))
		if q.Get(name) == "" || name == "page" {
			q.Del(name)
		} else if known && p != input {
			if s.Filter.Equal[p] = q.Get(name); !slices.Contains(filters, p) {
				filters = append(filters, p)
			}
		}
	}
	s.Query, s.Menus = template.URL(q.Encode()), []menu{{"status", "status", s.Filter.Status, statuses}}
	for _, p := range slices.DeleteFunc(filters, func(p store.Parameter) bool { return p == input }) {
		m := menu{queryName(p), p.Title(), s.Filter.Equal[p], s.study.values[p]}
		if m.Values != nil && m.Chosen != "" && !slices.Contains(m.Values, m.Chosen) {
			m.Values = slices.Concat(m.Values, []string{m.Chosen})
		}
		s.Menus = append(s.Menus, m)
	}
	if err := s.Filter.Check(); err != nil {
		return nil, err
	}
	if s.Fixed, err = b.fixed(ctx, s.Status.Name, s.study); err != nil {
		return nil, err
	}
	s.Counts, err = b.Store.Counts(ctx, s.Filter)
	for _, c := range s.Counts {
		s.Total += c.Instances
	}
	return s, err
}

func (b *browser) chartsPage(r *http.Request) (any, error) {
	s, err := b.filtered(r, "charts")
	if err == nil {
		s.Charts, err = b.charts(r.Context(), s.study, s.Filter)
	}
	return s, err
}

func (b *browser) rows(r *http.Request) (any, error) {
	s, err := b.filtered(r, "sweep")
	if err != nil {
		return nil, err
	}
	q := r.URL.Query()
	page, _ := strconv.ParseInt(q.Get("page"), 10, 24) // anything else is the first
	s.Page, s.Pages = max(1, int(page)), max(1, (s.Total+pageRows-1)/pageRows)
	s.Menus = append(s.Menus, menu{"sort", "sort", q.Get("sort"), store.Sorts[1:]})
	to := func(page int) string {
		if page < 1 || page > s.Pages || page == s.Page {
			return ""
		}
		return fmt.Sprintf("sweep?%s&page=%d", s.Query, page)
	}
	s.First, s.Previous, s.Next, s.Last = to(1), to(s.Page-1), to(s.Page+1), to(s.Pages)
	s.Table = newTable(s.Status.Name, s.study)
	s.Table.Linked = true
	return s, s.Table.fill(r.Context(), b.Store, s.Filter, store.Page{Sort: q.Get("sort"), Offset: (s.Page - 1) * pageRows, Limit: pageRows})
}
