// Package pause is a sleep that a context can end.
package pause

import (
	"context"
	"time"
)

// For returns after a duration, or as soon as the context ends.
func For(ctx context.Context, d time.Duration) {
	select {
	case <-ctx.Done():
	case <-time.After(d):
	}
}
