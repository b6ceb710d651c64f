//go:build !unix

package embedded

import (
	"context"
	"errors"
)

func (p *Postgres) start(context.Context) error {
	return errors.New("it runs on Linux and macOS only; set database_url")
}

func (p *Postgres) stop(context.Context) error { return nil }

func (p *Postgres) ready() bool { return false }
