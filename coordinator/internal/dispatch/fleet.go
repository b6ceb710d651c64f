package dispatch

import (
	"time"

	"github.com/tcpsm/tcpsm/internal/wire"
)

const (
	// itemsPerThread is one to run and one to follow it.
	itemsPerThread = 2
	// In a large fleet, heartbeats slow down to pacePerWorker for each worker, up to slowestPace.
	pacePerWorker, slowestPace = 500 * time.Microsecond, 1500 * time.Millisecond
)

// worker is one that has been heard lately.
type worker struct {
	wire.Heartbeat // its last, with the clouds of any later report

	items    []*item // in flight, in the order in which they start
	reserved bool    // for a suspect
	debt     time.Duration
	orders   *wire.Orders // of this turn

	quiet    int // polls since it was heard
	toldAt   time.Time
	recorded bool // its last heartbeat is in Postgres

	// As last filed:
	list          *[]*worker
	at            int
	idle, vacancy int
}

// fleet is the workers, with lists of those that can take an item.
type fleet struct {
	workers     map[string]*worker
	idle, spare []*worker // with a thread that has no item, and else with a place behind one

	threads, idleThreads, vacancies int

	ordered []*worker // that have orders in this turn
	serial  int64
	left    []string // and are still in Postgres

	largest                         int64 // the memory of a worker, lately
	largestAt, formedAt, recordedAt time.Time
}

// window is the most items in flight.
func (f *fleet) window() int { return itemsPerThread * f.threads }

func (f *fleet) pace() time.Duration {
	return min(max(time.Duration(len(f.workers))*pacePerWorker, wire.HeartbeatEvery), slowestPace)
}

// file puts a worker in the list that its items call for, after any change to them.
func (f *fleet) file(w *worker) {
	if list := w.list; list != nil {
		last := (*list)[len(*list)-1]
		(*list)[w.at], last.at = last, w.at
		*list = (*list)[:len(*list)-1]
	}
	f.idleThreads, f.vacancies = f.idleThreads-w.idle, f.vacancies-w.vacancy
	w.list, w.idle, w.vacancy = nil, 0, 0
	if w.reserved || f.workers[w.Worker] != w || len(w.items) >= itemsPerThread*w.Threads {
		return
	}
	w.list, w.idle, w.vacancy = &f.spare, max(0, w.Threads-len(w.items)), itemsPerThread*w.Threads-len(w.items)
	if w.idle > 0 {
		w.list = &f.idle
	}
	w.at, *w.list = len(*w.list), append(*w.list, w)
	f.idleThreads, f.vacancies = f.idleThreads+w.idle, f.vacancies+w.vacancy
}

func (f *fleet) add(h wire.Heartbeat) *worker {
	if len(f.workers) == 0 {
		f.formedAt = time.Now()
	}
	w := &worker{Heartbeat: h}
	f.workers[h.Worker], f.threads = w, f.threads+h.Threads
	if h.Memory >= f.largest {
		f.largest, f.largestAt = h.Memory, time.Now()
	}
	f.file(w)
	return w
}

func (f *fleet) remove(w *worker) {
	delete(f.workers, w.Worker)
	f.threads -= w.Threads
	f.file(w)
}

// ordersFor returns what a worker gets at the end of this turn.
func (f *fleet) ordersFor(w *worker) *wire.Orders {
	if w.orders == nil {
		w.orders, f.ordered = new(wire.Orders), append(f.ordered, w)
	}
	return w.orders
}
