//go:build unix

package coordinator_test

import (
	"context"
	"errors"
	"fmt"
	"testing"
	"time"

	"github.com/sourcegraph/conc/pool"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/harness"
	"github.com/tcpsm/tcpsm/worker"
)

// What format 1 stored when it was stopped on this instance, with one of the part's cells.
const (
	leftSweep = `
options: {metric: discrete, transform: rigid}
inputs: [{generate: {vertices: 6, points: 400, dimension: 3, motion: rigid, noise: 0.1, seed: 1..2}}]`
	leftProgress = `{"lower":0.028008127465995847,"round":{"epsilon":0.06891215513410238,"samples":285384},` +
		`"rounds":[{"epsilon":0.009336042488665283,"samples":969543},{"epsilon":0.028008127465995847,"samples":1104359}],` +
		`"count":2,"open":2,"bound":0.06891215513410238,"ceiling":0.06891904664748905,"best":{"matrix":[` +
		`[-0.49409469374438686,0.7528548062703881,-0.43483338681524614],[0.07576107666087604,-0.4609623941009813,-0.8841798066501386],` +
		`[-0.866100856065173,-0.4698119963349896,0.17072198224864388]],"translation":[2.516024023988293,2.441415675091035,1.5592168804840516],` +
		`"path":[146,45,320,153,86,85],"distance":0.06891904658085139},"measured":true,"samples":2359296}`
	leftPart = `{"round":{"epsilon":0.06891215513410238},"cells":[[0,1,0,400,0,0,2.220446049250313e-16,0,0,0,3.740778909556412,` +
		`3.721592774389626,3.7239739486227372,2.356194490192345,0.7853981633974483,3.141592653589793]]}`
)

func TestSearchesOfOtherFormatsResume(t *testing.T) {
	client, cfg := open(t)
	s := sweep(t, leftSweep)
	_, _, err := client.Submit(t.Context(), s)
	check(t, err)
	for instance, stored := range map[int]string{1: `1, '` + leftProgress + `'`, 2: `999, 'of a later release'`} {
		query(t, client, fmt.Sprintf(`insert into tcpsm_store.searches select id, %d, 7, %s, 0.06891904658085139, 0.028008127465995847, 2359296, 0.9, 0.88, 7
			from tcpsm_store.sweeps`, instance, stored))
		query(t, client, fmt.Sprintf(`insert into tcpsm_store.items select 10 * %d + n, id, %[1]d, 0, '%s' from tcpsm_store.sweeps, generate_series(1, 2) n`, instance, leftPart))
	}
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
	if got := query(t, client, `select count(*) from results where status = 'optimal' and distance <= planted_distance`); got != "2" {
		t.Errorf("%s instances are optimal", got)
	}
	if got := query(t, client, `select count(*) from results
		where instance = 1 and distance <= 0.06891904658085139 and samples > 2359296 and work_items > 7 and seconds > 0.9`); got != "1" {
		t.Errorf("the first instance has lost what it had: %s", query(t, client, `select * from results`))
	}
}
