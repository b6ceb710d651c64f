// Package stock is what a process has loaded and prepared: geometry, indexes and searches. It books
// each before it is allocated, and keeps their sum within the process's memory. What nobody uses stays
// for a while, or until its room is needed.
package stock

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/tcpsm/tcpsm/internal/memory"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// ErrNoRoom matches the error for a task that the process could not hold even alone.
var ErrNoRoom = errors.New("not enough memory")

// Stock is safe for concurrent use. Its geometry is shared and must not be changed.
type Stock struct {
	ledger     ledger
	geometries map[origin]*geometry
	searches   map[Key]*search
	indexed    atomic.Uint64
}

// New returns a stock of at most room bytes.
func New(room int64) *Stock {
	return &Stock{ledger: ledger{room: room}, geometries: map[origin]*geometry{}, searches: map[Key]*search{}}
}

type contextKey struct{}

// With returns a context whose coordinator and worker share a stock, as they share the process's memory.
func With(ctx context.Context, s *Stock) context.Context {
	return context.WithValue(ctx, contextKey{}, s)
}

// Of returns the stock of a context, or else a new one for the setting memory_limit.
func Of(ctx context.Context, setting int64) *Stock {
	if s, found := ctx.Value(contextKey{}).(*Stock); found {
		return s
	}
	return New(memory.Room(memory.Limit(setting)))
}

// Room returns the bytes that the stock may take.
func (s *Stock) Room() int64 { return s.ledger.room }

// Indexed counts the indexes that searches of large clouds could not share, and so have built.
func (s *Stock) Indexed() uint64 { return s.indexed.Load() }

// Tidy drops what has long been unused.
func (s *Stock) Tidy() {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	s.ledger.expire()
}

// Clouds returns the large ones that are prepared for work.
func (s *Stock) Clouds() (clouds []task.Cloud) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	for _, g := range s.geometries {
		if g.cloud != 0 {
			clouds = append(clouds, g.cloud)
		}
	}
	return clouds
}

// Request asks for a task's input or its search.
type Request struct {
	Task   *task.Task
	Source task.Source
	// Brief is for one who runs no part. That needs no index, and does not wait behind those who do.
	Brief bool

	prepared bool // the geometry is wanted for a comparison in place
}

// Input calls use with a task's input, while some spare bytes are booked for it.
func (s *Stock) Input(ctx context.Context, r Request, spare int64, use func(task.Input) error) error {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	return s.withInput(ctx, &r, spare, func(held []*geometry, _ *entry) (err error) {
		s.ledger.unlocked(func() {
			var in task.Input
			if in, err = input(r.Task, held); err == nil {
				err = use(in)
			}
		})
		return err
	})
}

// Compare measures the curves of a task that is in place. Each is prepared once for all its partners, unless the pair
// has a frame of its own.
func (s *Stock) Compare(ctx context.Context, r Request) (result solver.Result, err error) {
	t := r.Task
	if t.Plane != "" {
		err = s.Input(ctx, r, t.Memory()-task.CoordinateMemory(t.Count+t.Vertices, t.Dimension), func(in task.Input) (err error) {
			result, err = solver.Distance(ctx, in.Curve, in.Points, t.Options)
			return err
		})
		return result, err
	}
	r.prepared = true
	s.ledger.Lock()
	defer s.ledger.Unlock()
	err = s.withInput(ctx, &r, t.ComparisonMemory(), func(held []*geometry, _ *entry) (err error) {
		s.ledger.unlocked(func() { result, err = held[0].prepared.Compare(ctx, held[1].prepared, t.Options) })
		return err
	})
	return result, err
}

// withInput needs the lock, which use has too.
func (s *Stock) withInput(ctx context.Context, r *Request, spare int64, use func(held []*geometry, reserve *entry) error) error {
	held, reserve, err := s.claim(ctx, r, spare)
	if err != nil {
		return err
	}
	defer s.ledger.release(append(entries(held), reserve)...)
	s.ledger.collect()
	for _, g := range held {
		if err := s.load(ctx, r, g, held[0]); err != nil {
			return err
		}
	}
	return use(held, reserve)
}
