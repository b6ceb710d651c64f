package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/pause"
)

const (
	// silence is how long a process that holds locks may say nothing before its session is ended.
	silence = 8 * time.Second
	// statementTime bounds a statement, so that a leader that is cut off notices.
	statementTime = time.Minute
)

const isActive = `NOT cancelled AND finished < instances`

// Lead is the right to write a coordinator's results: a session that holds an advisory lock.
// Every write goes through that very session, so a coordinator that has lost the lock cannot write.
type Lead struct {
	store *Store
	mu    sync.Mutex
	conn  *pgx.Conn

	stop    context.CancelFunc
	pinging sync.WaitGroup
}

// Lead waits until no other coordinator leads. It calls waiting with the name of each one that does.
func (s *Store) Lead(ctx context.Context, waiting func(leader string)) (*Lead, error) {
	conn, err := s.connect(ctx)
	if err != nil {
		return nil, err
	}
	l := &Lead{store: s, conn: conn, stop: func() {}}
	if err := l.acquire(ctx, waiting); err != nil {
		l.Close()
		return nil, err
	}
	ctx, l.stop = context.WithCancel(ctx)
	l.pinging.Go(func() { l.keepAlive(ctx) })
	return l, nil
}

var errReadOnly = errors.New("the database is read-only, as a replica is; a coordinator needs one that it can write to")

func (l *Lead) acquire(ctx context.Context, waiting func(string)) error {
	var writable bool
	err := l.use(ctx, func(ctx context.Context) error {
		_, err := l.conn.Exec(ctx, fmt.Sprintf(`SET idle_session_timeout = %[1]d; SET tcp_user_timeout = %[1]d`, silence.Milliseconds()))
		return cmp.Or(err, takeTime(ctx, l.conn, false), l.conn.QueryRow(ctx, `SELECT NOT current_setting('transaction_read_only')::boolean`).Scan(&writable))
	})
	if err == nil && !writable {
		return errReadOnly
	}
	for locked, known := false, ""; err == nil; {
		leader := known
		err = l.use(ctx, func(ctx context.Context) (err error) {
			if err = l.conn.QueryRow(ctx, `SELECT pg_try_advisory_lock($1, 0)`, lockLead).Scan(&locked); err != nil {
				return err
			} else if locked {
				return pgx.BeginFunc(ctx, l.conn, func(tx pgx.Tx) error { return restartSearches(ctx, tx) })
			}
			leader, err = l.checkLeader(ctx)
			return err
		})
		if locked || err != nil {
			break
		}
		if leader != known && leader != "" {
			known = leader
			waiting(leader)
		}
		pause.For(ctx, 200*time.Millisecond)
	}
	return err
}

// checkLeader returns the name of the leader, if there still is one. It ends that session if Postgres
// has long been waiting for it in the middle of a statement, where no timeout applies. Only the same
// role can see that.
func (l *Lead) checkLeader(ctx context.Context) (name string, err error) {
	var backend int32
	var stuck bool
	err = l.conn.QueryRow(ctx, `
		SELECT pid, application_name, coalesce(usename = current_user AND wait_event_type = 'Client' AND now() - state_change > $2, false)
		FROM pg_locks JOIN pg_stat_activity USING (pid)
		WHERE locktype = 'advisory' AND (classid, objid, objsubid) = ($1, 0, 2) AND granted AND datname = current_database()`,
		uint32(lockLead), silence).Scan(&backend, &name, &stuck)
	if errors.Is(err, pgx.ErrNoRows) {
		return "", nil
	}
	if stuck {
		l.store.log.Warn("the leading coordinator is silent; taking over", "leader", name)
		_, err = l.conn.Exec(ctx, `SELECT pg_terminate_backend($1)`, backend)
	}
	return name, err
}

// keepAlive holds the session while the coordinator is busy with something long.
func (l *Lead) keepAlive(ctx context.Context) {
	for tick := time.Tick(silence / 4); ; {
		select {
		case <-ctx.Done():
			return
		case <-tick:
			_ = l.use(ctx, l.conn.Ping) // the next statement fails too
		}
	}
}

func (l *Lead) use(ctx context.Context, do func(context.Context) error) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	ctx, cancel := context.WithTimeout(ctx, statementTime)
	defer cancel()
	defer l.store.watch(ctx, l.conn)()
	return do(ctx)
}

// Close gives up the lead.
func (l *Lead) Close() {
	l.stop()
	l.pinging.Wait()
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	_ = l.conn.Close(ctx) // the lock ends with the session either way
}

// Active is a sweep that has work left.
type Active struct {
	ID, Generation int64
	Name           string
	Instances      int
}

// Active returns the sweeps that have work left.
func (l *Lead) Active(ctx context.Context) (active []Active, err error) {
	err = l.use(ctx, func(ctx context.Context) error {
		rows, _ := l.conn.Query(ctx, `SELECT id, generation, name, instances FROM tcpsm_store.sweeps WHERE `+isActive+` ORDER BY id`)
		active, err = pgx.CollectRows(rows, pgx.RowToStructByPos[Active])
		return err
	})
	return active, err
}
