package stock

import (
	"context"
	"time"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// A file's geometry may serve any later instance. A sweep varies its options fastest, so a generated cloud
// serves only the next few.
const keepStored, keepGenerated = time.Minute, 5 * time.Second

// origin names stored geometry, or else a generated curve with its points, for which the hash is that of any user's curve.
type origin struct {
	hash     task.Hash
	generate planted.Params
	prepared bool // it is a curve for comparisons in place
}

// need is an origin with its size, and how long it is worth keeping.
type need struct {
	origin
	count int
	bytes int64
	keep  time.Duration
}

// needs returns the geometry of a request. The points are the last.
func (r *Request) needs() []need {
	t := r.Task
	stored := func(hash task.Hash, count int) need {
		if r.prepared {
			return need{origin{hash: hash, prepared: true}, count, task.PreparedMemory(count, t.Dimension), keepStored}
		}
		return need{origin{hash: hash}, count, task.CoordinateMemory(count, t.Dimension), keepStored}
	}
	if t.Generate == nil {
		return []need{stored(t.Curve, t.Vertices), stored(t.Points, t.Count)}
	}
	generated := need{origin: origin{hash: t.Curve, generate: *t.Generate}, bytes: task.CoordinateMemory(t.Count+2*t.Vertices, t.Dimension)}
	if t.Cloud() != 0 {
		generated.keep = keepGenerated
	}
	if t.Curve == "" {
		return []need{generated}
	}
	return []need{stored(t.Curve, t.Vertices), generated}
}

// geometry is what was loaded from one origin. Stored geometry is in the input's Points.
type geometry struct {
	entry
	origin  origin
	count   int
	cloud   task.Cloud // from when it is worked on until one of its indexes is dropped
	indexes []*index

	loading  chan struct{} // closed when the rest is set; nil until somebody loads it
	input    task.Input
	prepared *solver.Prepared // in place of the input
	loaded   bool
}

// claim waits until there is room for a request's geometry and some spare bytes, and uses the entries of
// both. It needs the lock.
func (s *Stock) claim(ctx context.Context, r *Request, spare int64) (held []*geometry, reserve *entry, err error) {
	needs, all := r.needs(), spare
	for _, n := range needs {
		all += n.bytes
	}
	err = s.ledger.await(ctx, all, r.Brief, func() bool {
		var there []*entry // kept from makeRoom
		missing := spare
		for _, n := range needs {
			if g := s.geometries[n.origin]; g != nil {
				s.ledger.use(&g.entry)
				there = append(there, &g.entry)
			} else {
				missing += n.bytes
			}
		}
		fits := s.ledger.makeRoom(missing)
		for i := 0; fits && i < len(needs); i++ {
			held = append(held, s.enter(&needs[i]))
		}
		s.ledger.release(there...)
		return fits
	})
	if err != nil {
		return nil, nil, err
	}
	return held, s.ledger.add(&entry{bytes: spare}), nil
}

// enter uses the entry of an origin, which it makes if need be.
func (s *Stock) enter(n *need) *geometry {
	g := s.geometries[n.origin]
	if g != nil {
		s.ledger.use(&g.entry)
		return g
	}
	g = &geometry{origin: n.origin, count: n.count, entry: entry{bytes: n.bytes, keep: n.keep}}
	g.drop = func() { delete(s.geometries, g.origin) }
	s.geometries[n.origin] = g
	s.ledger.add(&g.entry)
	return g
}

// load loads geometry once, however many ask. If that fails, the next tries for itself. It needs the
// lock, and gives it up meanwhile. A plant is made of the curve that was loaded first.
func (s *Stock) load(ctx context.Context, r *Request, g, first *geometry) error {
	for g.loading != nil {
		loading := g.loading
		s.ledger.Unlock()
		select {
		case <-ctx.Done():
		case <-loading:
		}
		if s.ledger.Lock(); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	if g.loaded {
		return nil
	}
	g.loading = make(chan struct{})
	defer func() {
		close(g.loading)
		g.loading = nil
	}()
	var err error
	s.ledger.unlocked(func() {
		if g.origin.generate.Motion != "" {
			g.input, err = task.Generated(g.origin.generate, first.input.Points)
		} else if g.input.Points, err = r.Source.Read(ctx, g.origin.hash, g.count, r.Task.Dimension); err == nil && g.origin.prepared {
			g.prepared, err = solver.Prepare(g.input.Points)
			g.input = task.Input{}
		}
	})
	g.loaded = err == nil
	return err
}

// input returns a task's input from its loaded geometry.
func input(t *task.Task, held []*geometry) (task.Input, error) {
	last := held[len(held)-1].input
	if t.Generate != nil {
		return last, nil
	}
	return t.Stored(held[0].input.Points, last.Points)
}

func entries(held []*geometry) []*entry {
	all := make([]*entry, 0, len(held)+1)
	for _, g := range held {
		all = append(all, &g.entry)
	}
	return all
}
