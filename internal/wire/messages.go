// Package wire is the protocol between a coordinator and its workers, on NATS.
//
// Any message may be lost. A coordinator addresses each worker, and learns from its heartbeats what
// has arrived. JetStream only keeps copies of geometry, so nothing depends on its state.
package wire

import (
	"fmt"
	"time"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// messageFormat changes whenever a process could misread another's messages.
const messageFormat = 5

// Protocol is the version that every message carries.
var Protocol = fmt.Sprintf("%d-%d", messageFormat, solver.SearchFormat)

const (
	// HeartbeatEvery is the time between a worker's heartbeats, unless its orders set a slower pace.
	HeartbeatEvery = 500 * time.Millisecond
	// Silence is how long either side may say nothing before it counts as gone.
	Silence = 5 * time.Second
)

// Heartbeat is a worker's sign of life. It follows the reports of all items that it does not list.
type Heartbeat struct {
	Worker           string  `json:"worker"`
	Host             string  `json:"host"`
	Version          string  `json:"version"`
	Threads          int     `json:"threads"` // 0 when it leaves
	Memory           int64   `json:"memory"`  // for instances
	SamplesPerSecond float64 `json:"rate"`

	Items  []int64      `json:"items,omitempty"`  // under way, or waiting for a thread
	Seen   []Mark       `json:"seen,omitempty"`   // the last orders of each term
	Clouds []task.Cloud `json:"clouds,omitempty"` // that it has prepared
}

// Mark numbers the orders of one term to one worker. A term is one coordinator's time in the lead, and
// has a random number. A worker keeps terms apart, since one that was suspended may wake in another.
type Mark struct {
	Term   int64 `json:"term"`
	Serial int64 `json:"serial"`
}

// Orders go from a coordinator to one worker.
type Orders struct {
	Mark
	Pace  time.Duration `json:"pace"`  // of the heartbeats
	Chunk int           `json:"chunk"` // the size of the pieces in which geometry is to be asked for

	Items    []Item    `json:"items,omitempty"`
	Hurry    []int64   `json:"hurry,omitempty"` // items to hand back soon, since other threads are idle
	Stop     []int64   `json:"stop,omitempty"`  // items that nobody waits for any more
	Ceilings []Ceiling `json:"ceilings,omitempty"`
	Ended    []Search  `json:"ended,omitempty"` // can be forgotten
	// Expect is a task that another worker has begun, for an idle one to prepare meanwhile.
	Expect *task.Task `json:"expect,omitempty"`
}

// Item is a piece of work: one part of one instance, or the openings of a batch of instances.
type Item struct {
	// ID is random, and another at each load of a search, so that no report can outlive its progress.
	ID      int64 `json:"id"`
	Attempt int   `json:"attempt,omitempty"` // the failures so far
	// Run names the search, with the instance's number.
	Run   int64 `json:"run"`
	Tasks Tasks `json:"tasks"`
	// Part is of the only task; nil stands for the opening of each.
	Part    *solver.Part `json:"part,omitempty"`
	Ceiling float64      `json:"ceiling,omitempty"` // of the part's search, by now
	// Prepared says that the worker has the tasks' large cloud. If it no longer does, it hands the item back.
	Prepared bool `json:"prepared,omitempty"`

	Slice time.Duration `json:"slice"`           // after which the rest comes back
	Spent time.Duration `json:"spent,omitempty"` // of the instance's time limit
}

// Report is a worker's answer to an item.
type Report struct {
	Worker  string `json:"worker"`
	Version string `json:"version"` // of its program
	Item    int64  `json:"item"`
	Attempt int    `json:"attempt,omitempty"`
	// Outcomes are for the first tasks, in order. The others were not started.
	Outcomes []Outcome `json:"outcomes,omitempty"`

	Preparing time.Duration `json:"preparing,omitempty"` // spent on a large cloud that it did not have
	Clouds    []task.Cloud  `json:"clouds,omitempty"`    // as in a heartbeat
}

// Outcome is what became of one task of an item.
type Outcome struct {
	Outcome *solver.Outcome `json:"outcome,omitempty"`
	Measure *Measure        `json:"measure,omitempty"` // instead, for a task that is in place
	Error   string          `json:"error,omitempty"`
	Took    time.Duration   `json:"took"`
}

// Failed reports an outcome that has only an error.
func (o *Outcome) Failed() bool { return o.Outcome == nil && o.Measure == nil }

// Samples returns the transformations that an outcome without an error has checked.
func (o *Outcome) Samples() int64 {
	if o.Outcome == nil {
		return 1
	}
	return o.Outcome.Samples()
}

// Search names one search of one instance.
type Search struct {
	Run      int64 `json:"run"`
	Instance int   `json:"instance"`
}

// Ceiling is a new best distance, whose placement the coordinator has verified.
type Ceiling struct {
	Search
	Value float64 `json:"value"`
}
