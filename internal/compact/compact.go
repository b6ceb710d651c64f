// Package compact is the binary form of what travels between processes: CBOR, with the field names of JSON.
package compact

import (
	"math"
	"sync"

	"github.com/fxamacker/cbor/v2"
)

// Like JSON it has only finite numbers, so whatever is read here can be stored. A path may be long.
var decoding = sync.OnceValues(cbor.DecOptions{
	NaN: cbor.NaNDecodeForbidden, Inf: cbor.InfDecodeForbidden, MaxArrayElements: math.MaxInt32, UTF8: cbor.UTF8DecodeInvalid,
}.DecMode)

// Marshal encodes a value.
func Marshal(value any) ([]byte, error) { return cbor.Marshal(value) }

// Unmarshal decodes into a pointer.
func Unmarshal(data []byte, value any) error {
	mode, err := decoding()
	if err != nil {
		return err
	}
	return mode.Unmarshal(data, value)
}
