package store

import (
	"context"
	"fmt"
	"os"
	"time"

	"github.com/jackc/pgx/v5"
)

// processName is what other sessions see of this process.
func processName() string {
	host, _ := os.Hostname() // it is only a label
	return fmt.Sprintf("tcpsm, process %d on %s", os.Getpid(), host)
}

// homeSchema is a query for the schema that has the views and the table of migrations, whatever the
// search path was when they were made. A migration that failed may have left another such table.
const homeSchema = `
	SELECT t.relnamespace::regnamespace::text FROM pg_catalog.pg_class t WHERE t.relname = '` + migrationTable + `' AND t.relkind = 'r'
	ORDER BY EXISTS (SELECT FROM pg_catalog.pg_class v WHERE (v.relnamespace, v.relname, v.relkind) = (t.relnamespace, 'results', 'v')) DESC, t.oid
	LIMIT 1`

// settle replaces those defaults of the server and the role that the statements here depend on. A
// pooler would refuse them as parameters of the connection.
//
// The locks are designed for read committed, numbers and times are passed on as Postgres prints them,
// and compiling a query takes longer than most of these run.
func settle(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, `SET default_transaction_isolation = 'read committed'; SET extra_float_digits = 1; SET DateStyle = ISO; SET jit = off`)
	if err == nil { // apart, since a replica refuses any query in a transaction that began as serializable
		_, err = conn.Exec(ctx, `SELECT pg_catalog.set_config('search_path', home, false) FROM (`+homeSchema+`) found (home)`)
	}
	return err
}

// restorePath gives a session the user's own search path, with the views at its end.
func restorePath(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, `RESET search_path;
		SELECT set_config('search_path', concat_ws(', ', nullif(current_setting('search_path'), ''), (`+homeSchema+`)), false)`)
	return err
}

// takeTime prepares a session, or just its transaction, for changes. They take as long as a sweep is
// large, so the server's limits on that are lifted; but a process that falls silent loses its locks.
func takeTime(ctx context.Context, conn *pgx.Conn, local bool) error {
	_, err := conn.Exec(ctx, `
		SELECT set_config(name, value, $2) FROM (VALUES ('statement_timeout', '0'), ('lock_timeout', '0'), ('transaction_timeout', '0'),
			('idle_in_transaction_session_timeout', $1)) wanted (name, value)
		WHERE current_setting(name, true) IS NOT NULL`, fmt.Sprint(silence.Milliseconds()), local)
	return err
}

// connect returns a session outside the pool.
func (s *Store) connect(ctx context.Context) (*pgx.Conn, error) {
	held, err := s.pool.Acquire(ctx)
	if err != nil {
		return nil, err
	}
	return held.Hijack(), nil
}

// quietWait is how long a statement may wait for a lock before the log says who has it.
const quietWait = 3 * time.Second

// watch logs each process that keeps a session waiting, until the returned function is called.
func (s *Store) watch(ctx context.Context, conn *pgx.Conn) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	backend := conn.PgConn().PID()
	timer := time.AfterFunc(quietWait, func() {
		for named, tick := map[string]bool{}, time.Tick(quietWait); ctx.Err() == nil; {
			// A failure here costs only the line in the log.
			blockers, _ := collect(ctx, s, pgx.RowTo[string], `
				SELECT concat_ws(', ', nullif(application_name, ''), 'Postgres backend ' || pid) FROM pg_stat_activity
				WHERE pid = ANY(pg_blocking_pids($1))`, int32(backend))
			for _, blocker := range blockers {
				if !named[blocker] {
					named[blocker] = true
					s.log.Warn("waiting for a lock in Postgres; if its holder is suspended, resume or end it", "holder", blocker)
				}
			}
			select {
			case <-ctx.Done():
			case <-tick:
			}
		}
	})
	return func() {
		timer.Stop()
		cancel()
	}
}
