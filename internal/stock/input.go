package stock

import (
	"context"
	"time"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
)

// A file's geometry may serve any later instance. A sweep varies its options fastest, so a generated cloud
// serves only the next few.
const keepStored, keepGenerated = time.Minute, 5 * time.Second

// origin names stored geometry, or a generated curve with its points.
type origin struct {
	hash     task.Hash
	generate planted.Params
}

// geometry is what was loaded from one origin. Stored geometry is in the input's Points.
type geometry struct {
	entry
	origin  origin
	count   int
	cloud   task.Cloud // from when it is worked on until one of its indexes is dropped
	indexes []*index

	loading chan struct{} // closed when the rest is set; nil until somebody loads it
	input   task.Input
	loaded  bool
}

// claim waits until there is room for a task's geometry and some spare bytes, and uses the entries of
// both. The points are the last of the geometry. It needs the lock.
func (s *Stock) claim(ctx context.Context, r *Request, spare int64) (held []*geometry, reserve *entry, err error) {
	t := r.Task
	origins, counts, keep := []origin{{hash: t.Curve}, {hash: t.Points}}, []int{t.Vertices, t.Count}, keepStored
	if t.Generate != nil {
		origins, counts, keep = []origin{{generate: *t.Generate}}, []int{t.Count + 2*t.Vertices}, 0
		if t.Cloud() != 0 {
			keep = keepGenerated
		}
	}
	err = s.ledger.await(ctx, t.InputMemory()+spare, r.Brief, func() bool {
		var there []*entry // kept from makeRoom
		missing := spare
		for i, o := range origins {
			if g := s.geometries[o]; g != nil {
				s.ledger.use(&g.entry)
				there = append(there, &g.entry)
			} else {
				missing += task.CoordinateMemory(counts[i], t.Dimension)
			}
		}
		fits := s.ledger.makeRoom(missing)
		for i := 0; fits && i < len(origins); i++ {
			held = append(held, s.enter(origins[i], counts[i], t.Dimension, keep))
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
func (s *Stock) enter(o origin, count, dimension int, keep time.Duration) *geometry {
	g := s.geometries[o]
	if g != nil {
		s.ledger.use(&g.entry)
		return g
	}
	g = &geometry{origin: o, count: count, entry: entry{bytes: task.CoordinateMemory(count, dimension), keep: keep}}
	g.drop = func() { delete(s.geometries, o) }
	s.geometries[o] = g
	s.ledger.add(&g.entry)
	return g
}

// load loads geometry once, however many ask. If that fails, the next tries for itself. It needs the
// lock, and gives it up meanwhile.
func (s *Stock) load(ctx context.Context, r *Request, g *geometry) error {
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
		if g.origin.hash == "" {
			g.input, err = task.Generated(g.origin.generate)
		} else {
			g.input.Points, err = r.Source.Read(ctx, g.origin.hash, g.count, r.Task.Dimension)
		}
	})
	g.loaded = err == nil
	return err
}

// input returns a task's input from its loaded geometry.
func input(held []*geometry) task.Input {
	in := held[len(held)-1].input
	if in.Planted == nil {
		in.Curve = held[0].input.Points
	}
	return in
}

func entries(held []*geometry) []*entry {
	all := make([]*entry, 0, len(held)+1)
	for _, g := range held {
		all = append(all, &g.entry)
	}
	return all
}
