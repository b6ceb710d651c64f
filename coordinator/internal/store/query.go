package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

// Query streams the rows of one statement of a user's. Unless write is set it can change nothing.
func (s *Store) Query(ctx context.Context, out tabular.Writer, write bool, sql string) error {
	if err := checkText(sql); err != nil {
		return err
	}
	conn, err := s.connect(ctx) // the statement may change the session, so nothing else gets it
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(ctx) }()
	if err := restorePath(ctx, conn); err != nil {
		return err
	}
	if !write {
		if _, err := conn.Exec(ctx, `BEGIN READ ONLY; SELECT 1`); err != nil { // a first query fixes the mode
			return err
		}
	}
	return explain(stream(ctx, conn, out, sql), sql, write)
}

// stream writes the rows of a statement as Postgres prints them.
func stream(ctx context.Context, conn *pgx.Conn, out tabular.Writer, sql string, args ...any) error {
	rows, _ := conn.Query(ctx, sql, append([]any{pgx.QueryExecModeDescribeExec, pgx.QueryResultFormats{pgx.TextFormatCode}}, args...)...)
	defer rows.Close()
	more := rows.Next()
	if rows.Err() != nil {
		return rows.Err()
	}
	fields := rows.FieldDescriptions()
	convert, err := header(out, conn.TypeMap(), fields)
	if err != nil {
		return err
	}
	cells := make([]tabular.Cell, len(fields))
	for ; more; more = rows.Next() {
		for i, raw := range rows.RawValues() {
			cells[i] = convert(conn.TypeMap(), fields[i].DataTypeOID, raw)
		}
		if err := out.Row(cells); err != nil {
			return err
		}
	}
	if rows.Err() != nil {
		return rows.Err()
	}
	return out.Close()
}

// serverFaults are the classes of SQLSTATE that a correct statement can meet.
var serverFaults = []string{"08", "40", "53", "57", "58", "XX"}

// explain blames the statement for the errors that are its fault, and says where.
func explain(err error, sql string, write bool) error {
	pg, _ := errors.AsType[*pgconn.PgError](err)
	if pg == nil || slices.Contains(serverFaults, pg.Code[:2]) {
		return err
	}
	message := pg.Message
	if runes := []rune(sql); pg.Position > 0 && int(pg.Position) <= len(runes) {
		before := string(runes[:pg.Position-1])
		message = fmt.Sprintf("line %d, column %d: %s", 1+strings.Count(before, "\n"), 1+len([]rune(before[strings.LastIndex(before, "\n")+1:])), message)
	}
	if pg.Code == readOnly && !write {
		pg.Hint = "Pass --write to allow changes."
	}
	return invalid.Errorf("SQL: %s", strings.TrimSpace(message+". "+pg.Hint))
}
