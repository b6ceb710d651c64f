package stock

import (
	"context"
	"errors"
	"io"
	"math/rand/v2"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/sourcegraph/conc"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// shelf is stored geometry: some curves, and some clouds that are just large.
type shelf struct {
	data           map[task.Hash][]byte
	curves, clouds []task.Hash
	reads          atomic.Int64
	broken         atomic.Bool
}

const cloudPoints = 50_000

func newShelf(count int) *shelf {
	s := &shelf{data: map[task.Hash][]byte{}}
	for seed := range count {
		in := planted.Params{Vertices: 3, Points: cloudPoints, Dimension: 2, Seed: int64(seed), Motion: "none"}.Generate()
		curve, curveHash := task.Encode(in.Curve)
		cloud, cloudHash := task.Encode(in.Points)
		s.data[curveHash], s.data[cloudHash], s.curves, s.clouds = curve, cloud, append(s.curves, curveHash), append(s.clouds, cloudHash)
	}
	return s
}

var errBroken = errors.New("broken")

func (s *shelf) request(curve, cloud int) Request {
	t := &task.Task{Curve: s.curves[curve], Points: s.clouds[cloud], Vertices: 3, Count: cloudPoints, Dimension: 2, Options: solver.Options{}.WithDefaults()}
	return Request{Task: t, Source: func(_ context.Context, hash task.Hash, _ int, to io.Writer) error {
		if s.reads.Add(1); s.broken.Load() {
			return errBroken
		}
		_, err := to.Write(s.data[hash])
		return err
	}}
}

func open(t *testing.T, s *Stock, instance int, r Request) *Lease {
	t.Helper()
	lease, err := s.Open(t.Context(), Key{Instance: instance}, r)
	if err != nil {
		t.Fatal(err)
	}
	return lease
}

func TestCurvesShareACloudAndItsIndexUntilThoseExpire(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, files := New(1<<40), newShelf(3)
		for curve := range 3 {
			open(t, s, curve, files.request(curve, 0)).Close()
			s.Forget(Key{Instance: curve})
		}
		if s.Tidy(); files.reads.Load() != 4 || s.Indexed() != 1 || len(s.Clouds()) != 1 {
			t.Errorf("%d reads, %d indexes and the clouds %v", files.reads.Load(), s.Indexed(), s.Clouds())
		}
		for range 2 { // the index, and then what it needed
			time.Sleep(keepStored + time.Second)
			s.Tidy()
		}
		if s.ledger.used != 0 || len(s.geometries) != 0 {
			t.Errorf("%d bytes are left", s.ledger.used)
		}
	})
}

func TestACloudThatIsWorkedOnCountsAsPrepared(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		s, files := New(1<<40), newShelf(1)
		other := files.request(0, 0)
		other.Task.Options.Cover = solver.AllPoints // which has another index
		open(t, s, 0, files.request(0, 0)).Close()
		open(t, s, 1, other).Close()
		s.Forget(Key{Instance: 1})
		time.Sleep(keepStored + time.Second)
		s.Tidy()
		if open(t, s, 0, files.request(0, 0)).Close(); len(s.Clouds()) != 1 || s.Indexed() != 2 {
			t.Errorf("the clouds are %v, after %d indexes", s.Clouds(), s.Indexed())
		}
	})
}

func TestWhatDoesNotFitWaitsItsTurnOrFails(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		files := newShelf(2)
		need := files.request(0, 0).Task.Memory()
		if _, err := New(need/2).Open(t.Context(), Key{}, files.request(0, 0)); !errors.Is(err, ErrNoRoom) {
			t.Errorf("got %v", err)
		}
		s := New(need + files.request(0, 0).Task.JudgeMemory()) // for one thread, and a coordinator
		first := open(t, s, 0, files.request(0, 0))
		order := make(chan int, 2)
		for _, instance := range []int{1, 0} { // another cloud, and then a second thread
			go func() {
				defer open(t, s, instance, files.request(instance, instance)).Close()
				order <- instance
			}()
			synctest.Wait()
		}
		brief := files.request(0, 0)
		brief.Brief = true
		open(t, s, 2, brief).Close()
		ended, end := context.WithCancel(t.Context())
		end()
		if _, err := s.Open(ended, Key{Instance: 3}, files.request(1, 1)); !errors.Is(err, context.Canceled) || len(order) != 0 {
			t.Fatalf("got %v, and %d did not wait", err, len(order))
		}
		if first.Close(); <-order+<-order != 1 {
			t.Error("not both had their turn")
		}
	})
}

func TestAFailedLoadIsTriedAgain(t *testing.T) {
	s, files := New(1<<40), newShelf(1)
	files.broken.Store(true)
	if _, err := s.Open(t.Context(), Key{}, files.request(0, 0)); !errors.Is(err, errBroken) {
		t.Errorf("got %v", err)
	}
	files.broken.Store(false)
	open(t, s, 0, files.request(0, 0)).Close()
}

// The sum is recounted from what the stock can reach, which is what it keeps from the collector.
func TestTheStockStaysWithinItsRoomUnderAnyUse(t *testing.T) {
	files := newShelf(4)
	s := New(2*files.request(0, 0).Task.Memory() + 1<<20)
	var threads conc.WaitGroup
	for thread := range 6 {
		threads.Go(func() {
			for r, step := rand.New(rand.NewPCG(uint64(thread), 1)), 0; step < 150; step++ {
				instance := r.IntN(12)
				request, key := files.request(instance%3, instance%4), Key{Term: int64(thread / 5), Instance: instance}
				if request.Brief = thread == 5; instance%5 == 0 {
					request.Task.Options.Transform = solver.Rotation
				}
				lease := first(s.Open(t.Context(), key, request))
				if booked, reached := recount(s); lease == nil || booked > s.Room() || reached > booked {
					t.Errorf("%d bytes are booked, and %d reached, of %d", booked, reached, s.Room())
					return
				}
				if r.IntN(4) == 0 {
					s.Forget(key)
				}
				lease.Close()
			}
		})
	}
	threads.Wait()
	if !s.ledger.makeRoom(s.Room()) || len(s.geometries)+len(s.searches) != 0 {
		t.Errorf("%d bytes cannot be dropped", s.ledger.used)
	}
}

func first(lease *Lease, _ error) *Lease { return lease }

func recount(s *Stock) (booked, reached int64) {
	s.ledger.Lock()
	defer s.ledger.Unlock()
	seen := map[*entry]bool{}
	var reach func(e *entry)
	reach = func(e *entry) {
		if !seen[e] {
			seen[e], reached = true, reached+e.bytes
			for _, needed := range e.needs {
				reach(needed)
			}
		}
	}
	for _, found := range s.searches {
		reach(&found.entry)
	}
	for _, g := range s.geometries {
		reach(&g.entry)
		for _, x := range g.indexes {
			reach(&x.entry)
		}
	}
	return s.ledger.used, reached
}

func TestEachCurveIsPreparedOnceForAllItsPartners(t *testing.T) {
	const curves = 5
	files := newShelf(curves)
	compareAll := func(s *Stock) {
		for pair := range curves * curves {
			r := files.request(pair/curves, 0)
			r.Task.Points, r.Task.Count, r.Task.Against, r.Task.Options.Transform = files.curves[pair%curves], 3, true, solver.None
			if got, err := s.Compare(t.Context(), r); err != nil || (got.Distance == 0) != (pair/curves == pair%curves) || s.ledger.used > s.Room() {
				t.Fatalf("pair %d: %v, %+v", pair, err, got)
			}
		}
	}
	if compareAll(New(1 << 30)); files.reads.Load() != curves {
		t.Errorf("%d reads", files.reads.Load())
	}
	onePair := task.Task{Vertices: 3, Count: 3, Dimension: 2, Against: true, Options: solver.Options{Transform: solver.None}}
	compareAll(New(onePair.Memory()))
}
