package formats

import (
	"context"

	"github.com/tcpsm/tcpsm/shared/formats/internal/reading"
	"github.com/tcpsm/tcpsm/shared/formats/internal/source"
)

// ReadBytes reads a file that is in memory.
func ReadBytes(ctx context.Context, name, selector string, data []byte, as Role) (File, error) {
	parsed, err := reading.ParseSelector(selector)
	if err != nil {
		return File{}, located(err, name, "")
	}
	s := source.Bytes(ctx, name, data)
	defer s.Close()
	f, _, err := read(s, name, parsed, as)
	return f, err
}
