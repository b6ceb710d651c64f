package store

import (
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// silence is how long the leader may say nothing before Postgres ends its session.
	silence = 8 * time.Second
	// statementTime bounds a statement, so that a leader that is cut off notices.
	statementTime = time.Minute
)

const isActive = `NOT cancelled AND finished < instances`

// Lead is the right to write a coordinator's results: a session that holds an advisory lock.
// Every write goes through that very session, so a coordinator that has lost the lock cannot write.
type Lead struct {
	mu   sync.Mutex
	conn *pgx.Conn

	stop    context.CancelFunc
	pinging sync.WaitGroup
}

// Lead waits until no other coordinator leads. It calls waiting once if one does.
func (s *Store) Lead(ctx context.Context, waiting func()) (*Lead, error) {
	if err := s.revive(ctx); err != nil {
		return nil, err
	}
	conn, err := pgx.ConnectConfig(ctx, s.pool.Config().ConnConfig)
	if err != nil {
		return nil, err
	}
	l := &Lead{conn: conn, stop: func() {}}
	if err := l.acquire(ctx, sync.OnceFunc(waiting)); err != nil {
		l.Close()
		return nil, err
	}
	ctx, l.stop = context.WithCancel(ctx)
	l.pinging.Go(func() { l.keepAlive(ctx) })
	return l, nil
}

func (l *Lead) acquire(ctx context.Context, waiting func()) error {
	_, err := l.conn.Exec(ctx, fmt.Sprintf(
		`SET idle_session_timeout = %[1]d; SET idle_in_transaction_session_timeout = %[1]d; SET tcp_user_timeout = %[1]d`, silence.Milliseconds()))
	for locked := false; err == nil; {
		err = l.use(ctx, func(ctx context.Context) error {
			return l.conn.QueryRow(ctx, `SELECT pg_try_advisory_lock($1, 0)`, lockLead).Scan(&locked)
		})
		if locked {
			return pgx.BeginFunc(ctx, l.conn, func(tx pgx.Tx) error { return restartSearches(ctx, tx) })
		}
		if err == nil {
			waiting()
			select {
			case <-ctx.Done():
			case <-time.After(200 * time.Millisecond):
			}
		}
	}
	return err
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

// SawWorkers records heartbeats, and forgets the workers that left or have long been silent.
func (l *Lead) SawWorkers(ctx context.Context, heartbeats []wire.Heartbeat) error {
	var batch pgx.Batch
	for _, h := range heartbeats {
		batch.Queue(`INSERT INTO tcpsm_store.workers VALUES ($1, $2, $3, $4, $5, $6, now()) ON CONFLICT (worker) DO UPDATE
			SET (threads, busy, samples_per_second, last_seen) = ($4, $5, $6, now())`,
			storable(h.Worker), storable(h.Host), storable(h.Version), h.Threads, len(h.Items), h.SamplesPerSecond)
	}
	batch.Queue(`DELETE FROM tcpsm_store.workers WHERE threads = 0 OR last_seen < now() - interval '10 minutes'`)
	return l.use(ctx, func(ctx context.Context) error { return l.conn.SendBatch(ctx, &batch).Close() })
}
