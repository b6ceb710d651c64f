// Package store is all of the coordinator's SQL. Postgres is the only truth: whatever a coordinator
// holds in memory or in NATS can be rebuilt from here.
package store

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"

	"github.com/tcpsm/tcpsm/internal/invalid"
)

// The first keys of the advisory locks.
const (
	lockLead     = 0x7463_0001
	lockSweep    = 0x7463_0002 // with the hash of its name; held by the commands that change a sweep
	lockGeometry = 0x7463_0003 // shared while geometry is added, exclusive while it is deleted
	lockMigrate  = 0x7463_0004 // the only key
)

// Store is a pool of connections. It is safe for concurrent use.
type Store struct {
	pool *pgxpool.Pool
	log  *slog.Logger
}

// Open returns a store that has not connected yet. Revive, which may be nil, is called before each
// new connection.
func Open(ctx context.Context, url string, revive func(context.Context) error, log *slog.Logger) (*Store, error) {
	cfg, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The cause quotes the string, and cannot be trusted to hide the password of a malformed one.
		return nil, invalid.Errorf("database_url is not a valid connection string, or names a file that cannot be read; it looks like postgres://USER:PASSWORD@HOST/DATABASE")
	}
	if cfg.ConnConfig.ConnectTimeout == 0 {
		cfg.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	cfg.ConnConfig.RuntimeParams["application_name"] = processName()
	if revive != nil {
		cfg.BeforeConnect = func(ctx context.Context, _ *pgx.ConnConfig) error { return revive(ctx) }
	}
	cfg.AfterConnect = settle
	pool, err := pgxpool.NewWithConfig(ctx, cfg)
	return &Store{pool, log}, err
}

// Close closes all connections.
func (s *Store) Close() { s.pool.Close() }

// The SQLSTATEs that are told apart.
const (
	readOnly        = "25006"
	noPrivilege     = "42501"
	undefinedTable  = "42P01"
	undefinedColumn = "42703"
)

// code returns the SQLSTATE of an error, or "".
func code(err error) string {
	if pg, is := errors.AsType[*pgconn.PgError](err); is {
		return pg.Code
	}
	return ""
}

// Refused reports an error that trying again cannot mend: a wrong password, a missing database or
// privilege, a newer schema, or names that are taken.
func Refused(err error) bool {
	c := code(err)
	return errors.Is(err, ErrNewer) || errors.Is(err, invalid.Err) || c == "28P01" || c == "28000" || c == "3D000" || c == noPrivilege
}

func collect[T any](ctx context.Context, s *Store, scan pgx.RowToFunc[T], sql string, args ...any) ([]T, error) {
	rows, _ := s.pool.Query(ctx, sql, args...) // the rows carry the error
	return pgx.CollectRows(rows, scan)
}

// orNull returns nil for a zero value.
func orNull[T comparable](value T) any {
	var zero T
	if value == zero {
		return nil
	}
	return value
}
