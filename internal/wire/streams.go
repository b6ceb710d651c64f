package wire

import (
	"context"
	"crypto/rand"
	"fmt"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// AckWait is how long a worker may be silent before its item counts as lost. It says that it is
// still at work every InProgressEvery.
const (
	AckWait         = 5 * time.Second
	InProgressEvery = time.Second
)

// maxThreads sizes the consumer that all workers share, whose defaults stop at 512 threads.
const maxThreads = 1 << 17

// Streams is a coordinator's side of JetStream.
type Streams struct {
	Work, Reports jetstream.Stream
	Inbox         jetstream.Consumer // of the reports
}

// Provision makes the streams for a coordinator that has just taken the lead. It drops all queued
// items, which the coordinator sends again from the database, and takes the reports away from any
// earlier coordinator.
func (l *Link) Provision(ctx context.Context) (s Streams, err error) {
	defer func() {
		if err != nil {
			err = fmt.Errorf("setting up JetStream: %w", err)
		}
	}()
	if _, err = l.JS.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: l.bucket()}); err != nil {
		return s, err
	}
	if s.Work, err = l.queue(ctx, l.WorkStream(), l.workPrefix()+"*"); err != nil {
		return s, err
	}
	if s.Reports, err = l.queue(ctx, l.ReportStream(), l.ReportSubject()); err != nil {
		return s, err
	}
	if err = s.Work.Purge(ctx); err != nil {
		return s, err
	}
	_, err = s.Work.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
		Durable: l.WorkStream(), AckWait: AckWait, MaxAckPending: maxThreads, MaxWaiting: maxThreads,
	})
	if err != nil {
		return s, err
	}
	names := s.Reports.ConsumerNames(ctx)
	for name := range names.Name() {
		if err == nil {
			err = s.Reports.DeleteConsumer(ctx, name)
		}
	}
	if err == nil {
		s.Inbox, err = s.Reports.CreateConsumer(ctx, jetstream.ConsumerConfig{Durable: "coordinator-" + rand.Text(), MaxAckPending: maxThreads})
	}
	return s, err
}

func (l *Link) queue(ctx context.Context, name, subject string) (jetstream.Stream, error) {
	return l.JS.CreateOrUpdateStream(ctx, jetstream.StreamConfig{
		Name: name, Subjects: []string{subject}, Retention: jetstream.WorkQueuePolicy,
	})
}
