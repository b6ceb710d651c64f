// Package migrations holds the database schema, as goose migrations embedded in the binary.
package migrations

import "embed"

// Files are the migrations. One that has been released is never changed.
//
//go:embed *.sql
var Files embed.FS
