// Package watch lets the caller of a search read its bounds while it runs. The board travels in the
// context, as it must reach a search through every function of the solver's API.
package watch

import (
	"context"
	"sync/atomic"
)

// Bounds is how far a search has got.
type Bounds struct {
	Lower, Distance float64
	Placed          bool // there is a placement, and so a Distance
}

// Board shows the latest search of a context. It is safe for concurrent use.
type Board struct{ read atomic.Pointer[func() Bounds] }

type key struct{}

// With returns a context whose searches show on a new board.
func With(ctx context.Context) (context.Context, *Board) {
	board := new(Board)
	return context.WithValue(ctx, key{}, board), board
}

// Show puts a search on the context's board, if it has one. Any goroutine may call read.
func Show(ctx context.Context, read func() Bounds) {
	if board, found := ctx.Value(key{}).(*Board); found {
		board.read.Store(&read)
	}
}

// Bounds returns those of the search on the board.
func (b *Board) Bounds() Bounds {
	if read := b.read.Load(); read != nil {
		return (*read)()
	}
	return Bounds{}
}
