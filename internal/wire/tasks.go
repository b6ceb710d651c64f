package wire

import (
	"errors"

	"github.com/tcpsm/tcpsm/internal/compact"
	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
)

// Tasks are those of an item. Most of a batch differ only in their seeds, so each kind travels once.
type Tasks []task.Task

type taskTable struct {
	Kinds []task.Task `json:"kinds"`
	// For each task:
	Kind     []int   `json:"kind"`
	Instance []int   `json:"instance"`
	Seed     []int64 `json:"seed"`
}

// MarshalBinary encodes the tasks.
func (tasks Tasks) MarshalBinary() ([]byte, error) {
	n, kinds := len(tasks), map[task.Key]int{}
	table := taskTable{Kind: make([]int, n), Instance: make([]int, n), Seed: make([]int64, n)}
	var unseeded planted.Params
	for i, t := range tasks {
		if table.Instance[i] = t.Instance; t.Generate != nil {
			unseeded, table.Seed[i] = *t.Generate, t.Generate.Seed
			t.Generate, unseeded.Seed = &unseeded, 0
		}
		key := t.Key()
		kind, known := kinds[key]
		if !known {
			kind, kinds[key], table.Kinds = len(table.Kinds), len(table.Kinds), append(table.Kinds, tasks[i])
		}
		table.Kind[i] = kind
	}
	return compact.Marshal(&table)
}

// UnmarshalBinary decodes tasks.
func (tasks *Tasks) UnmarshalBinary(data []byte) error {
	var table taskTable
	if err := compact.Unmarshal(data, &table); err != nil {
		return err
	}
	n := len(table.Kind)
	list, seeded := make(Tasks, n), make([]planted.Params, n)
	for i, kind := range table.Kind {
		if kind < 0 || kind >= len(table.Kinds) || len(table.Instance) != n || len(table.Seed) != n {
			return errors.New("the table of tasks is damaged")
		}
		t := &list[i]
		*t = table.Kinds[kind]
		if t.Instance = table.Instance[i]; t.Generate != nil {
			seeded[i] = *t.Generate
			t.Generate, seeded[i].Seed = &seeded[i], table.Seed[i]
		}
	}
	*tasks = list
	return nil
}
