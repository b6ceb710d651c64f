package dispatch

import (
	"context"
	"errors"
	"fmt"
	"time"
)

const auditEvery = 2 * time.Second

// audit finds the items that have left the work stream without a report: dropped by a worker that
// could not read them, answered by a report that could not be read, or lost inside NATS.
type audit struct {
	at       time.Time
	suspects map[int64]uint64 // items that had left the stream, with their sequence there
	reports  uint64           // the last report that there was then
}

// inspect also notices when a stream or a consumer has been deleted.
func (d *dispatcher) inspect(ctx context.Context) error {
	a := &d.audit
	if time.Since(a.at) < auditEvery {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, natsTime)
	defer cancel()
	// A worker reports before it acks. So with the work stream read first, the report of any item
	// that has left it is at or before the last of the reports.
	work, errWork := d.streams.Work.Info(ctx)
	reports, errReports := d.streams.Reports.Info(ctx)
	_, errInbox := d.streams.Inbox.Info(ctx)
	_, errQueue := d.streams.Work.Consumer(ctx, d.Link.WorkStream())
	_, errObjects := d.Link.JS.Stream(ctx, d.Link.ObjectStream())
	if err := errors.Join(errWork, errReports, errInbox, errQueue, errObjects); err != nil {
		return fmt.Errorf("checking JetStream: %w", err)
	}
	if a.at = time.Now(); reports.State.Msgs > 0 && reports.State.FirstSeq <= a.reports {
		return nil // the suspects' reports may be waiting still
	}
	for id, sequence := range a.suspects {
		if it := d.items[id]; it != nil && it.flying && it.sequence == sequence {
			d.fail(it, errors.New("it vanished without a readable report"))
		}
	}
	a.suspects, a.reports = map[int64]uint64{}, reports.State.LastSeq
	for id, it := range d.items {
		if it.flying && (work.State.Msgs == 0 || it.sequence < work.State.FirstSeq) {
			a.suspects[id] = it.sequence
		}
	}
	return nil
}
