// Package pages is the HTML: the dashboard and the report. Neither has any script.
package pages

import (
	"bytes"
	"context"
	"embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"sync"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/internal/web"
)

//go:embed templates
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"number": number, "count": count[int], "count64": count[int64], "duration": duration, "size": memory.Text,
		"version": version.String, "policy": func() string { return web.Policy },
		"when": func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") },
		"svg":  svgURL, "csv": csvURL, "unit": globe.Unit, "plus": func(a, b int) int { return a + b },
		"rate": func(x float64) string { return count(int(x)) },
	}).ParseFS(files, "templates/*"))
})

// render writes nothing unless the whole page can be made.
func render(w io.Writer, name string, data any) error {
	var page bytes.Buffer
	if err := templates().ExecuteTemplate(&page, name, data); err != nil {
		return err
	}
	_, err := page.WriteTo(w)
	return err
}

func number(x *float64) string {
	if x == nil {
		return ""
	}
	return strconv.FormatFloat(*x, 'g', 6, 64)
}

// count writes a number that is not negative with commas between the thousands.
func count[T int | int64](n T) string {
	if n < 1000 {
		return fmt.Sprint(n)
	}
	return fmt.Sprintf("%s,%03d", count(n/1000), n%1000)
}

func duration(seconds *float64) string {
	switch {
	case seconds == nil:
		return ""
	case *seconds == 0:
		return "0 s"
	case *seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", *seconds*1000)
	case *seconds < 100:
		return fmt.Sprintf("%.3g s", *seconds)
	case *seconds < 1e6:
		return (time.Duration(*seconds) * time.Second).String()
	}
	return fmt.Sprintf("%.0f days", *seconds/86400)
}

// dataURL embeds a file. In an SVG that is shown as an image, nothing can run.
func dataURL(kind string, data []byte) template.URL {
	return template.URL("data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data))
}

func svgURL(data []byte) template.URL { return dataURL("image/svg+xml", data) }

func csvURL(data []byte) template.URL { return dataURL("text/csv;charset=utf-8", data) }

// Pages reads a database.
type Pages struct {
	Store *store.Store
	Stock *stock.Stock
}

// table is rows of a sweep, with links to their pages if there are any.
type table struct {
	Sweep     string
	Shown     []store.Parameter
	Generated bool
	Rows      []store.Ranked // whose ranks are 0 if they have none
	Linked    bool
}

func newTable(sweep string, s *study) table {
	return table{Sweep: sweep, Shown: s.columns(), Generated: s.Generated}
}

// fill reads a page of rows.
func (t *table) fill(ctx context.Context, from *store.Store, f store.Filter, page store.Page) error {
	page.Shown = t.Shown
	rows, err := from.Rows(ctx, f, page)
	for _, row := range rows {
		t.Rows = append(t.Rows, store.Ranked{Row: row})
	}
	return err
}
