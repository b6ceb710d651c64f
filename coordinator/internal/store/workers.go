package store

import (
	"context"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/wire"
)

// Worker is a row of the view workers.
type Worker struct {
	Name, Host, Version string
	Threads, Busy       int
	SamplesPerSecond    float64
	Memory              int64
	Silent              time.Duration
}

// Workers returns the workers that have been heard lately, the live ones first.
func (s *Store) Workers(ctx context.Context) ([]Worker, error) {
	return collect(ctx, s, pgx.RowToStructByPos[Worker], `
		SELECT worker, host, version, threads, busy, samples_per_second, coalesce(memory, 0), date_trunc('second', now() - last_seen)
		FROM workers ORDER BY last_seen < now() - interval '5 seconds', host, worker`)
}

// SawWorkers records heartbeats, and forgets the workers that have left or have long been silent.
func (l *Lead) SawWorkers(ctx context.Context, heard []*wire.Heartbeat, left []string) error {
	var names, hosts, versions []string
	var threads, busy, memory []int64
	var rates []float64
	for _, h := range heard {
		names, hosts, versions = append(names, h.Worker), append(hosts, storable(h.Host)), append(versions, storable(h.Version))
		threads, busy = append(threads, int64(h.Threads)), append(busy, int64(min(len(h.Items), h.Threads)))
		memory, rates = append(memory, h.Memory), append(rates, h.SamplesPerSecond)
	}
	var batch pgx.Batch
	batch.Queue(`SET LOCAL synchronous_commit = off`)
	batch.Queue(`DELETE FROM tcpsm_store.workers WHERE worker = ANY($1) OR last_seen < now() - interval '10 minutes'`, left)
	batch.Queue(`
		INSERT INTO tcpsm_store.workers (worker, host, version, threads, busy, memory, samples_per_second, last_seen)
		SELECT *, now() FROM unnest($1::text[], $2::text[], $3::text[], $4::bigint[], $5::bigint[], $6::bigint[], $7::float8[])
		ON CONFLICT (worker) DO UPDATE SET (busy, samples_per_second, last_seen) = (excluded.busy, excluded.samples_per_second, now())`,
		names, hosts, versions, threads, busy, memory, rates)
	return l.use(ctx, func(ctx context.Context) error {
		return pgx.BeginFunc(ctx, l.conn, func(tx pgx.Tx) error { return tx.SendBatch(ctx, &batch).Close() })
	})
}
