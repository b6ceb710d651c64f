package reading

import (
	"runtime"
	"runtime/debug"
)

const (
	chunkCoordinates = 1 << 16
	// Left alone, the text that has been read would pile up to the size of the store. From largeStore
	// coordinates on it is collected every few chunks, and given back before those are joined. So the
	// peak is the chunks and their copy.
	largeStore, chunksPerCollection = 1 << 22, 8
)

// store holds points and their lines in chunks. A slice that grows would need several times its size.
type store struct {
	dim, count int
	each       int // the points in a chunk
	coords     [][]float64
	lines      [][]int32 // a chunk is nil while none of its points has a line
}

// reserve makes the first chunk of an empty store large enough for all.
func (s *store) reserve(count, dim int) {
	if s.count == 0 && count > 0 && dim > 0 {
		*s = store{dim: dim, each: max(count, 16), coords: [][]float64{make([]float64, 0, count*dim)}, lines: [][]int32{nil}}
	}
}

func (s *store) add(line int, point []float64) {
	if len(point) != s.dim {
		*s = store{dim: len(point), each: max(1, chunkCoordinates/len(point))}
	}
	chunk, at := s.count/s.each, s.count%s.each
	if chunk == len(s.coords) { // only the first grows, since most files are small
		if (s.count+1)*s.dim > largeStore && (chunk%chunksPerCollection == 0 || s.each == 1) {
			runtime.GC()
		}
		s.coords, s.lines = append(s.coords, make([]float64, 0, min(chunk, 1)*s.each*s.dim)), append(s.lines, nil)
	}
	s.coords[chunk] = append(s.coords[chunk][:at*s.dim], point...)
	s.setLine(s.count, line)
	s.count++
}

func (s *store) setLine(i, line int) {
	lines, at := &s.lines[i/s.each], i%s.each
	if len(*lines) <= at && line > 0 {
		*lines = append(*lines, make([]int32, min(s.each, max(2*at+1, cap(s.coords[i/s.each])/s.dim))-len(*lines))...)
	}
	if at < len(*lines) {
		(*lines)[at] = int32(line)
	}
}

func (s *store) at(i int) []float64 { return s.coords[i/s.each][i%s.each*s.dim:][:s.dim] }

func (s *store) line(i int) int {
	if i < 0 || i >= s.count || i%s.each >= len(s.lines[i/s.each]) {
		return 0
	}
	return int(s.lines[i/s.each][i%s.each])
}

// move copies n points to an earlier place.
func (s *store) move(to, from, n int) {
	for i := 0; i < n && to != from; i++ {
		copy(s.at(to+i), s.at(from+i))
		s.setLine(to+i, s.line(from+i))
	}
}

// join gives up the coordinates: the first dim of each point, or if transposed those of each axis.
func (s *store) join(dim int, transposed bool) []float64 {
	defer func() { s.coords = nil }()
	if first := s.coords[0]; s.count <= s.each && dim == s.dim && !transposed && 2*s.count*dim >= cap(first) {
		return first[: s.count*dim : s.count*dim]
	}
	if s.count*s.dim > largeStore {
		debug.FreeOSMemory()
	}
	all := make([]float64, s.count*dim)
	for i := range s.count {
		if !transposed {
			copy(all[i*dim:], s.at(i)[:dim])
			continue
		}
		for d, x := range s.at(i)[:dim] {
			all[d*s.count+i] = x
		}
	}
	return all
}
