package source

import (
	"archive/zip"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"slices"
)

// The limits of what is packed. A small file can unpack to any size, so each is checked as it goes.
const (
	maxUnpacked = 16 << 30
	// Beyond freelyUnpacked, a file may not grow more than maxRatio times. Deflate reaches 1,032 on one
	// repeated byte, and numbers that differ stay below 30.
	freelyUnpacked, maxRatio = 256 << 20, 100
	maxDepth                 = 3 // as in a zipped folder of KMZ files, gzipped
	maxDirectory             = 8 << 20

	// What must be held in one piece may have leastRoom, or up to mostRoom if it grew at most roomRatio times.
	leastRoom, mostRoom, roomRatio = 32 << 20, 256 << 20, 16
)

var errTooDeep = fmt.Errorf("it is packed more than %d times over; unpack it", maxDepth)

// Room returns the bytes that a line, a value or a page may have.
func (in *input) Room() int { return int(min(mostRoom, max(leastRoom, roomRatio*in.shown.Done))) }

// Unpacks counts bytes that were unpacked, and fails past the limits.
func (in *input) Unpacks(n int) error {
	in.unpacked += int64(n)
	in.Fail(checkUnpacked(uint64(in.unpacked), uint64(in.shown.Done)))
	return in.err
}

func checkUnpacked(unpacked, packed uint64) error {
	switch {
	case unpacked > maxUnpacked:
		return fmt.Errorf("it unpacks to more than the limit of %d GiB", maxUnpacked>>30)
	case unpacked > freelyUnpacked && unpacked/maxRatio > packed:
		return fmt.Errorf("it unpacks to more than %d MiB and %d times its size, which is the limit; unpack it first if that is right", freelyUnpacked>>20, maxRatio)
	}
	return nil
}

// unpacking is a decompressor within the limits.
type unpacking struct {
	*input
	stream io.Reader
}

func (u unpacking) Read(p []byte) (int, error) {
	if u.err != nil {
		return 0, u.err
	}
	n, err := u.stream.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		u.Fail(damaged(err))
	}
	u.Fail(u.Unpacks(n))
	return n, u.keep(err)
}

func damaged(err error) error {
	switch {
	case errors.Is(err, zip.ErrAlgorithm):
		return errors.New("unpacking it: it has a password, or a method other than deflate; unpack it first")
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return errors.New("unpacking it: it is cut short")
	}
	return errors.New("unpacking it: it is damaged or cut short")
}

func (s *Source) unpack(name string, size int64, stream io.Reader) (*Source, error) {
	if s.depth == maxDepth {
		return nil, errTooDeep
	}
	stream = unpacking{s.input, stream}
	s.checks = append(s.checks, stream)
	return &Source{input: s.input, Name: name, Size: size, stream: stream, depth: s.depth + 1}, nil
}

// Gunzip returns the content of a gzip file, and any other source as it is.
func (s *Source) Gunzip() (*Source, error) {
	if s.Head(2) != "\x1f\x8b" {
		return s, nil
	}
	r, err := gzip.NewReader(s)
	if err != nil {
		return nil, damaged(err)
	}
	name := s.Name
	if s.Ext() == ".gz" {
		name = name[:len(name)-len(".gz")]
	}
	inner, err := s.unpack(name, -1, padded{r})
	if err != nil {
		return nil, err
	}
	return inner.Gunzip()
}

// padded ends a gzip stream where other bytes follow it, as gzip does.
type padded struct{ *gzip.Reader }

func (p padded) Read(to []byte) (int, error) {
	n, err := p.Reader.Read(to)
	if errors.Is(err, gzip.ErrHeader) {
		err = io.EOF
	}
	return n, err
}

// Check reads all that was packed to its end, where the checksum is.
func (in *input) Check() error {
	for _, stream := range slices.Backward(in.checks) {
		_, _ = io.Copy(io.Discard, stream) // the input keeps the error
	}
	return in.err
}

// Leave says that the rest of a packed source is of no use, so that Check passes it by.
func (s *Source) Leave() {
	s.checks = slices.DeleteFunc(s.checks, func(stream io.Reader) bool { return stream == s.stream })
}
