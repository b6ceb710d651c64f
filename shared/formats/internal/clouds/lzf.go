package clouds

import (
	"bufio"
	"errors"
	"io"
)

var errLZF = errors.New("its compressed data is cut short or damaged")

// lzfWindow is how far back LZF can refer.
const lzfWindow = 1 << 13

// lzf unpacks a stream, and ends where that does or is damaged. A control byte below 32 starts a run of
// literals; any other is a length and the high bits of a distance back.
type lzf struct {
	packed *bufio.Reader
	out    []byte // the window, and then what has not been read
	read   int
}

func (z *lzf) Read(p []byte) (int, error) {
	if drop := z.read - lzfWindow; drop > 0 {
		z.out, z.read = z.out[:copy(z.out, z.out[drop:])], lzfWindow
	}
	for len(z.out)-z.read < len(p) && z.step() {
		continue
	}
	n := copy(p, z.out[z.read:])
	if z.read += n; n == 0 {
		return 0, io.EOF
	}
	return n, nil
}

func (z *lzf) step() (valid bool) {
	in, _ := z.packed.Peek(1 + 32) // a short one shows below
	if len(in) < 2 {
		return false
	}
	control, used := int(in[0]), 2
	if control < 32 {
		used = min(control+2, len(in))
		z.out = append(z.out, in[1:used]...)
	} else {
		length := control >> 5
		if length == 7 && len(in) > 2 {
			length, used = length+int(in[1]), 3
		}
		from := len(z.out) - (control&31)<<8 - int(in[used-1]) - 1
		if from < 0 {
			return false
		}
		for i := range length + 2 {
			z.out = append(z.out, z.out[from+i])
		}
	}
	_, err := z.packed.Discard(used)
	return err == nil
}
