package dispatch

import (
	"context"
	"time"

	"github.com/sourcegraph/conc"
)

// cacheEvery is how often the cache of geometry is looked for, and made again if it is gone.
const cacheEvery = 5 * time.Second

// serveGeometry runs beside the loop until the context ends, and shares only the services with it.
func (d *dispatcher) serveGeometry(ctx context.Context) {
	var serving conc.WaitGroup
	defer serving.Wait()
	serving.Go(func() {
		if err := d.Link.ServeChunks(ctx, d.term, d.Store.Chunk); err != nil && ctx.Err() == nil {
			d.Log.Warn("cannot serve geometry", "error", err)
		}
	})
	// A cluster of servers may need a moment to elect a leader, so one failure is not worth a line.
	for failures, tick := 0, time.Tick(cacheEvery); ctx.Err() == nil; {
		if err := d.Link.MakeCache(ctx); err == nil || !d.Link.Conn.IsConnected() {
			failures = 0
		} else if failures++; failures == 2 && ctx.Err() == nil {
			d.Log.Warn("JetStream keeps no copies of geometry, so each worker's comes from Postgres", "error", err)
		}
		select {
		case <-ctx.Done():
		case <-tick:
		}
	}
}
