package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/migrations"
)

const migrationTable = "tcpsm_migrations"

var (
	// ErrNewer is the error for a database that a later release has migrated.
	ErrNewer = errors.New("the database is from a newer tcpsm; upgrade this one")
	// ErrOnlyReads is the error for a database of an earlier release that this session may not migrate.
	ErrOnlyReads = errors.New("the database is from an earlier tcpsm; any command of its owner migrates it")
)

// unmigrated explains the error of a query that needs more than the first release's views.
func unmigrated(err error) error {
	if c := code(err); c == undefinedTable || c == undefinedColumn {
		return fmt.Errorf("%w (%w)", ErrOnlyReads, err)
	}
	return err
}

// Migrate brings the schema up to date. It writes nothing if that is so already.
func (s *Store) Migrate(ctx context.Context) error {
	db := stdlib.OpenDB(*s.pool.Config().ConnConfig, stdlib.OptionAfterConnect(func(ctx context.Context, conn *pgx.Conn) error {
		return cmp.Or(settle(ctx, conn), takeTime(ctx, conn, false))
	}))
	defer func() { _ = db.Close() }()
	provider, err := goose.NewProvider(goose.DialectPostgres, db, migrations.Files,
		goose.WithTableName(migrationTable), goose.WithDisableGlobalRegistry(true), goose.WithGoMigrations(motionMigration()))
	if err != nil {
		return err
	}
	sources := provider.ListSources()
	var current int64
	err = s.pool.QueryRow(ctx, `SELECT coalesce(max(version_id), 0) FROM `+migrationTable).Scan(&current)
	switch latest := sources[len(sources)-1].Version; {
	case current > latest:
		return ErrNewer
	case current == latest:
		return nil
	case err == nil || code(err) == undefinedTable:
		err = s.upgrade(ctx, provider, current == 0)
	}
	if c := code(err); (c == noPrivilege || c == readOnly) && s.hasViews(ctx) {
		return fmt.Errorf("%w (%w)", ErrOnlyReads, err)
	}
	return err
}

func (s *Store) hasViews(ctx context.Context) bool {
	var found bool
	err := s.pool.QueryRow(ctx, `SELECT to_regclass('`+migrationTable+`') IS NOT NULL AND to_regclass('results') IS NOT NULL`).Scan(&found)
	return err == nil && found
}

// upgrade takes a lock of its own, since goose makes its table before it takes one. Two processes with
// different search paths would each make theirs.
func (s *Store) upgrade(ctx context.Context, provider *goose.Provider, fresh bool) error {
	conn, err := s.connect(ctx)
	if err != nil {
		return err
	}
	defer func() { _ = conn.Close(context.WithoutCancel(ctx)) }()
	defer s.pool.Reset() // its sessions may be older than the schema
	stop := s.watch(ctx, conn)
	if err = takeTime(ctx, conn, false); err == nil {
		_, err = conn.Exec(ctx, fmt.Sprintf(`SET idle_session_timeout = 0; SELECT pg_advisory_lock(%d)`, lockMigrate))
	}
	if stop(); err == nil && fresh {
		err = checkRoom(ctx, conn)
	}
	if err != nil {
		return err
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("migrating the database: %w", err)
	}
	return nil
}

// checkRoom finds what stands against a first migration before that has made anything.
func checkRoom(ctx context.Context, conn *pgx.Conn) error {
	const advice = "make a schema for tcpsm, and add search_path=SCHEMA to database_url"
	var home, schema, taken *string
	var allowed bool
	err := conn.QueryRow(ctx, `
		SELECT (`+homeSchema+`), current_schema(),
			has_database_privilege(current_database(), 'CREATE') AND coalesce(has_schema_privilege(current_schema(), 'CREATE'), false),
			(SELECT min(relname) FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace
				WHERE nspname = current_schema() AND relname IN ('results', 'sweeps', 'workers'))`).Scan(&home, &schema, &allowed, &taken)
	switch {
	case err == nil && home != nil && schema == nil:
		return invalid.Errorf("this role needs USAGE on the schema %s, which has the views of tcpsm", *home)
	case err != nil || home != nil:
		return err
	case schema == nil:
		return invalid.Errorf("no schema on the search path exists; %s", advice)
	case taken != nil:
		return invalid.Errorf("the schema %q has something named %s, as a view of tcpsm is; %s", *schema, *taken, advice)
	case !allowed:
		return invalid.Errorf("tcpsm has not used this database yet, and needs CREATE on it and on the schema %q to begin", *schema)
	}
	return nil
}
