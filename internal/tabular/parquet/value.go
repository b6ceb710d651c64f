package parquet

import (
	"encoding/binary"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// quietNaN is the NaN of Postgres and NumPy. Go's has another bit set.
const quietNaN = 0x7ff8 << 48

// appendValue appends the plain encoding of a value, or a whole byte for a boolean.
func appendValue(out []byte, t Type, text string) ([]byte, error) {
	if t == String {
		if !utf8.ValidString(text) { // a reader would refuse the column
			text = strings.ToValidUTF8(text, string(utf8.RuneError))
		}
		return append(binary.LittleEndian.AppendUint32(out, uint32(len(text))), text...), nil
	}
	n, ok := bits(t, text)
	switch {
	case !ok:
		return out, fmt.Errorf("%.40q is not among the values of its type", text)
	case t == Bool:
		return append(out, byte(n)), nil
	case t == Int32 || t == Date:
		return binary.LittleEndian.AppendUint32(out, uint32(n)), nil
	}
	return binary.LittleEndian.AppendUint64(out, uint64(n)), nil
}

// bits returns what is stored for a value of fixed width.
func bits(t Type, text string) (n int64, ok bool) {
	var err error
	switch t {
	case Bool:
		if text == "t" {
			return 1, true
		}
		return 0, text == "f"
	case Int32:
		n, err = strconv.ParseInt(text, 10, 32)
	case Int64:
		n, err = strconv.ParseInt(text, 10, 64)
	case Double:
		var x float64
		if x, err = strconv.ParseFloat(text, 64); math.IsNaN(x) {
			return quietNaN, true
		}
		n = int64(math.Float64bits(x))
	default:
		return sinceEpoch(t, text)
	}
	return n, err == nil
}
