package store

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// restartSearches takes over the searches that another release left unfinished. Their parts would
// mean other samples here, so each starts again from its opening. One from an earlier release keeps
// its placement, its bound and its effort; nothing of a later one can be read.
func restartSearches(ctx context.Context, tx pgx.Tx) error {
	var batch pgx.Batch
	batch.Queue(`DELETE FROM tcpsm_store.searches WHERE format > $1`, solver.SearchFormat)
	var sweep, instance int64
	var stored []byte
	rows, _ := tx.Query(ctx, `SELECT sweep_id, instance, progress FROM tcpsm_store.searches WHERE format < $1 FOR UPDATE`, solver.SearchFormat)
	_, err := pgx.ForEachRow(rows, []any{&sweep, &instance, &stored}, func() error {
		progress, part, err := restart(stored)
		if err != nil {
			return fmt.Errorf("the search of instance %d of sweep %d: %w", instance, sweep, err)
		}
		const row = `sweep_id = $1 AND instance = $2`
		batch.Queue(`DELETE FROM tcpsm_store.items WHERE `+row, sweep, instance)
		batch.Queue(`INSERT INTO tcpsm_store.items VALUES ($3, $1, $2, 0, $4)`, sweep, instance, rand.Int64(), part)
		batch.Queue(`UPDATE tcpsm_store.searches SET format = $3, progress = $4 WHERE `+row, sweep, instance, solver.SearchFormat, progress)
		return nil
	})
	if err != nil {
		return err
	}
	return tx.SendBatch(ctx, &batch).Close()
}

func restart(stored []byte) (progress, part []byte, err error) {
	var p solver.Progress
	if err := json.Unmarshal(stored, &p); err != nil {
		return nil, nil, err
	}
	if part, err = json.Marshal(p.Restart()); err != nil {
		return nil, nil, err
	}
	progress, err = json.Marshal(&p)
	return progress, part, err
}
