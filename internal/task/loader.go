package task

import (
	"context"
	"fmt"
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
	"golang.org/x/sync/singleflight"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// The cache keeps this much geometry, and always the last two: one instance's.
const (
	cachedCoordinates = 16 << 20
	cachedGeometries  = 4096
)

// Loader turns tasks into problems. It is safe for concurrent use.
type Loader struct {
	fetch    func(context.Context, Hash) ([]byte, error)
	fetching singleflight.Group

	mu    sync.Mutex
	cache *simplelru.LRU[Hash, geometry.Points]
	size  int
}

// NewLoader returns a loader that gets encoded geometry from fetch.
func NewLoader(fetch func(context.Context, Hash) ([]byte, error)) *Loader {
	l := &Loader{fetch: fetch}
	// The only error is for a size that is not positive.
	l.cache, _ = simplelru.NewLRU(cachedGeometries, func(_ Hash, p geometry.Points) { l.size -= len(p.Coords) })
	return l
}

// Loaded is a task's input.
type Loaded struct {
	solver.Problem
	Planted *planted.Instance // nil unless it is generated
}

// Load returns the input of a task. Stored geometry is shared and must not be changed.
func (l *Loader) Load(ctx context.Context, t *Task) (loaded Loaded, err error) {
	if t.Generate != nil {
		if err := t.Generate.Check(); err != nil {
			return Loaded{}, err
		}
		in := t.Generate.Generate()
		return Loaded{solver.Problem{Curve: in.Curve, Points: in.Points}, &in}, nil
	}
	if loaded.Curve, err = l.geometry(ctx, t.Curve); err == nil {
		loaded.Points, err = l.geometry(ctx, t.Points)
	}
	return loaded, err
}

func (l *Loader) geometry(ctx context.Context, hash Hash) (geometry.Points, error) {
	l.mu.Lock()
	cached, found := l.cache.Get(hash)
	l.mu.Unlock()
	if found {
		return cached, nil
	}
	fetched, err, _ := l.fetching.Do(string(hash), func() (any, error) {
		data, err := l.fetch(ctx, hash)
		if err != nil {
			return nil, err
		}
		p, err := Decode(data, hash)
		if err == nil {
			l.keep(hash, p)
		}
		return p, err
	})
	if err != nil {
		return geometry.Points{}, fmt.Errorf("loading geometry %.12s: %w", hash, err)
	}
	return fetched.(geometry.Points), nil
}

func (l *Loader) keep(hash Hash, p geometry.Points) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.cache.Remove(hash)
	l.cache.Add(hash, p)
	for l.size += len(p.Coords); l.size > cachedCoordinates && l.cache.Len() > 2; {
		l.cache.RemoveOldest()
	}
}
