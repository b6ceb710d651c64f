package tabular

import (
	"io"
	"slices"

	"github.com/tcpsm/tcpsm/internal/tabular/parquet"
)

// Typed is a Writer whose format keeps types. After a plain Header all its columns are strings.
type Typed interface {
	Writer
	// TypedHeader stands for Header. Each cell must then be Null, or have the text that Postgres prints.
	TypedHeader(columns []parquet.Column) error
}

// columnar writes Parquet.
type columnar struct {
	out    io.Writer
	file   *parquet.Writer
	values []parquet.Value
}

func (c *columnar) Header(names []string) error {
	columns := make([]parquet.Column, len(names))
	for i, name := range names {
		columns[i].Name = name
	}
	return c.TypedHeader(columns)
}

func (c *columnar) TypedHeader(columns []parquet.Column) error {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	columns = slices.Clone(columns)
	for i, name := range distinct(names) {
		columns[i].Name = name
	}
	c.file, c.values = parquet.NewWriter(c.out, columns), make([]parquet.Value, len(columns))
	return nil
}

func (c *columnar) Row(cells []Cell) error {
	for i, cell := range cells {
		c.values[i] = parquet.Value{Text: cell.Text, Null: cell.Kind == Null}
	}
	return c.file.Row(c.values)
}

func (c *columnar) Close() error { return c.file.Close() }
