package wire

import (
	"errors"
	"fmt"
	"maps"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/tcpsm/tcpsm/internal/compact"
)

// ErrOtherProtocol matches the error for a message of another version of the program.
var ErrOtherProtocol = errors.New("it is another version")

// keepPieces is how long the next piece of a body may take.
const keepPieces = time.Minute

type piece struct {
	body       uint64
	number, of int
}

func (p piece) String() string { return fmt.Sprint(p.body, p.number, p.of) }

// Reader decodes the messages of a subscription. Its zero value is ready, for one goroutine.
type Reader struct{ partial map[uint64]*partial }

type partial struct {
	data   []byte
	pieces int
	grown  time.Time
}

// Read decodes a message into a body, and reports whether it has. It has not for any piece but the last,
// nor for the server's word that nobody listens. Pieces come in order, so one that is lost loses its body.
func (r *Reader) Read(msg *nats.Msg, body any) (whole bool, err error) {
	got, data := msg.Header.Get(protocolHeader), msg.Data
	if got == "" && msg.Header.Get("Status") != "" {
		return false, nil
	}
	if got != Protocol {
		return false, fmt.Errorf("%w: it has protocol %.20q, and this program has %q", ErrOtherProtocol, got, Protocol)
	}
	if header := msg.Header.Get(pieceHeader); header != "" {
		var p piece
		if _, err := fmt.Sscan(header, &p.body, &p.number, &p.of); err != nil {
			return false, fmt.Errorf("the header %s: %w", pieceHeader, err)
		}
		if data = r.join(p, data); data == nil {
			return false, nil
		}
	}
	err = compact.Unmarshal(data, body)
	return err == nil, err
}

// join returns the body that a piece completes, or nil.
func (r *Reader) join(p piece, data []byte) []byte {
	if p.number == 1 {
		if maps.DeleteFunc(r.partial, func(_ uint64, b *partial) bool { return time.Since(b.grown) > keepPieces }); r.partial == nil {
			r.partial = map[uint64]*partial{}
		}
		r.partial[p.body] = &partial{}
	}
	b := r.partial[p.body]
	if b == nil || p.number != b.pieces+1 {
		delete(r.partial, p.body)
		return nil
	}
	if b.data, b.pieces, b.grown = append(b.data, data...), p.number, time.Now(); p.number < p.of {
		return nil
	}
	delete(r.partial, p.body)
	return b.data
}
