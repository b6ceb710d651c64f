package parquet

import (
	"bytes"
	"errors"

	"github.com/parquet-go/parquet-go/encoding/thrift"
)

// The limits of a footer or of a page's header.
const maxNesting, maxElements = 32, 1 << 20

// ErrDamaged is the error of whatever does not fit the specification.
var ErrDamaged = errors.New("it is damaged or cut short")

// decode reads a structure from the start of some bytes, and returns its length.
func decode(data []byte, into any) (int, error) {
	rest := bytes.NewReader(data)
	g := &guarded{Thrift: new(thrift.CompactProtocol).NewReader(rest), rest: rest, open: []int{1}}
	if thrift.NewDecoder(g).Decode(into) != nil {
		return 0, ErrDamaged
	}
	return len(data) - rest.Len(), nil
}

// Thrift is the library's reader, under a name that its method Reader does not hide.
type Thrift = thrift.Reader

// guarded shields the library, which allocates whatever a length claims and recurses without end.
type guarded struct {
	Thrift
	rest     *bytes.Reader
	open     []int // the structures that are yet to end, at each depth
	elements int
}

func (g *guarded) ReadBytes() ([]byte, error) {
	n, err := g.ReadLength()
	if err != nil || n > g.rest.Len() {
		return nil, ErrDamaged
	}
	data := make([]byte, n)
	_, _ = g.rest.Read(data) // they are there
	return data, nil
}

func (g *guarded) ReadString() (string, error) {
	data, err := g.ReadBytes()
	return string(data), err
}

func (g *guarded) ReadField() (thrift.Field, error) {
	f, err := g.Thrift.ReadField()
	switch last := len(g.open) - 1; {
	case last < 0 || last > maxNesting || f.Type == thrift.MAP || f.Type == thrift.SET:
		return f, ErrDamaged
	case f.Type == thrift.STRUCT:
		g.open = append(g.open, 1)
	case f.Type == thrift.STOP:
		if g.open[last]--; g.open[last] == 0 {
			g.open = g.open[:last]
		}
	}
	return f, err
}

func (g *guarded) ReadList() (thrift.List, error) {
	l, err := g.Thrift.ReadList()
	if l.Type == thrift.STRUCT && l.Size > 0 {
		g.open, g.elements = append(g.open, int(l.Size)), g.elements+int(l.Size)
	}
	if l.Size < 0 || int(l.Size) > g.rest.Len() || g.elements > maxElements || l.Type == thrift.LIST || l.Type == thrift.MAP || l.Type == thrift.SET {
		return l, ErrDamaged
	}
	return l, err
}
