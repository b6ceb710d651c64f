package store

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"

	"github.com/tcpsm/tcpsm/coordinator/internal/sweep"
	"github.com/tcpsm/tcpsm/internal/task"
)

// describedAtOnce bounds the new descriptions that wait for a copy to end.
const describedAtOnce = 10_000

var descriptionColumns = strings.Fields(`input curve_file points_file curve_name points_name labels described`)

func appendDescription(row []any, d *sweep.Description) []any {
	return append(row, d.Input, orNull(d.CurveFile), orNull(d.PointsFile), orNull(d.CurveName), orNull(d.PointsName), orNull(d.Labels), orNull(d.Checksum))
}

var instanceColumns = slices.Concat(
	strings.Fields(`sweep_id sweep instance key n k dimension curve_hash points_hash frame against in_angles noise seed motion spikes`),
	descriptionColumns, optionColumns)

func appendInstance(row []any, in *sweep.Instance) []any {
	row = append(row, in.Vertices, in.Count, in.Dimension, orNull(string(in.Curve)), orNull(string(in.Points)), orNull(in.Frame), in.Against, in.Plane != "")
	if g := in.Generate; g != nil {
		row = append(row, g.Noise, g.Seed, g.Motion, orNull(g.Spikes))
	} else {
		row = append(row, nil, nil, nil, nil)
	}
	return appendOptions(appendDescription(row, &in.Description), &in.Options)
}

func knownInstances(ctx context.Context, tx pgx.Tx, id int64, count int) (sweep.Known, error) {
	known := make(sweep.Known, count)
	var key []byte
	var mark sweep.Mark
	rows, _ := tx.Query(ctx, `SELECT key, instance, coalesce(described, 0) FROM tcpsm_store.instances WHERE sweep_id = $1`, id)
	_, err := pgx.ForEachRow(rows, []any{&key, &mark.Instance, &mark.Checksum}, func() error { known[task.Key(key)] = mark; return nil })
	return known, err
}

// addInstances adds those that a sweep of some instances lacks, and brings the descriptions of the others up to date.
func addInstances(ctx context.Context, tx pgx.Tx, id int64, had int, file *sweep.Sweep) (added int, err error) {
	known, err := knownInstances(ctx, tx, id, had)
	next, stop := iter.Pull2(file.Instances(known))
	defer stop()
	names, parameters := listOf(descriptionColumns, 3)
	describe := `UPDATE tcpsm_store.instances SET (` + names + `) = (` + parameters + `) WHERE sweep_id = $1 AND instance = $2`
	var row []any
	for more := true; more && err == nil; {
		var described pgx.Batch
		_, err = tx.CopyFrom(ctx, pgx.Identifier{"tcpsm_store", "instances"}, instanceColumns, pgx.CopyFromFunc(func() ([]any, error) {
			for described.Len() < describedAtOnce {
				key, in, found := next()
				switch more = found; {
				case !found:
					return nil, nil
				case in.Instance == 0:
					added++
					row = appendInstance(append(row[:0], id, file.Name, had+added, key[:]), in)
					return row, nil
				}
				described.Queue(describe, appendDescription([]any{id, in.Instance}, &in.Description)...)
			}
			return nil, nil
		}))
		if err == nil {
			err = tx.SendBatch(ctx, &described).Close()
		}
	}
	return added, err
}
