package source

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"
)

// Archive is a zip file.
type Archive struct {
	Names []string // of its files, without hidden ones

	from  *Source
	files map[string]*zip.File // by the name in lower case
}

// Archive returns the source as a zip file, or nil if it is none.
func (s *Source) Archive() (*Archive, error) {
	if head := s.Head(4); head != "PK\x03\x04" && head != "PK\x05\x06" {
		return nil, nil
	}
	whole, err := s.Whole()
	if err != nil {
		return nil, err
	}
	directory := &rationed{whole, maxDirectory}
	r, err := zip.NewReader(directory, whole.Size())
	if directory.left < 0 {
		return nil, fmt.Errorf("the list of its files is longer than the limit of %d MiB; unpack it", maxDirectory>>20)
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) { // no name becomes a path here
		return nil, damaged(err)
	}
	directory.left = maxUnpacked
	a := &Archive{from: s, files: map[string]*zip.File{}}
	for _, f := range r.File {
		name := strings.ReplaceAll(f.Name, `\`, "/")
		if !strings.HasSuffix(name, "/") && !strings.HasPrefix(path.Base(name), ".") {
			a.Names, a.files[strings.ToLower(name)] = append(a.Names, name), f
		}
	}
	return a, nil
}

// rationed is a file of which only so much may be read.
type rationed struct {
	io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(p []byte, offset int64) (int, error) {
	if r.left -= int64(len(p)); r.left < 0 {
		return 0, io.ErrUnexpectedEOF
	}
	return r.ReaderAt.ReadAt(p, offset)
}

// Has reports whether the archive has a file. A nil archive has none.
func (a *Archive) Has(name string) bool { return a != nil && a.files[strings.ToLower(name)] != nil }

// Open opens one of its files.
func (a *Archive) Open(name string) (*Source, error) {
	f := a.files[strings.ToLower(name)]
	if f == nil {
		return nil, fmt.Errorf("%s: %w", name, os.ErrNotExist)
	}
	if err := checkUnpacked(f.UncompressedSize64, f.CompressedSize64); err != nil {
		return nil, err
	}
	stream, err := f.Open()
	if encrypted := f.Flags&1 != 0; encrypted {
		err = zip.ErrAlgorithm
	}
	if err != nil {
		return nil, damaged(err)
	}
	s, err := a.from.unpack(path.Base(name), int64(f.UncompressedSize64), stream)
	if err == nil {
		s.sibling = func(extension string) (*Source, error) {
			return a.Open(strings.TrimSuffix(name, path.Ext(name)) + extension)
		}
	}
	return s, err
}
