package coordinator

import (
	"context"
	"io"

	"github.com/tcpsm/tcpsm/coordinator/internal/pages"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// Output is where rows go, and in which format: table, csv, json or parquet.
type Output struct {
	To     io.Writer
	Format string
}

func (o Output) write(rows func(tabular.Writer) error) error {
	out, err := tabular.New(o.Format, o.To)
	if err != nil {
		return err
	}
	return rows(out)
}

// Query writes the rows of one SQL statement, which cannot change anything.
func (c *Client) Query(ctx context.Context, o Output, sql string) error {
	return o.write(func(out tabular.Writer) error { return c.store.Query(ctx, out, false, sql) })
}

// Exec is Query for a statement that may make changes.
func (c *Client) Exec(ctx context.Context, o Output, sql string) error {
	return o.write(func(out tabular.Writer) error { return c.store.Query(ctx, out, true, sql) })
}

// Results writes a sweep's rows of the view results. A table has only the main columns, and those that the sweep varies.
func (c *Client) Results(ctx context.Context, o Output, name string) error {
	rows := c.store.Results
	if o.Format == "table" {
		rows = c.store.Overview
	}
	return o.write(func(out tabular.Writer) error { return rows(ctx, out, name) })
}

// Summary writes one row for each kind of instance and status in a sweep.
func (c *Client) Summary(ctx context.Context, o Output, name string) error {
	return o.write(func(out tabular.Writer) error { return c.store.Summary(ctx, out, name) })
}

// Sweeps writes the progress of the named sweep, or for "" of all.
func (c *Client) Sweeps(ctx context.Context, o Output, name string) error {
	return o.write(func(out tabular.Writer) error { return c.store.Sweeps(ctx, out, name) })
}

// Report writes a self-contained HTML page about a sweep.
func (c *Client) Report(ctx context.Context, w io.Writer, name string) error {
	return pages.Pages{Store: c.store, Stock: stock.Of(ctx, c.cfg.MemoryLimit)}.Report(ctx, w, name)
}

// Chart is one of a report's.
type Chart struct {
	Name     string // for its files; no other chart of the sweep has it
	SVG, CSV []byte // the picture, and its numbers
}

// Charts returns those of a sweep's report.
func (c *Client) Charts(ctx context.Context, name string) (charts []Chart, err error) {
	drawn, err := pages.Pages{Store: c.store}.Charts(ctx, name)
	for _, chart := range drawn {
		charts = append(charts, Chart{chart.Name, chart.SVG, chart.CSV})
	}
	return charts, err
}
