// Package pages is the HTML: the dashboard and the report. Neither has any script.
package pages

import (
	"bytes"
	"context"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"strconv"
	"sync"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/plot"
	"github.com/tcpsm/tcpsm/internal/shell"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/version"
	"github.com/tcpsm/tcpsm/internal/web"
	"github.com/tcpsm/tcpsm/shared/solver"
)

//go:embed templates
var files embed.FS

var templates = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{
		"number": number, "count": count[int], "count64": count[int64], "duration": duration, "size": memory.Text,
		"version": version.String, "policy": func() string { return web.Policy },
		"when": func(t time.Time) string { return t.UTC().Format("2006-01-02 15:04 UTC") },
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

// picture embeds an SVG as an image, in which nothing can run.
func picture(draw func(io.Writer) error) (template.URL, error) {
	var svg bytes.Buffer
	err := draw(&svg)
	return template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg.Bytes())), err
}

// Pages reads a database.
type Pages struct {
	Store *store.Store
	Stock *stock.Stock
}

// instance is all about one instance.
type instance struct {
	Sweep string
	store.Row
	Options   solver.Options
	Result    solver.Result
	Picture   template.URL // empty until it has a result
	NoPicture error        // why there is none even so
	Commands  []string
}

func (p Pages) instance(ctx context.Context, sweep string, number int) (*instance, error) {
	t, err := p.Store.Task(ctx, sweep, number)
	if err != nil {
		return nil, err
	}
	dir := fmt.Sprint("instance-", number)
	in := &instance{Sweep: sweep, Options: t.Options, Commands: []string{
		fmt.Sprintf("tcpsm export --out %s %s %d", dir, shell.Argument(sweep), number),
		shell.Solve(dir+"/curve.csv", dir+"/points.csv", t.Options, t.Against),
	}}
	if in.Row, in.Result, err = p.Store.Result(ctx, sweep, number); err != nil || in.Result.Path == nil {
		return in, err
	}
	in.Result.Options = t.Options
	// A picture copies the points to leave out the far ones.
	err = p.Stock.Input(ctx, stock.Request{Task: &t, Source: p.Store.Geometry, Brief: true}, t.JudgeMemory(), func(input task.Input) (err error) {
		in.Picture, err = picture(plot.Match{Problem: input.Problem, Result: in.Result, Frame: in.Frame}.SVG)
		return err
	})
	if errors.Is(err, stock.ErrNoRoom) {
		in.NoPicture, err = err, nil
	}
	return in, err
}

// table is rows of a sweep, with links to their pages if there are any.
type table struct {
	Sweep  string
	Rows   []store.Row
	Linked bool
}
