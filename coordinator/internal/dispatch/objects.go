package dispatch

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/internal/wire"
)

// collectEvery is also the least time that the body of a large message is kept.
const collectEvery = time.Minute

// objects tracks what is in the object store.
type objects struct {
	uploaded map[task.Hash]bool
	spilled  map[string]time.Time // when each body was first seen
	due      time.Time
}

func newObjects() objects { return objects{uploaded: map[task.Hash]bool{}} }

func (o *objects) forget(t task.Task) {
	delete(o.uploaded, t.Curve)
	delete(o.uploaded, t.Points)
}

// upload makes sure that workers can fetch the tasks' geometry.
func (d *dispatcher) upload(ctx context.Context, tasks []task.Task) error {
	for i := range tasks {
		for _, hash := range [2]task.Hash{tasks[i].Curve, tasks[i].Points} {
			if hash == "" || d.objects.uploaded[hash] {
				continue
			}
			if err := d.uploadOne(ctx, hash); err != nil {
				return fmt.Errorf("uploading geometry %.12s: %w", hash, err)
			}
			d.objects.uploaded[hash] = true
		}
	}
	return nil
}

// uploadOne leaves an object that exists alone, since replacing it would fail its readers.
func (d *dispatcher) uploadOne(ctx context.Context, hash task.Hash) error {
	if exists, err := d.Link.Has(ctx, string(hash)); exists || err != nil {
		return err
	}
	data, err := d.Store.Geometry(ctx, hash)
	if err != nil {
		return err
	}
	return d.Link.Put(ctx, string(hash), data)
}

// collect deletes the objects that nothing needs any more.
func (d *dispatcher) collect(ctx context.Context) error {
	o := &d.objects
	if time.Now().Before(o.due) {
		return nil
	}
	o.due = time.Now().Add(collectEvery)
	bucket, err := d.Link.Objects(ctx)
	if err != nil {
		return err
	}
	listed, err := bucket.List(ctx)
	if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
		return err
	}
	var hashes, stale []string
	spilled := map[string]time.Time{}
	for _, object := range listed {
		switch seen, known := o.spilled[object.Name]; {
		case !strings.HasPrefix(object.Name, wire.SpillPrefix):
			hashes = append(hashes, object.Name)
		case len(d.items) == 0 || known && time.Since(seen) >= collectEvery:
			stale = append(stale, object.Name)
		case known:
			spilled[object.Name] = seen
		default:
			spilled[object.Name] = time.Now()
		}
	}
	o.spilled = spilled
	unused, err := d.Store.Unused(ctx, hashes)
	for _, name := range append(unused, stale...) {
		if delete(o.uploaded, task.Hash(name)); err == nil {
			err = d.Link.Remove(ctx, name)
		}
	}
	return err
}
