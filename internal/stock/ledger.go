package stock

import (
	"container/list"
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/tcpsm/tcpsm/internal/memory"
)

// collectFrom is the size from which dropped entries are collected before more is allocated.
const collectFrom = 16 << 20

// entry is the account of one thing in memory.
type entry struct {
	bytes int64
	keep  time.Duration // for how long it stays without a user
	// An entry is a user of all that it needs, so those outlast it.
	needs []*entry
	drop  func() // makes the stock forget it; may be nil

	users int
	idle  *list.Element // while it has none
	since time.Time
}

// ledger keeps the sum of its entries within a room. Nobody waits while using an entry, so every wait
// ends. All methods need the lock.
type ledger struct {
	sync.Mutex
	room, used int64
	idle       list.List // the entries without users, the next to go first
	garbage    int64     // of the entries dropped since the last collection

	queue   []*int        // a ticket for each who waits, in order
	changed chan struct{} // closed when waiting may be over; nil if nobody waits
}

// add enters something that has room, with one user.
func (l *ledger) add(e *entry) *entry {
	l.used, e.users = l.used+e.bytes, 1
	for _, needed := range e.needs {
		l.use(needed)
	}
	return e
}

func (l *ledger) use(e *entry) {
	if e.users++; e.idle != nil {
		l.idle.Remove(e.idle)
		e.idle = nil
	}
}

// release ends one use of each entry.
func (l *ledger) release(entries ...*entry) {
	for _, e := range entries {
		if e.users--; e.users == 0 {
			if e.idle, e.since = l.idle.PushBack(e), time.Now(); e.keep == 0 {
				l.remove(e)
			}
		}
	}
	l.wake()
}

// remove drops an entry without users.
func (l *ledger) remove(e *entry) {
	l.idle.Remove(e.idle)
	if e.idle, l.used = nil, l.used-e.bytes; e.keep > 0 {
		l.garbage += e.bytes
	}
	if e.drop != nil {
		e.drop()
	}
	l.release(e.needs...)
}

// end drops an entry as soon as it has no users.
func (l *ledger) end(e *entry) {
	if e.users == 0 {
		l.remove(e)
	}
	e.keep = 0
}

// expire drops what has been without users for too long.
func (l *ledger) expire() {
	var old []*entry
	for at := l.idle.Front(); at != nil; at = at.Next() {
		if e := at.Value.(*entry); time.Since(e.since) > e.keep {
			old = append(old, e)
		}
	}
	for _, e := range old {
		l.remove(e)
	}
}

// makeRoom drops idle entries until some more bytes fit, and reports whether they do.
func (l *ledger) makeRoom(bytes int64) bool {
	for l.used+bytes > l.room && l.idle.Len() > 0 {
		e := l.idle.Front().Value.(*entry)
		l.remove(e)
		for _, needed := range e.needs { // they were last used no later than it
			if needed.idle != nil {
				l.idle.MoveToFront(needed.idle)
			}
		}
	}
	return l.used+bytes <= l.room
}

// await unlocks until try succeeds. Those who wait take turns, so that a large need is met too; one who
// is brief goes first. A need beyond the room is an error.
func (l *ledger) await(ctx context.Context, need int64, brief bool, try func() bool) error {
	if need > l.room {
		return fmt.Errorf("%w: it needs about %s, and this process has %s for instances", ErrNoRoom, memory.Text(need), memory.Text(l.room))
	}
	if (brief || len(l.queue) == 0) && try() {
		return nil
	}
	ticket := new(int)
	if brief {
		l.queue = slices.Insert(l.queue, 0, ticket)
	} else {
		l.queue = append(l.queue, ticket)
	}
	defer func() {
		l.queue = slices.DeleteFunc(l.queue, func(other *int) bool { return other == ticket })
		l.wake()
	}()
	for l.queue[0] != ticket || !try() {
		if l.changed == nil {
			l.changed = make(chan struct{})
		}
		changed := l.changed
		l.Unlock()
		select {
		case <-ctx.Done():
		case <-changed:
		}
		if l.Lock(); ctx.Err() != nil {
			return ctx.Err()
		}
	}
	return nil
}

// unlocked does something slow without the lock.
func (l *ledger) unlocked(do func()) {
	l.Unlock()
	defer l.Lock()
	do()
}

func (l *ledger) wake() {
	if l.changed != nil {
		close(l.changed)
		l.changed = nil
	}
}

// collect frees what was dropped, if the room cannot hold that too. The collector would start only once
// the next large array had been allocated. It unlocks meanwhile.
func (l *ledger) collect() {
	if dropped := l.garbage; dropped >= collectFrom && l.used+dropped > l.room {
		l.unlocked(runtime.GC)
		l.garbage = max(0, l.garbage-dropped)
	}
}
