// Package source gives the bytes of an input: a file or the standard input, unpacked, within limits.
package source

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/tcpsm/tcpsm/internal/watch"
)

// Source is a stream that can be looked into before it is read.
type Source struct {
	*input
	Name string // its own, without a folder or .gz
	Size int64  // -1 if unknown

	stream  io.Reader
	head    []byte      // taken from the stream, and not yet read
	at      io.ReaderAt // of all its bytes, if they are on a disk as they are
	sibling func(extension string) (*Source, error)
	depth   int // the number of wrappings around it
}

// input is what all the sources that come from one file share.
type input struct {
	ctx      context.Context
	shown    watch.File // which counts the bytes that were taken from files
	unpacked int64
	err      error
	checks   []io.Reader // packed streams, which end in a checksum
	closers  []func() error
}

// Open opens a file, or for "-" the standard input.
func Open(ctx context.Context, name string) (*Source, error) {
	in := &input{ctx: ctx, shown: watch.File{Name: name, Size: -1}}
	if name == "-" {
		in.shown.Name = "standard input"
		return &Source{input: in, Size: -1, stream: metered{in, os.Stdin}}, nil
	}
	s, err := in.open(name)
	if err == nil {
		in.shown.Size = s.Size
	}
	return s, err
}

// Bytes returns a source of a file that is in memory.
func Bytes(ctx context.Context, name string, data []byte) *Source {
	in := &input{ctx: ctx}
	file := metered{in, bytes.NewReader(data)}
	return &Source{input: in, Name: name, Size: int64(len(data)), stream: file, at: file}
}

func (in *input) open(name string) (*Source, error) {
	f, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	in.closers = append(in.closers, f.Close)
	s := &Source{input: in, Name: filepath.Base(name), Size: -1, stream: metered{in, f}}
	if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
		s.Size, s.at = info.Size(), metered{in, f}
	}
	s.sibling = func(extension string) (*Source, error) {
		stem := strings.TrimSuffix(name, filepath.Ext(name))
		other, err := in.open(stem + extension)
		if errors.Is(err, os.ErrNotExist) {
			return in.open(stem + strings.ToUpper(extension))
		}
		return other, err
	}
	return s, nil
}

// Ext returns the extension, in lower case.
func (s *Source) Ext() string { return strings.ToLower(path.Ext(s.Name)) }

// Plain reports whether the size is that of a file on a disk, and no mere claim.
func (s *Source) Plain() bool { return s.at != nil }

// Head returns the first n bytes, or all if there are fewer. Nothing may have been read.
func (s *Source) Head(n int) string {
	if have := len(s.head); have < n {
		if s.Size >= 0 {
			n = max(have, int(min(int64(n), s.Size)))
		}
		s.head = slices.Grow(s.head, n-have)
		got, _ := io.ReadFull(s.stream, s.head[have:n]) // the input keeps a fault, and the end comes again
		s.head = s.head[:have+got]
	}
	return string(s.head[:min(n, len(s.head))])
}

func (s *Source) Read(p []byte) (int, error) {
	if len(s.head) == 0 || s.err != nil {
		return s.read(s.stream, p)
	}
	n := copy(p, s.head)
	s.head = s.head[n:]
	return n, nil
}

// Through returns the source as seen through a filter, such as a decoder.
func (s *Source) Through(filter io.Reader) *Source {
	return &Source{input: s.input, Name: s.Name, Size: -1, stream: filter, sibling: s.sibling, depth: s.depth}
}

// Sibling opens the file beside this one that has another extension. It returns nil if there is none.
func (s *Source) Sibling(extension string) (*Source, error) {
	if s.sibling == nil {
		return nil, nil
	}
	other, err := s.sibling(extension)
	if errors.Is(err, os.ErrNotExist) {
		return nil, nil
	}
	return other, err
}

// Fail ends the input: every read of it now gives the first such error. It ignores nil.
func (in *input) Fail(err error) { in.err = cmp.Or(in.err, err) }

// Err returns the error that ended the input. It is the cause of whatever a parser made of that.
func (in *input) Err() error { return in.err }

// Close closes all that was opened, and removes what was spooled.
func (in *input) Close() {
	in.shown.Closed = true
	watch.ShowFile(in.ctx, in.shown)
	for _, closer := range in.closers {
		_ = closer() // nothing that was written is wanted
	}
}

func (in *input) read(r io.Reader, p []byte) (int, error) {
	if in.err != nil {
		return 0, in.err
	}
	n, err := r.Read(p)
	return n, in.keep(err)
}

func (in *input) keep(err error) error {
	if !errors.Is(err, io.EOF) {
		in.Fail(err)
	}
	return cmp.Or(in.err, err)
}

// metered is a file whose reading shows on the context's board, and ends with the context.
type metered struct {
	*input
	file interface {
		io.Reader
		io.ReaderAt
	}
}

func (m metered) Read(p []byte) (int, error) { return m.count(m.read(m.file, p)) }

func (m metered) ReadAt(p []byte, offset int64) (int, error) {
	if m.err != nil {
		return 0, m.err
	}
	return m.count(m.file.ReadAt(p, offset))
}

func (m metered) count(n int, err error) (int, error) {
	m.shown.Done += int64(n)
	watch.ShowFile(m.ctx, m.shown)
	m.Fail(m.ctx.Err())
	return n, m.keep(err)
}
