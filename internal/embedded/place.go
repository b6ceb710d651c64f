package embedded

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// place returns where something of tcpsm's is in a data directory, which may be any folder of the
// user's. That is under its name, unless the user has something there. A place that was taken instead
// stays in use when the name comes free.
func place(dataDir, name string, ours func(path string) bool) string {
	usual, instead := filepath.Join(dataDir, name), filepath.Join(dataDir, "tcpsm-"+name)
	if exists(instead) && ours(instead) || exists(usual) && !ours(usual) {
		return instead
	}
	return usual
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}
