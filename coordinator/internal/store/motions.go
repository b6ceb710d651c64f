package store

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/pressly/goose/v3"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// motionOf returns the columns angle and scale_factor, which are null for a curve that is only shifted.
func motionOf(r *solver.Result) (angle, scale *float64) {
	if t := r.Options.Transform; t == solver.None || t == solver.Translation {
		return nil, nil
	}
	m := r.Motion()
	return &m.Angle, &m.Scale
}

// motionMigration gives those columns to the answers that were stored without them. It has a number among the files.
func motionMigration() *goose.Migration {
	return goose.NewGoMigration(8, &goose.GoFunc{RunTx: func(ctx context.Context, tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `
			DECLARE moved CURSOR FOR SELECT sweep_id, instance, array_to_json(matrix)::text
			FROM tcpsm_store.answers JOIN tcpsm_store.instances USING (sweep_id, instance)
			WHERE matrix IS NOT NULL AND transform NOT IN ('none', 'translation')`)
		for more := true; more && err == nil; {
			more, err = fillMotions(ctx, tx)
		}
		return err
	}}, nil)
}

func fillMotions(ctx context.Context, tx *sql.Tx) (more bool, err error) {
	rows, err := tx.QueryContext(ctx, `FETCH 10000 FROM moved`)
	if err != nil {
		return false, err
	}
	defer func() { _ = rows.Close() }() // Err has reported
	var sweeps, instances []int64
	var angles, scales []float64
	for rows.Next() {
		var sweep, instance int64
		var matrix []byte
		var r solver.Result
		if err = rows.Scan(&sweep, &instance, &matrix); err == nil {
			err = json.Unmarshal(matrix, &r.Matrix)
		}
		if err != nil {
			return false, err
		}
		m := r.Motion()
		sweeps, instances, angles, scales = append(sweeps, sweep), append(instances, instance), append(angles, m.Angle), append(scales, m.Scale)
	}
	if err := rows.Err(); err != nil {
		return false, err
	}
	_, err = tx.ExecContext(ctx, `
		UPDATE tcpsm_store.answers a SET angle = m.angle, scale_factor = m.scale
		FROM unnest($1::bigint[], $2::integer[], $3::float8[], $4::float8[]) m (sweep_id, instance, angle, scale)
		WHERE (a.sweep_id, a.instance) = (m.sweep_id, m.instance)`, sweeps, instances, angles, scales)
	return sweeps != nil, err
}
