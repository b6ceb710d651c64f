//go:build unix

package coordinator_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// endless is an input that no test lives to see proven. So is the second match of a plant without noise.
const endless = `{generate: {vertices: 30, points: 3000, dimension: 3, noise: 0.9}, options: {transform: affine, time_limit: 300ms}}`

func TestARetryNeverLosesAnAnswer(t *testing.T) {
	t.Parallel()
	client, cfg := open(t)
	submit(t, client, `inputs:
  - `+endless+`
  - {generate: {vertices: 30, points: 3000, dimension: 3, noise: 0, motion: none}, options: {transform: affine, top: 3, time_limit: 300ms}}`)
	workUntil(t, client, cfg, allDone)
	retry := func(limit time.Duration) {
		t.Helper()
		query(t, client, `drop table if exists earlier`)
		query(t, client, `create table earlier as select m.*, r.seconds as all_seconds from matches m join results r using (sweep, instance)`)
		if count, err := client.Retry(t.Context(), "s", &limit); err != nil || count != 2 {
			t.Fatalf("%d are queued: %v", count, err)
		}
	}
	keeps := func(statuses string) {
		t.Helper()
		lost := query(t, client, `select instance, rank from earlier e left join matches m using (sweep, instance, rank) join results r using (sweep, instance)
			where not coalesce(m.distance <= e.distance and m.lower_bound >= least(e.lower_bound, m.distance) and r.seconds >= all_seconds, false)`)
		if got := query(t, client, `select string_agg(status, ' '), count(path), count(plant_error) from results`); lost != "" || got != statuses+",2,2" {
			t.Errorf("the instances are %s, and these matches are worse: %s", got, lost)
		}
	}
	retry(time.Nanosecond)
	keeps("queued queued")
	workUntil(t, client, cfg, allDone)
	keeps("time_limit time_limit")

	retry(time.Second)
	query(t, client, `update tcpsm_store.instances set method = 'plane-sweep'`) // which refuses both
	workUntil(t, client, cfg, allDone)
	keeps("failed failed")

	retry(300 * time.Millisecond)
	query(t, client, `update tcpsm_store.instances set method = 'auto'`)
	workUntil(t, client, cfg, allDone)
	keeps("time_limit time_limit")
	if got := query(t, client, `select finished, failed, timed_out, (select count(error) from results) from sweeps`); got != "2,0,2,0" {
		t.Errorf("the counters are %s", got)
	}
}

func TestARetryWithoutALimitEndsAtTheOptimum(t *testing.T) {
	t.Parallel()
	client, cfg := open(t)
	long := filepath.Join(t.TempDir(), "long.csv")
	var text strings.Builder
	for i := range 40_000 {
		fmt.Fprintf(&text, "%d,%g,%g\n", i%2, math.Sin(float64(i*i)), math.Cos(float64(i*i*i))+float64(i)/100)
	}
	check(t, os.WriteFile(long, []byte("id,x,y\n"+text.String()), 0o600))
	submit(t, client, fmt.Sprintf(`
inputs:
  - {generate: {vertices: 6, points: 200, noise: 0.3, motion: rigid}, options: {transform: rigid, top: 3}}
  - {curve: %q, against: %q}
options: {metric: discrete}
matrix: {time_limit: [1ns, 0s]}`, long+"#group=id,curve=0", long+"#group=id,curve=1"))
	workUntil(t, client, cfg, allDone)
	if count, err := client.Retry(t.Context(), "s", new(time.Duration(0))); err != nil || count != 2 {
		t.Fatalf("%d are queued: %v", count, err)
	}
	workUntil(t, client, cfg, allDone)
	got := query(t, client, `select count(*), bool_and(alike) from (
		select count(*) = 2 and bool_and(status = 'optimal') and max(lower_bound) <= min(distance) as alike from matches group by input, rank) pairs`)
	if got != "4,true" {
		t.Errorf("got %s of %s", got, query(t, client, `select instance, rank, status, distance, lower_bound from matches`))
	}
}
