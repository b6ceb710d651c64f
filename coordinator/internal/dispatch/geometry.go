package dispatch

import (
	"context"
	"slices"
	"time"

	"github.com/sourcegraph/conc"
	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/internal/task"
)

// cacheEvery is how often the cache of geometry is looked for, and made again if it is gone.
const cacheEvery = 5 * time.Second

// mostHeralded bounds the workers that prepare a cloud before it is known whether they will be needed.
const mostHeralded = 16

// herald has the clouds that workers have just been sent loaded elsewhere at the same time: here, and by
// workers that have nothing to do. Else each would begin only when the one before is done.
func (d *dispatcher) herald() {
	for k, it := range d.begun {
		select {
		case d.wanted <- &it.batch[0].Task:
		default:
		}
		for i, told := k, 0; i < len(d.fleet.idle) && told < mostHeralded && it.worker != nil; i += len(d.begun) {
			if w := d.fleet.idle[i]; len(w.items) == 0 && !slices.Contains(w.Clouds, it.cloud) && d.fitsBeside(w, it.demand) {
				d.fleet.ordersFor(w).Expect = &it.batch[0].Task
				told++
			}
		}
	}
	d.begun = nil
}

// preload leaves the wanted clouds in the stock. The loop meets any failure again.
func (d *dispatcher) preload(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case t := <-d.wanted:
			_ = panics.Try(func() {
				_ = d.Stock.Input(ctx, stock.Request{Task: t, Source: d.Store.Geometry}, 0, func(task.Input) error { return nil })
			})
		}
	}
}

// serveGeometry runs beside the loop until the context ends, and shares only the services and the wanted clouds with it.
func (d *dispatcher) serveGeometry(ctx context.Context) {
	var serving conc.WaitGroup
	defer serving.Wait()
	serving.Go(func() {
		if err := d.Link.ServeChunks(ctx, d.term, d.Store.Chunk); err != nil && ctx.Err() == nil {
			d.Log.Warn("cannot serve geometry", "error", err)
		}
	})
	serving.Go(func() { d.preload(ctx) })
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
