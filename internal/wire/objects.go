package wire

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"io"

	"github.com/nats-io/nats.go/jetstream"
)

// Objects returns the object store, once a coordinator has made it.
func (l *Link) Objects(ctx context.Context) (_ jetstream.ObjectStore, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.objects == nil {
		l.objects, err = l.JS.ObjectStore(ctx, l.bucket())
	}
	return l.objects, err
}

// Fetch returns an object.
func (l *Link) Fetch(ctx context.Context, name string) ([]byte, error) {
	return transfer(ctx, func(ctx context.Context, progress io.Writer) ([]byte, error) {
		objects, err := l.Objects(ctx)
		if err != nil {
			return nil, err
		}
		object, err := objects.Get(ctx, name)
		if err != nil {
			return nil, err
		}
		data, err := io.ReadAll(io.TeeReader(object, progress))
		return data, errors.Join(err, object.Close())
	})
}

// Put stores an object.
func (l *Link) Put(ctx context.Context, name string, data []byte) error {
	_, err := transfer(ctx, func(ctx context.Context, progress io.Writer) ([]byte, error) {
		objects, err := l.Objects(ctx)
		if err == nil {
			_, err = objects.Put(ctx, jetstream.ObjectMeta{Name: name}, io.TeeReader(bytes.NewReader(data), progress))
		}
		return nil, err
	})
	return err
}

// Has reports whether an object exists.
func (l *Link) Has(ctx context.Context, name string) (bool, error) {
	objects, err := l.Objects(ctx)
	if err == nil {
		_, err = objects.GetInfo(ctx, name)
	}
	if errors.Is(err, jetstream.ErrObjectNotFound) {
		return false, nil
	}
	return err == nil, err
}

// ObjectStream is the name of the stream behind the object store.
func (l *Link) ObjectStream() string { return "OBJ_" + l.bucket() }

// Remove deletes an object, and the marker that deleting leaves in the stream.
func (l *Link) Remove(ctx context.Context, name string) error {
	objects, err := l.Objects(ctx)
	if err != nil {
		return err
	}
	if err := objects.Delete(ctx, name); err != nil {
		return err
	}
	stream, err := l.JS.Stream(ctx, l.ObjectStream())
	if err != nil {
		return err
	}
	return stream.Purge(ctx, jetstream.WithPurgeSubject("$O."+l.bucket()+".M."+base64.URLEncoding.EncodeToString([]byte(name))))
}
