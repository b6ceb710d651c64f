package embedded

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

const (
	storePrefix = "nats-store-"
	// The file markName with the text maker proves that tcpsm made a store.
	markName, maker = "made-by", "tcpsm"
	// lockName is the file that the store's process holds a lock on.
	lockName = "lock"
)

// store is the folder of one run of the embedded NATS. Each has its own, so a suspended process is in
// nobody's way.
type store struct {
	dir  string
	lock *flock.Flock
}

// newStore also removes the stores that killed processes have left.
func newStore(dataDir string) (*store, error) {
	err := os.MkdirAll(dataDir, 0o700)
	s := &store{}
	if err == nil {
		removeAbandoned(dataDir)
		s.dir, err = os.MkdirTemp(dataDir, storePrefix)
	}
	if err != nil {
		return nil, fmt.Errorf("the data directory: %w", err)
	}
	// The lock comes before the mark, so that the store never looks abandoned.
	s.lock = flock.New(filepath.Join(s.dir, lockName))
	if err = s.lock.Lock(); err == nil {
		err = os.WriteFile(filepath.Join(s.dir, markName), []byte(maker), 0o600)
	}
	if err != nil {
		return nil, errors.Join(err, s.remove())
	}
	return s, nil
}

func (s *store) remove() error { return errors.Join(s.lock.Close(), os.RemoveAll(s.dir)) }

func removeAbandoned(dataDir string) {
	entries, _ := os.ReadDir(dataDir) // what cannot be listed or removed only takes up space
	for _, entry := range entries {
		if dir := filepath.Join(dataDir, entry.Name()); entry.IsDir() && strings.HasPrefix(entry.Name(), storePrefix) && marked(dir) && !inUse(dir) {
			_ = os.RemoveAll(dir)
		}
	}
}

func marked(dir string) bool {
	text, err := os.ReadFile(filepath.Join(dir, markName))
	return err == nil && string(text) == maker
}

// inUse reports whether the process of a store exists.
func inUse(dir string) bool {
	if !marked(dir) {
		return false
	}
	lock := flock.New(filepath.Join(dir, lockName))
	free, _ := lock.TryLock() // a lock that cannot be tried counts as held
	_ = lock.Close()
	return !free
}
