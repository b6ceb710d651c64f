package clouds

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"math"
	"strings"

	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/rows"
)

// STL is a mesh of triangles, in text or binary.
var STL = reading.Format{Name: "stl", Binary: true, Either: true, Extensions: []string{".stl"}, Read: readSTL, Matches: func(s reading.Start) bool {
	return isTextSTL(s.Head) || len(s.Head) >= stlHeader && triangles(s.Head) > 0 && s.Size == stlHeader+stlTriangle*int64(triangles(s.Head))
}}

// A binary file has 80 free bytes and a count. A triangle is a normal, three corners and two more bytes.
const stlHeader, stlTriangle = 84, 50

func triangles(head string) int {
	return int(binary.LittleEndian.Uint32([]byte(head[stlHeader-4 : stlHeader])))
}

// isTextSTL looks past the first word, which some binary files have too.
func isTextSTL(head string) bool {
	words := strings.ToLower(text.Decode([]byte(head[:min(len(head), 1024)])))
	return strings.HasPrefix(strings.TrimSpace(words), "solid") && strings.Contains(words, "facet") && !strings.Contains(words, "\x00")
}

// corners adds each corner once, though every triangle that has it repeats it.
type corners struct {
	*reading.Reading
	slots []int32 // a hash table of rows, each plus 1, which is at most half full
	seed  maphash.Seed
	all   int
}

func (c *corners) slot(point [3]float64) *int32 {
	for at := maphash.Comparable(c.seed, point); ; at++ {
		if slot := &c.slots[at%uint64(len(c.slots))]; *slot == 0 || [3]float64(c.At(int(*slot-1))) == point {
			return slot
		}
	}
}

func (c *corners) add(line int, point [3]float64) {
	if c.all++; 2*c.Len() >= len(c.slots) {
		c.slots = make([]int32, 1024+4*c.Len())
		for row := range c.Len() {
			*c.slot([3]float64(c.At(row))) = int32(row + 1)
		}
	}
	if slot, before := c.slot(point), c.Len(); *slot == 0 {
		if c.Add(line, point[:]...); c.Len() > before {
			*slot = int32(c.Len())
		}
	}
}

func readSTL(r *reading.Reading) (err error) {
	c := &corners{Reading: r, seed: maphash.MakeSeed()}
	if head := r.Head(1024); isTextSTL(head) || strings.HasPrefix(head, "solid") && !strings.Contains(head, "\x00") {
		err = c.readText()
	} else {
		err = c.readBinary()
	}
	if err == nil && c.all > r.Len() {
		r.Note("took each corner once, in the order in which they first come")
	}
	return err
}

func (c *corners) readText() error {
	if err := c.Decode(); err != nil {
		return err
	}
	var point [3]float64
	l, ended := c.Text().Lines(), false
	for words := l.Words(nil, ""); len(words) > 0; words = l.Words(words, "") {
		if ended = strings.HasPrefix(strings.ToLower(words[0]), "end") && !strings.EqualFold(words[0], "endloop"); !strings.EqualFold(words[0], "vertex") {
			continue
		} else if len(words) != 4 {
			return l.Errorf("a vertex needs 3 coordinates, not %d", len(words)-1)
		}
		if err := l.Numbers(point[:], words[1:]...); err != nil {
			return err
		}
		c.add(l.Number, point)
	}
	if !ended {
		return l.Errorf("it does not end in endsolid: it is cut short")
	}
	return l.Err()
}

func (c *corners) readBinary() error {
	var triangle [stlTriangle]byte
	head, body := c.Head(stlHeader), rows.Buffered(c.Source)
	if _, err := body.Discard(stlHeader); err != nil {
		return cmp.Or(c.Err(), errors.New("it is too short for an STL file"))
	}
	for i := range triangles(head) {
		if _, err := io.ReadFull(body, triangle[:]); err != nil {
			return fmt.Errorf("the file ends after %d of the %d triangles that its header announces", i, triangles(head))
		}
		for at := 12; at < 48; at += 12 {
			var point [3]float64
			for d := range point {
				point[d] = float64(math.Float32frombits(binary.LittleEndian.Uint32(triangle[at+4*d:])))
			}
			c.add(0, point)
		}
	}
	if rest, _ := body.Peek(stlTriangle); len(rest) == stlTriangle && strings.Trim(string(rest), "\x00") != "" {
		return fmt.Errorf("more triangles follow the %d that its header announces", triangles(head))
	}
	return nil
}
