package store

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// Search is an instance that has begun and not ended, at one moment: its progress, and exactly the
// parts that this lacks.
type Search struct {
	Task     task.Task
	Run      int64
	Ranking  solver.Ranking // the matches before the one that the progress is of
	Progress *solver.Progress
	Effort
	Open []Item
}

// Effort is what an instance has taken so far.
type Effort struct {
	Elapsed, Work time.Duration
	Items         int
	Samples       int64 // of the matches that are done
}

// Item is an open part of a search.
type Item struct {
	ID       int64
	Attempts int
	Part     solver.Part
}

// Batch is queued instances that have been sent together.
type Batch struct {
	Attempts  int
	Instances []int32
}

// queue adds the statements that store a search.
func (s *Search) queue(batch *pgx.Batch, sweep int64) error {
	progress, err := json.Marshal(s.Progress)
	if err != nil {
		return err
	}
	ids, attempts, parts := make([]int64, len(s.Open)), make([]int, len(s.Open)), make([][]byte, len(s.Open))
	for i, item := range s.Open {
		ids[i], attempts[i] = item.ID, item.Attempts
		if parts[i], err = item.Part.MarshalJSON(); err != nil {
			return err
		}
	}
	var ranking []byte
	lower, distance, placed := s.Progress.Bounds()
	if matches := s.Ranking.Matches; len(matches) > 0 {
		lower, distance, placed = matches[0].LowerBound, matches[0].Distance, true
		if ranking, err = json.Marshal(&s.Ranking); err != nil {
			return err
		}
	}
	batch.Queue(`
		INSERT INTO tcpsm_store.searches VALUES ($1, $2, $3, $4, $5, CASE WHEN $13 THEN $6::float8 END, $7, $8, $9, $10, $11, $12)
		ON CONFLICT (sweep_id, instance) DO UPDATE
		SET (progress, distance, lower_bound, samples, seconds, work_seconds, work_items, ranking) = ($5, excluded.distance, $7, $8, $9, $10, $11, $12)`,
		sweep, s.Task.Instance, s.Run, solver.SearchFormat, progress, distance, lower, s.Samples+s.Progress.Samples(),
		s.Elapsed.Seconds(), s.Work.Seconds(), s.Items, ranking, placed)
	batch.Queue(`DELETE FROM tcpsm_store.items WHERE sweep_id = $1 AND instance = $2`, sweep, s.Task.Instance)
	batch.Queue(`INSERT INTO tcpsm_store.items SELECT id, $1, $2, attempts, part FROM unnest($3::bigint[], $4::integer[], $5::bytea[]) open (id, attempts, part)`,
		sweep, s.Task.Instance, ids, attempts, parts)
	return nil
}

// Searches returns those of a sweep.
func (s *Store) Searches(ctx context.Context, sweep int64) ([]Search, error) {
	return collect(ctx, s, func(row pgx.CollectableRow) (found Search, err error) {
		var progress, ranking []byte
		var attempts []int
		var parts [][]byte
		found.Task, err = scanTask(row, &progress, &ranking, &found.Samples, (*int64)(&found.Elapsed), (*int64)(&found.Work), &found.Items, &attempts, &parts)
		found.Open = make([]Item, len(parts))
		for i := 0; i < len(parts) && err == nil; i++ {
			found.Open[i].Attempts, err = attempts[i], found.Open[i].Part.UnmarshalJSON(parts[i])
		}
		if err == nil && ranking != nil {
			err = json.Unmarshal(ranking, &found.Ranking)
		}
		if err = cmp.Or(err, json.Unmarshal(progress, &found.Progress)); err == nil {
			found.Task.Used, found.Samples = found.Ranking.Used, found.Samples-found.Progress.Samples()
		}
		return found, err
	}, `SELECT `+taskColumns+`, r.progress, r.ranking, r.samples,
			(least(r.seconds, $2) * 1e9)::bigint, (least(r.work_seconds, $2) * 1e9)::bigint, r.work_items, open.*
		FROM tcpsm_store.searches r JOIN tcpsm_store.instances i USING (sweep_id, instance),
		LATERAL (SELECT array_agg(attempts), array_agg(part) FROM tcpsm_store.items p WHERE (p.sweep_id, p.instance) = (r.sweep_id, r.instance)) open
		WHERE sweep_id = $1 ORDER BY instance`, sweep, longestSeconds)
}

// longestSeconds is within what a time.Duration holds.
const longestSeconds = 9e9

// Sent is a stored batch.
type Sent struct {
	Attempts int
	Tasks    []task.Task
}

// Batches returns those of a sweep.
func (s *Store) Batches(ctx context.Context, sweep int64) (map[int64]Sent, error) {
	batches := map[int64]Sent{}
	_, err := collect(ctx, s, func(row pgx.CollectableRow) (id int64, err error) {
		var attempts int
		t, err := scanTask(row, &id, &attempts)
		batches[id] = Sent{attempts, append(batches[id].Tasks, t)}
		return id, err
	}, `SELECT `+taskColumns+`, b.id, b.attempts FROM tcpsm_store.batches b, unnest(b.instances) sent (instance), tcpsm_store.instances i
		WHERE b.sweep_id = $1 AND (i.sweep_id, i.instance) = ($1, sent.instance) ORDER BY i.instance`, sweep)
	return batches, err
}
