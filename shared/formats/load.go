package formats

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"os"
)

const (
	maxBytes = 2 << 30 // of a file, packed or unpacked
	// trusted is how much of a gzip file is unpacked before its whole size is checked.
	trusted = 128 << 20
)

var errTooLarge = fmt.Errorf("it is larger than the limit of %d GiB", maxBytes>>30)

// load returns the unpacked bytes of a file.
func load(path string) (data []byte, err error) {
	if path == "-" {
		data, err = io.ReadAll(io.LimitReader(os.Stdin, maxBytes+1))
	} else {
		data, err = readFile(path)
	}
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxBytes:
		return nil, errTooLarge
	case !bytes.HasPrefix(data, []byte{0x1f, 0x8b}):
		return data, nil
	}
	if data, err = gunzip(data); err != nil {
		return nil, fmt.Errorf("unpacking it: %w", err)
	}
	return data, nil
}

func readFile(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }() // it was only read
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	if info.Size() > maxBytes {
		return nil, errTooLarge
	}
	return readUpTo(f, info.Size(), maxBytes+1)
}

func readUpTo(r io.Reader, expected, limit int64) ([]byte, error) {
	data := bytes.NewBuffer(make([]byte, 0, expected+bytes.MinRead))
	_, err := data.ReadFrom(io.LimitReader(r, limit))
	return data.Bytes(), err
}

// gunzip measures a large content before it keeps it, since a small file can unpack to any size.
func gunzip(packed []byte) ([]byte, error) {
	r, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	data, err := readUpTo(r, min(4*int64(len(packed)), trusted), trusted)
	if err != nil || len(data) < trusted {
		return data, err
	}
	rest, err := io.Copy(io.Discard, io.LimitReader(r, maxBytes))
	if trusted+rest > maxBytes {
		return nil, errTooLarge
	}
	if err == nil {
		err = r.Reset(bytes.NewReader(packed))
	}
	if err != nil {
		return nil, err
	}
	return readUpTo(r, trusted+rest, maxBytes)
}
