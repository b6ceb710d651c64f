// Package examples has the files that tcpsm init writes.
package examples

import "embed"

// Files has a sweep to start from in the folder start, with the JSON Schema of sweep files, and the studies of the
// tutorial in the folder tutorial.
//
//go:embed start tutorial
var Files embed.FS
