// Package wire is the protocol between a coordinator and its workers, on NATS.
package wire

import (
	"fmt"
	"time"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// messageFormat changes whenever a process could misread another's messages.
const messageFormat = 1

// Protocol is the version that every message carries. It is also in the names of the streams, so a
// worker of another version never takes an item.
var Protocol = fmt.Sprintf("%d-%d", messageFormat, solver.SearchFormat)

// Item is a piece of work: one part of one instance, or the openings of a batch of instances.
type Item struct {
	// ID is random, so that no other database, nor a restored one, can issue it again.
	ID      int64 `json:"id"`
	Sweep   int64 `json:"sweep"`
	Attempt int   `json:"attempt"` // the failures so far
	// Run is the ID of the item that opened the instance. With the instance's number it names a search.
	Run   int64       `json:"run"`
	Tasks []task.Task `json:"tasks"`
	// Part is of the only task; nil stands for the opening of each.
	Part *solver.Part `json:"part,omitempty"`

	Slice time.Duration `json:"slice"`           // after which the rest comes back
	Spent time.Duration `json:"spent,omitempty"` // of the instance's time limit
}

// Report is a worker's answer to an item.
type Report struct {
	Item    int64  `json:"item"`
	Attempt int    `json:"attempt"`
	Version string `json:"version"` // of the worker's program
	// Lost says that an earlier delivery got no answer. The item was not run again, so that the
	// coordinator can count the attempt.
	Lost bool `json:"lost,omitempty"`
	// Outcomes are for the first tasks, in order. The others were not started.
	Outcomes []Outcome `json:"outcomes,omitempty"`
}

// Outcome is what became of one task of an item.
type Outcome struct {
	Outcome *solver.Outcome `json:"outcome,omitempty"`
	Error   string          `json:"error,omitempty"`
	Took    time.Duration   `json:"took"`
}

// Search names one search of one instance.
type Search struct {
	Run      int64 `json:"run"`
	Instance int   `json:"instance"`
}

// Notice goes from the coordinator to all workers. Losing one costs only time.
type Notice struct {
	Ceilings []Ceiling `json:"ceilings,omitempty"`
	Ended    []Search  `json:"ended,omitempty"`     // can be forgotten, and their items stopped
	Hungry   bool      `json:"hungry,omitempty"`    // some threads are idle: hand back work to be split
	RollCall bool      `json:"roll_call,omitempty"` // send a heartbeat now
}

// Ceiling is a new best distance. It is sent once its placement is stored.
type Ceiling struct {
	Search
	Value float64 `json:"value"`
}

// Heartbeat is a worker's sign of life. It is a request, answered by Orders.
type Heartbeat struct {
	Worker           string  `json:"worker"`
	Host             string  `json:"host"`
	Version          string  `json:"version"`
	Threads          int     `json:"threads"` // 0 when it leaves
	SamplesPerSecond float64 `json:"samples_per_second"`
	Items            []int64 `json:"items,omitempty"` // under way
}

// HeartbeatEvery is the time between a worker's heartbeats.
const HeartbeatEvery = 500 * time.Millisecond

// Orders answer a heartbeat.
type Orders struct {
	Stop []int64 `json:"stop,omitempty"` // items that nobody waits for any more
}
