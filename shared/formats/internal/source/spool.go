package source

import (
	"bytes"
	"fmt"
	"io"
	"os"
)

// inMemory is the most that is spooled without a temporary file.
const inMemory = 4 << 20

// Whole returns the source for reading in any order. Nothing may have been read. What is not a plain
// file is spooled, which uses the source up.
func (s *Source) Whole() (*io.SectionReader, error) {
	if s.at != nil {
		return io.NewSectionReader(s.at, 0, s.Size), nil
	}
	var start bytes.Buffer
	size, err := start.ReadFrom(io.LimitReader(s, inMemory))
	if err != nil || size < inMemory {
		return io.NewSectionReader(bytes.NewReader(start.Bytes()), 0, size), err
	}
	f, err := os.CreateTemp("", "tcpsm-*")
	if err == nil {
		// Where an open file can be removed, not even a killed process leaves it behind.
		if s.closers = append(s.closers, f.Close); os.Remove(f.Name()) != nil {
			s.closers = append(s.closers, func() error { return os.Remove(f.Name()) })
		}
		size, err = io.Copy(f, io.MultiReader(&start, s))
	}
	if err != nil {
		return nil, fmt.Errorf("it must be copied to a temporary file, which failed (%s); TMPDIR names another folder", err.Error())
	}
	return io.NewSectionReader(spooled{s.input, f}, 0, size), nil
}

// spooled is a temporary file, whose reading ends with the input.
type spooled struct {
	*input
	file *os.File
}

func (s spooled) ReadAt(p []byte, offset int64) (int, error) {
	if s.Fail(s.ctx.Err()); s.err != nil {
		return 0, s.err
	}
	n, err := s.file.ReadAt(p, offset)
	return n, s.keep(err)
}
