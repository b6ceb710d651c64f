package stock

import (
	"context"
	"slices"
	"time"

	"github.com/sourcegraph/conc/panics"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

const (
	// keepSearch ends a search whose end was never told.
	keepSearch = 10 * time.Minute
	// An index of at least one in sharedShare of the points is kept for other curves. A smaller one is of
	// strays, or of the surroundings of one curve's pivot.
	sharedShare = 8
)

// Key names a search.
type Key struct {
	Term, Run int64
	Instance  int
}

// search is the entry of a search, which has the memory of as many threads as were ever on it at once.
type search struct {
	entry
	solver  *solver.Search
	input   task.Input
	points  *geometry
	threads int
}

// index is the entry of an index that searches share.
type index struct {
	entry
	solver.Index
}

// Lease is one thread's use of a search.
type Lease struct {
	Search *solver.Search
	Input  task.Input // whole, with any rows that are used up

	stock  *Stock
	search *search
}

// Open returns the search of a key, which it prepares unless that has been done. It waits for room.
// Until Close, the caller must not open another.
func (s *Stock) Open(ctx context.Context, key Key, r Request) (*Lease, error) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	perThread := r.Task.ThreadMemory()
	if r.Brief {
		perThread = 0
	}
	// What the indexes take is known only once there is a search. If that has no room, all is given up
	// and asked for again.
	for spare := r.Task.SearchMemory() + perThread; ; {
		found, err := s.rejoin(ctx, key, &r, perThread)
		if found == nil && err == nil {
			err = s.withInput(ctx, &r, spare, func(held []*geometry, reserve *entry) (err error) {
				made := &search{points: held[len(held)-1], threads: 1}
				s.ledger.unlocked(func() {
					if made.input, err = input(r.Task, held); err == nil {
						made.solver, err = r.Task.NewSearch(made.input)
					}
				})
				if err == nil && s.searches[key] == nil { // unless another thread was quicker
					found, spare = s.admit(key, &r, made, held, reserve, r.Task.SearchMemory()+perThread)
				}
				return err
			})
		}
		if err != nil {
			return nil, err
		}
		if found != nil {
			if !r.Brief {
				found.points.cloud = r.Task.Cloud()
			}
			s.ledger.collect()
			return &Lease{found.solver, found.input, s, found}, nil
		}
	}
}

// rejoin uses the search of a key, if there is one, once it has room for one more thread.
func (s *Stock) rejoin(ctx context.Context, key Key, r *Request, perThread int64) (found *search, err error) {
	if s.searches[key] == nil {
		return nil, nil
	}
	err = s.ledger.await(ctx, 0, r.Brief, func() bool {
		if found = s.searches[key]; found == nil {
			return true
		}
		if s.ledger.use(&found.entry); found.users <= found.threads {
			return true
		}
		if !s.ledger.makeRoom(perThread) {
			s.ledger.release(&found.entry)
			return false
		}
		found.threads, found.bytes, s.ledger.used = found.threads+1, found.bytes+perThread, s.ledger.used+perThread
		return true
	})
	return found, err
}

// admit enters a new search of its own bytes, with the indexes that it cannot adopt, in place of a
// reserve. If they have no room now, it returns the reserve that is enough.
func (s *Stock) admit(key Key, r *Request, made *search, held []*geometry, reserve *entry, own int64) (_ *search, needed int64) {
	t, points := r.Task, made.points
	var adopted []*entry
	var fresh []*index
	for _, x := range made.solver.Indexes() {
		if r.Brief {
			break
		}
		switch at := slices.IndexFunc(points.indexes, func(other *index) bool { return x.Adopt(other.Index) }); {
		case at >= 0:
			adopted = append(adopted, &points.indexes[at].entry)
			s.ledger.use(&points.indexes[at].entry)
		case points.keep > 0 && t.SharesPoints() && sharedShare*x.Len() >= t.Count:
			fresh = append(fresh, &index{entry{bytes: t.IndexMemory(x.Len()), keep: points.keep, needs: entries(held)}, x})
			needed += t.IndexMemory(x.Len())
		default:
			own += t.IndexMemory(x.Len())
		}
	}
	defer func() { s.ledger.release(adopted...) }()
	if needed += own; !s.ledger.makeRoom(needed - reserve.bytes) {
		return nil, needed
	}
	s.ledger.used, reserve.bytes = s.ledger.used-reserve.bytes, 0
	for _, x := range fresh {
		x.drop = func() {
			points.indexes, points.cloud = slices.DeleteFunc(points.indexes, func(other *index) bool { return other == x }), 0
		}
		points.indexes, adopted = append(points.indexes, x), append(adopted, s.ledger.add(&x.entry))
	}
	if t.Cloud() != 0 && !r.Brief {
		s.indexed.Add(uint64(len(made.solver.Indexes()) - len(adopted) + len(fresh)))
	}
	made.entry = entry{bytes: own, keep: keepSearch, needs: append(entries(held), adopted...), drop: func() { delete(s.searches, key) }}
	s.searches[key] = made
	s.ledger.add(&made.entry)
	return made, needed
}

// Build builds the search's indexes. If the context ends first, that runs out in the background, and
// stays booked.
func (l *Lease) Build(ctx context.Context) error {
	l.stock.ledger.Lock()
	l.stock.ledger.use(&l.search.entry)
	l.stock.ledger.Unlock()
	built := make(chan error, 1)
	go func() {
		recovered := panics.Try(func() {
			for _, x := range l.Search.Indexes() {
				x.Build()
			}
		})
		l.Close()
		built <- recovered.AsError()
	}()
	select {
	case err := <-built:
		return err
	case <-ctx.Done():
		return nil // a part that is run with this context comes back as it is
	}
}

// Close ends the lease.
func (l *Lease) Close() {
	l.stock.ledger.Lock()
	defer l.stock.ledger.Unlock()
	l.stock.ledger.release(&l.search.entry)
}

// Share tells a search a ceiling, if it is prepared.
func (s *Stock) Share(key Key, ceiling float64) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	if found := s.searches[key]; found != nil {
		found.solver.Share(ceiling)
	}
}

// Forget drops a search, once its leases are closed.
func (s *Stock) Forget(key Key) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	if found := s.searches[key]; found != nil {
		s.ledger.end(&found.entry)
	}
}

// ForgetTerm is Forget for all searches of a term.
func (s *Stock) ForgetTerm(term int64) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	for key, found := range s.searches {
		if key.Term == term {
			s.ledger.end(&found.entry)
		}
	}
}
