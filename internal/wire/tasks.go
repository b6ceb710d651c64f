package wire

import (
	"errors"

	"github.com/tcpsm/tcpsm/internal/compact"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
)

// Tasks are those of an item. Most of a batch differ only in their seeds or their geometry, so each kind travels once,
// and so does each hash. A task with used rows is alone in its item.
type Tasks []task.Task

type taskTable struct {
	Kinds  []task.Task `json:"kinds"`
	Hashes []task.Hash `json:"hashes"`
	Rows   []taskRow   `json:"rows"`
}

// taskRow is one task. Its kind, its curve and its points are places in the table.
type taskRow struct {
	_                                                         struct{} `cbor:",toarray"`
	Kind, Instance, Curve, Points, Vertices, Count, Dimension int
	Seed                                                      int64
	Plane                                                     string
}

// placeOf returns that of a key, and adds a value to the list if the key is new.
func placeOf[K comparable, V any](places map[K]int, list *[]V, key K, value *V) int {
	at, known := places[key]
	if !known {
		at, places[key], *list = len(*list), len(*list), append(*list, *value)
	}
	return at
}

// MarshalBinary encodes the tasks.
func (tasks Tasks) MarshalBinary() ([]byte, error) {
	table, kinds, hashes := taskTable{Rows: make([]taskRow, len(tasks))}, map[task.Key]int{}, map[task.Hash]int{}
	var unseeded planted.Params
	var kind task.Task
	for i := range tasks {
		t, row := &tasks[i], &table.Rows[i]
		*row = taskRow{
			Instance: t.Instance, Vertices: t.Vertices, Count: t.Count, Dimension: t.Dimension, Plane: t.Plane,
			Curve: placeOf(hashes, &table.Hashes, t.Curve, &t.Curve), Points: placeOf(hashes, &table.Hashes, t.Points, &t.Points),
		}
		if kind = (task.Task{Options: t.Options, Against: t.Against}); t.Generate != nil {
			unseeded, row.Seed = *t.Generate, t.Generate.Seed
			kind.Generate, unseeded.Seed = &unseeded, 0
		}
		row.Kind = placeOf(kinds, &table.Kinds, kind.Key(), t)
	}
	return compact.Marshal(&table)
}

// UnmarshalBinary decodes tasks.
func (tasks *Tasks) UnmarshalBinary(data []byte) error {
	var table taskTable
	if err := compact.Unmarshal(data, &table); err != nil {
		return err
	}
	list, seeded := make(Tasks, len(table.Rows)), make([]planted.Params, len(table.Rows))
	for i, row := range table.Rows {
		if min(row.Kind, row.Curve, row.Points) < 0 || row.Kind >= len(table.Kinds) || max(row.Curve, row.Points) >= len(table.Hashes) {
			return errors.New("the table of tasks is damaged")
		}
		t := &list[i]
		*t = table.Kinds[row.Kind]
		t.Curve, t.Points, t.Plane = table.Hashes[row.Curve], table.Hashes[row.Points], row.Plane
		if t.Instance, t.Vertices, t.Count, t.Dimension = row.Instance, row.Vertices, row.Count, row.Dimension; t.Generate != nil {
			seeded[i] = *t.Generate
			t.Generate, seeded[i].Seed = &seeded[i], row.Seed
		}
	}
	*tasks = list
	return nil
}
