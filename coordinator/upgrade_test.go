//go:build unix

package coordinator_test

import "testing"

// Package e2e tests the searches of earlier formats, on databases that releases wrote.
func TestASearchOfALaterFormatStartsAgain(t *testing.T) {
	client, cfg := open(t)
	submit(t, client, `inputs: [{generate: {vertices: 5, points: 20}}]`)
	query(t, client, `insert into tcpsm_store.searches (sweep_id, instance, run, format, progress, distance, lower_bound, samples, seconds, work_seconds, work_items)
		select id, 1, 7, 999, 'of a later release', 2, 1, 1000, 0.9, 0.9, 7 from tcpsm_store.sweeps`)
	query(t, client, `insert into tcpsm_store.items select n, id, 1, 0, 'of a later release' from tcpsm_store.sweeps, generate_series(1, 2) n`)
	workUntil(t, client, cfg, allDone)
	if got := query(t, client, `select count(*) from results where status = 'optimal' and distance <= planted_distance`); got != "1" {
		t.Errorf("the instance ends as %s", query(t, client, `select * from results`))
	}
}
