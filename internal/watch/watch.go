// Package watch lets the caller of a search, or of a long read, see how far it has got. The board travels
// in the context, as it must reach them through every function of the API.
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

// File is how far a file has been read.
type File struct {
	Name       string
	Done, Size int64 // in bytes; the size is -1 if unknown
	Closed     bool
}

// Board shows the latest search and the latest file of a context. It is safe for concurrent use.
type Board struct {
	read atomic.Pointer[func() Bounds]
	file atomic.Pointer[File]
}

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

// ShowFile puts a file on the context's board, if it has one.
func ShowFile(ctx context.Context, f File) {
	if board, found := ctx.Value(key{}).(*Board); found {
		board.file.Store(&f)
	}
}

// File returns the file on the board, or nil.
func (b *Board) File() *File { return b.file.Load() }
