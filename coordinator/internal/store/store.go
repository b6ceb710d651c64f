// Package store is all of the coordinator's SQL. Postgres is the only truth: whatever a coordinator
// holds in memory or in NATS can be rebuilt from here.
package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/pgxpool"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/lock"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/migrations"
)

const migrationTable = "tcpsm_migrations"

// The first keys of the advisory locks.
const (
	lockLead     = 0x7463_0001
	lockSweep    = 0x7463_0002 // with the hash of its name; held by the commands that change a sweep
	lockGeometry = 0x7463_0003 // shared while geometry is added, exclusive while it is deleted
	lockMigrate  = 0x7463_0004
)

// Store is a pool of connections. It is safe for concurrent use.
type Store struct {
	pool   *pgxpool.Pool
	revive func(context.Context) error
}

// Open returns a store that has not connected yet. Revive, which may be nil, is called before each
// new connection.
func Open(ctx context.Context, url string, revive func(context.Context) error) (*Store, error) {
	cfg, err := pgxpool.ParseConfig(url)
	if err != nil {
		// The cause quotes the string, and cannot be trusted to hide the password of a malformed one.
		return nil, invalid.Errorf("database_url is not a valid connection string, or names a file that cannot be read; it looks like postgres://USER:PASSWORD@HOST/DATABASE")
	}
	if revive == nil {
		revive = func(context.Context) error { return nil }
	}
	if cfg.ConnConfig.ConnectTimeout == 0 {
		cfg.ConnConfig.ConnectTimeout = 5 * time.Second
	}
	cfg.ConnConfig.RuntimeParams["application_name"] = "tcpsm"
	cfg.BeforeConnect = func(ctx context.Context, _ *pgx.ConnConfig) error { return revive(ctx) }
	pool, err := pgxpool.NewWithConfig(ctx, cfg)
	return &Store{pool, revive}, err
}

// Close closes all connections.
func (s *Store) Close() { s.pool.Close() }

// ErrNewer is the error for a database that a later release has migrated.
var ErrNewer = errors.New("the database is from a newer tcpsm; upgrade this one")

// Migrate brings the schema up to date. It writes nothing if that is so already.
func (s *Store) Migrate(ctx context.Context) error {
	locker, err := lock.NewPostgresSessionLocker(lock.WithLockID(lockMigrate), lock.WithLockTimeout(1, 3600))
	if err != nil {
		return err
	}
	db := stdlib.OpenDBFromPool(s.pool)
	defer func() { _ = db.Close() }() // leaves the pool open
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files,
		goose.WithTableName(migrationTable), goose.WithSessionLocker(locker), goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	var current int64
	err = s.pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM `+migrationTable).Scan(&current)
	switch latest := sources[len(sources)-1].Version; {
	case err != nil && code(err) != "42P01": // undefined table
		return err
	case current > latest:
		return ErrNewer
	case current == latest:
		return nil
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrating the database: %w", err)
	}
	return nil
}

// code returns the SQLSTATE of an error, or "".
func code(err error) string {
	if pg, is := errors.AsType[*pgconn.PgError](err); is {
		return pg.Code
	}
	return ""
}

// Refused reports an error that trying again cannot mend: a wrong password, a missing database or
// privilege, or a newer schema.
func Refused(err error) bool {
	c := code(err)
	return errors.Is(err, ErrNewer) || c == "28P01" || c == "28000" || c == "3D000" || c == "42501"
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
