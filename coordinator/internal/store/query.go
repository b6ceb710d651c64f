package store

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgtype"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// Query streams the rows of one statement of a user's. Unless write is set it can change nothing.
func (s *Store) Query(ctx context.Context, out tabular.Writer, write bool, sql string, args ...any) error {
	if err := checkText(sql); err != nil {
		return err
	}
	held, err := s.pool.Acquire(ctx)
	if err != nil {
		return err
	}
	conn := held.Hijack() // the statement may change the session, so nothing else gets it
	defer func() { _ = conn.Close(ctx) }()
	if !write {
		if _, err := conn.Exec(ctx, `BEGIN READ ONLY; SELECT 1`); err != nil { // a first query fixes the mode
			return err
		}
	}
	rows, _ := conn.Query(ctx, sql, append([]any{pgx.QueryExecModeDescribeExec, pgx.QueryResultFormats{pgx.TextFormatCode}}, args...)...)
	if err := stream(rows, conn.TypeMap(), out); err != nil {
		return explain(err, sql)
	}
	return out.Close()
}

func stream(rows pgx.Rows, types *pgtype.Map, out tabular.Writer) error {
	defer rows.Close()
	more := rows.Next()
	if rows.Err() != nil {
		return rows.Err()
	}
	fields := rows.FieldDescriptions()
	names, cells := make([]string, len(fields)), make([]tabular.Cell, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	if err := out.Header(names); err != nil {
		return err
	}
	for ; more; more = rows.Next() {
		for i, raw := range rows.RawValues() {
			cells[i] = cell(types, fields[i].DataTypeOID, raw)
		}
		if err := out.Row(cells); err != nil {
			return err
		}
	}
	return rows.Err()
}

var brackets = strings.NewReplacer("{", "[", "}", "]", "NULL", "null")

// cell turns Postgres's text into JSON where that has the type. NaN and Infinity stay text.
func cell(types *pgtype.Map, oid uint32, raw []byte) tabular.Cell {
	if raw == nil {
		return tabular.Cell{Kind: tabular.Null}
	}
	text := string(raw)
	switch oid {
	case pgtype.Int2OID, pgtype.Int4OID, pgtype.Int8OID, pgtype.Float4OID, pgtype.Float8OID, pgtype.NumericOID:
		if !strings.ContainsAny(text, "NI") {
			return tabular.Cell{Kind: tabular.Number, Text: text}
		}
	case pgtype.BoolOID:
		return tabular.Cell{Kind: tabular.JSON, Text: map[string]string{"t": "true", "f": "false"}[text]}
	case pgtype.JSONOID, pgtype.JSONBOID:
		return tabular.Cell{Kind: tabular.JSON, Text: text}
	case pgtype.Int2ArrayOID, pgtype.Int4ArrayOID, pgtype.Int8ArrayOID, pgtype.Float4ArrayOID, pgtype.Float8ArrayOID, pgtype.NumericArrayOID:
		if !strings.ContainsAny(text, "aI=") {
			return tabular.Cell{Kind: tabular.JSON, Text: brackets.Replace(text)}
		}
	case pgtype.TextArrayOID:
		var texts []*string
		if !strings.HasPrefix(text, "{{") && types.Scan(oid, pgx.TextFormatCode, raw, &texts) == nil {
			encoded, _ := json.Marshal(texts) // strings always encode
			return tabular.Cell{Kind: tabular.JSON, Text: string(encoded)}
		}
	}
	return tabular.Cell{Kind: tabular.Text, Text: text}
}

// serverFaults are the classes of SQLSTATE that a correct statement can meet.
var serverFaults = []string{"08", "40", "53", "57", "58", "XX"}

// explain blames the statement for the errors that are its fault, and says where.
func explain(err error, sql string) error {
	pg, _ := errors.AsType[*pgconn.PgError](err)
	if pg == nil || slices.Contains(serverFaults, pg.Code[:2]) {
		return err
	}
	message := pg.Message
	if runes := []rune(sql); pg.Position > 0 && int(pg.Position) <= len(runes) {
		before := string(runes[:pg.Position-1])
		message = fmt.Sprintf("line %d, column %d: %s", 1+strings.Count(before, "\n"), 1+len([]rune(before[strings.LastIndex(before, "\n")+1:])), message)
	}
	if pg.Code == "25006" {
		pg.Hint = "Pass --write to allow changes."
	}
	return invalid.Errorf("SQL: %s", strings.TrimSpace(message+". "+pg.Hint))
}

// Results streams a sweep's rows of the view results, in order.
func (s *Store) Results(ctx context.Context, out tabular.Writer, name string) error {
	return s.querySweep(ctx, out, name, `SELECT * FROM results WHERE sweep = $1 ORDER BY instance`)
}

// Overview streams the columns of Results that fit on a screen.
func (s *Store) Overview(ctx context.Context, out tabular.Writer, name string) error {
	return s.querySweep(ctx, out, name, `
		SELECT instance, input, n, k, metric, cover, transform, method, status,
			distance::float4, lower_bound::float4, round(seconds::numeric, 3) AS seconds, work_items
		FROM results WHERE sweep = $1 ORDER BY instance`)
}

// Summary streams one row for each kind of instance and status in a sweep.
func (s *Store) Summary(ctx context.Context, out tabular.Writer, name string) error {
	return s.querySweep(ctx, out, name, `
		SELECT metric, cover, transform, method, status, count(*) AS instances, min(distance)::float4 AS least_distance,
			max(distance)::float4 AS largest_distance, round(avg(seconds)::numeric, 4) AS mean_seconds
		FROM results WHERE sweep = $1 GROUP BY 1, 2, 3, 4, 5 ORDER BY 1, 2, 3, 4, 5`)
}

func (s *Store) querySweep(ctx context.Context, out tabular.Writer, name, sql string) error {
	if _, err := s.Status(ctx, name); err != nil {
		return err
	}
	return s.Query(ctx, out, false, sql, name)
}

// Sweeps streams the view sweeps: the row of one, or for "" all.
func (s *Store) Sweeps(ctx context.Context, out tabular.Writer, name string) error {
	const columns = `SELECT sweep, state, instances, finished, running, failed, timed_out, seconds_left,
		date_trunc('second', submitted_at) AS submitted_at, date_trunc('second', finished_at) AS finished_at FROM sweeps s `
	if name == "" {
		return s.Query(ctx, out, false, columns+`ORDER BY s.submitted_at`)
	}
	return s.querySweep(ctx, out, name, columns+`WHERE sweep = $1`)
}
