package sweep

import (
	"cmp"
	"encoding/binary"
	"hash/crc32"
	"iter"
	"strings"

	"github.com/tcpsm/tcpsm/internal/task"
)

// Description is what people know an instance by.
type Description struct {
	Input                                        string
	CurveFile, PointsFile, CurveName, PointsName string
	Labels                                       string // JSON
	// Checksum stands for the rest, in an instance that is asked for by its names or its labels. It is 0 in any other.
	Checksum int32
}

// describe takes a curve, which is empty for a random walk, and a second shape unless it is for the generator.
func (e *entry) describe(a, b *shape) Description {
	d := Description{Input: generatedInput, CurveFile: a.file, CurveName: a.name, Labels: e.labels}
	switch {
	case e.against:
		d.Input, d.PointsFile, d.PointsName = a.file+" against "+b.file, b.file, b.name
	case b != nil:
		d.Input, d.PointsFile, d.PointsName = a.file+" in "+b.file, b.file, b.name
	case a.file != "":
		d.Input = a.file + " planted"
	}
	if e.name != "" && len(e.curves)*len(e.seconds)+len(e.plants) == 1 {
		d.Input = e.name
	} else if e.name != "" {
		d.Input = e.name + ": " + d.Input
	}
	if e.against || e.labels != "" || a.isPiece || b != nil && b.isPiece || b == nil && a.file != "" {
		all := strings.Join([]string{d.Input, d.CurveFile, d.PointsFile, d.CurveName, d.PointsName, d.Labels}, "\x00")
		d.Checksum = int32(crc32.ChecksumIEEE([]byte(all)) | 1)
	}
	return d
}

// Known has the instances of a sweep by their keys.
type Known map[task.Key]Mark

// Mark is what is known of an instance.
type Mark struct {
	Instance, Checksum int32
	met                bool // the file that is being read has it
}

// Instances yields the instances that are not known, and with their numbers those whose descriptions have changed. It
// adds them to the known ones. Each is valid until the next.
//
// An instance is its content. But a table by names must have a row for each name, so where a file has the same content
// under several checksums, all but the first get keys of their own.
func (sw *Sweep) Instances(known Known) iter.Seq2[task.Key, *Instance] {
	return func(yield func(task.Key, *Instance) bool) {
		sw.expanding.Lock()
		defer sw.expanding.Unlock()
		for in := range sw.all {
			key := in.Key()
			mark, has := known[key]
			if has && in.Checksum != 0 && in.Checksum != mark.Checksum {
				own := key
				binary.LittleEndian.PutUint32(own[:], binary.LittleEndian.Uint32(own[:])^uint32(in.Checksum))
				if other, hasOwn := known[own]; hasOwn || mark.met {
					key, mark, has = own, other, hasOwn
				}
			}
			if mark.met {
				continue
			}
			checksum := cmp.Or(in.Checksum, mark.Checksum)
			known[key], in.Instance = Mark{mark.Instance, checksum, true}, int(mark.Instance)
			if (!has || checksum != mark.Checksum) && !yield(key, in) {
				return
			}
		}
	}
}
