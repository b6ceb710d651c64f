package wire

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The cache is a stream with copies of chunks of geometry, so that a coordinator reads each from
// Postgres once however many workers ask. It drops its oldest by itself, and any size will do.
const (
	largestCache, smallestCache = 1 << 30, 1 << 20
	// cacheShare is the part of what an account has left that the cache may reserve.
	cacheShare = 4
	// A cache in a server's memory, for an account without disk, is kept small.
	largestCacheInMemory = 64 << 20
	keepChunks           = 10 * time.Minute
	// apiTime is how long JetStream may take to answer.
	apiTime = 2 * time.Second
)

// ErrNoJetStream matches the error for a server or an account without it.
var ErrNoJetStream = errors.New("JetStream is not enabled on this NATS server, or not for this account")

// CacheStream is the name of the cache.
func (l *Link) CacheStream() string { return l.cluster + "_geometry" }

func (l *Link) cachePrefix() string { return l.cluster + ".geometry." }

// CheckJetStream returns ErrNoJetStream or nil. One that does not answer just now may be electing a leader.
func (l *Link) CheckJetStream(ctx context.Context) error {
	if _, err := l.account(ctx); errors.Is(err, ErrNoJetStream) {
		return err
	}
	return nil
}

func (l *Link) account(ctx context.Context) (*jetstream.AccountInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, apiTime)
	defer cancel()
	info, err := l.js.AccountInfo(ctx)
	if errors.Is(err, jetstream.ErrJetStreamNotEnabled) || errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount) {
		return nil, ErrNoJetStream
	}
	return info, err
}

// Cache returns the cache. A stream of its name with other subjects is somebody else's.
func (l *Link) Cache(ctx context.Context) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, apiTime)
	defer cancel()
	stream, err := l.js.Stream(ctx, l.CacheStream())
	if err == nil && !slices.Equal(stream.CachedInfo().Config.Subjects, []string{l.cachePrefix() + ">"}) {
		return nil, fmt.Errorf("the stream %s is not from tcpsm; choose another cluster name", l.CacheStream())
	}
	return stream, err
}

// MakeCache makes the cache unless it exists, within the limits of the account. Those of the servers
// cannot be read, so it asks for less until they agree.
func (l *Link) MakeCache(ctx context.Context) error {
	if _, err := l.Cache(ctx); !errors.Is(err, jetstream.ErrStreamNotFound) {
		return err
	}
	account, err := l.account(ctx)
	if err != nil {
		return err
	}
	err = errors.New("the account has no storage left")
	for _, config := range l.caches(account) {
		try, cancel := context.WithTimeout(ctx, apiTime)
		_, err = l.js.CreateStream(try, config)
		cancel()
		if _, refused := errors.AsType[*jetstream.APIError](err); !refused {
			break
		}
	}
	return err
}

// caches returns the caches that an account may have, the best first. In a cluster that has three
// replicas, any of which answers for a chunk.
func (l *Link) caches(account *jetstream.AccountInfo) (configs []jetstream.StreamConfig) {
	replicas := []int{1}
	if l.Conn.ConnectedClusterName() != "" {
		replicas = []int{3, 1}
	}
	for _, storage := range []jetstream.StorageType{jetstream.FileStorage, jetstream.MemoryStorage} {
		for _, count := range replicas {
			tier, tiered := account.Tiers[fmt.Sprint("R", count)]
			if !tiered {
				tier = account.Tier
			}
			for size := cacheSize(tier, storage, count); size >= smallestCache; size /= 4 {
				configs = append(configs, jetstream.StreamConfig{
					Name: l.CacheStream(), Description: "Copies of geometry for the workers of tcpsm. It may be deleted at any time.",
					Subjects: []string{l.cachePrefix() + ">"}, Storage: storage, Replicas: count,
					MaxBytes: size, MaxAge: keepChunks, MaxMsgsPerSubject: 1, AllowDirect: true,
				})
			}
		}
	}
	return configs
}

func cacheSize(tier jetstream.Tier, storage jetstream.StorageType, replicas int) int64 {
	size, limit, taken, most := int64(largestCache), tier.Limits.MaxStore, max(tier.Store, tier.ReservedStore), tier.Limits.StoreMaxStreamBytes
	if storage == jetstream.MemoryStorage {
		size, limit, taken, most = largestCacheInMemory, tier.Limits.MaxMemory, max(tier.Memory, tier.ReservedMemory), tier.Limits.MemoryMaxStreamBytes
	}
	if limit >= 0 {
		size = min(size, (limit-int64(taken))/cacheShare/int64(replicas))
	}
	if most > 0 {
		size = min(size, most)
	}
	return size
}
