//go:build unix

package coordinator_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/sourcegraph/conc/pool"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/worker"
)

// Package e2e tests the searches of earlier formats, on databases that releases wrote.
func TestASearchOfALaterFormatStartsAgain(t *testing.T) {
	client, cfg := open(t)
	s := sweep(t, `inputs: [{generate: {vertices: 5, points: 20}}]`)
	_, _, err := client.Submit(t.Context(), s)
	check(t, err)
	query(t, client, `insert into tcpsm_store.searches (sweep_id, instance, run, format, progress, distance, lower_bound, samples, seconds, work_seconds, work_items)
		select id, 1, 7, 999, 'of a later release', 2, 1, 1000, 0.9, 0.9, 7 from tcpsm_store.sweeps`)
	query(t, client, `insert into tcpsm_store.items select n, id, 1, 0, 'of a later release' from tcpsm_store.sweeps, generate_series(1, 2) n`)
	ctx, stop := context.WithCancel(t.Context())
	services := pool.New().WithErrors()
	services.Go(func() error { return coordinator.Run(ctx, cfg, quiet) })
	services.Go(func() error { return worker.Run(ctx, cfg, quiet) })
	err = harness.Await(ctx, 4*time.Minute, "the sweep", func() bool {
		status, err := client.Status(ctx, s.Name())
		return err == nil && status.Over()
	})
	stop()
	check(t, errors.Join(err, services.Wait()))
	if got := query(t, client, `select count(*) from results where status = 'optimal' and distance <= planted_distance`); got != "1" {
		t.Errorf("the instance ends as %s", query(t, client, `select * from results`))
	}
}
