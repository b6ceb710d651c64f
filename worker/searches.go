package worker

import (
	"sync"
	"sync/atomic"

	lru "github.com/hashicorp/golang-lru/v2"

	"github.com/tcpsm/tcpsm/internal/wire"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// searches keeps the instances that were worked on lately, so that their threads share one index
// and one best distance.
type searches struct {
	cache *lru.Cache[wire.Search, *entry]
}

type entry struct {
	once   sync.Once
	search atomic.Pointer[solver.Search]
	err    error
}

func newSearches(size int) *searches {
	cache, _ := lru.New[wire.Search, *entry](size) // the size is positive
	return &searches{cache}
}

// get returns a search, and prepares it once however many threads ask.
func (s *searches) get(key wire.Search, prepare func() (*solver.Search, error)) (*solver.Search, error) {
	e := &entry{}
	if earlier, found, _ := s.cache.PeekOrAdd(key, e); found {
		e = earlier
		s.cache.Get(key)
	}
	e.once.Do(func() {
		var search *solver.Search
		search, e.err = prepare()
		e.search.Store(search)
	})
	if e.err != nil {
		s.forget(key)
	}
	return e.search.Load(), e.err
}

func (s *searches) share(c wire.Ceiling) {
	if e, found := s.cache.Peek(c.Search); found && e.search.Load() != nil {
		e.search.Load().Share(c.Value)
	}
}

func (s *searches) forget(key wire.Search) { s.cache.Remove(key) }
