package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/tabular"
	"github.com/tcpsm/tcpsm/internal/watch"
)

// Progress is a bar on a terminal, and elsewhere a plain line now and then.
const (
	quietAtFirst = time.Second
	lineEvery    = 5 * time.Second
)

func isTerminal(stream any) bool {
	f, isFile := stream.(*os.File)
	return isFile && term.IsTerminal(int(f.Fd()))
}

// progress shows a count out of a total, which is -1 if unknown.
type progress struct {
	*app
	bar  *progressbar.ProgressBar
	next time.Time
}

func (a *app) newProgress() *progress { return &progress{app: a, next: time.Now().Add(quietAtFirst)} }

// show ignores the bar's errors: they are those of a terminal that has gone.
func (p *progress) show(count, total int, text string) {
	switch {
	case time.Now().Before(p.next):
		return
	case !isTerminal(p.err):
		p.next = time.Now().Add(lineEvery)
		p.say("%s", text)
		return
	case p.bar == nil:
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(p.err), progressbar.OptionSetWidth(20),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish(),
			progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionSetSpinnerChangeInterval(0))
	case total > 0 && total != p.bar.GetMax():
		p.bar.ChangeMax(total)
	}
	p.next = time.Now().Add(100 * time.Millisecond)
	p.bar.Describe(text)
	_ = p.bar.Set(count)
}

func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

// showSearch shows the bounds of the returned context's search, until done is called.
func (a *app) showSearch(ctx context.Context, doing string) (_ context.Context, done func()) {
	began, ticks := time.Now(), 0
	return a.showBoard(ctx, func(p *progress, board *watch.Board) {
		ticks++
		p.show(ticks, -1, fmt.Sprintf("%s for %s%s; Ctrl-C stops", doing, time.Since(began).Round(time.Second), describeBounds(board.Bounds())))
	})
}

// showReading shows how far the returned context's files have been read, until done is called.
func (a *app) showReading(ctx context.Context) (_ context.Context, done func()) {
	const megabyte = 1e6
	return a.showBoard(ctx, func(p *progress, board *watch.Board) {
		switch f := board.File(); {
		case f == nil || f.Closed:
		case f.Done <= f.Size && f.Size < megabyte: // one of many
			p.show(0, -1, tabular.Printable("reading "+f.Name))
		case f.Done <= f.Size:
			p.show(int(100*f.Done/max(1, f.Size)), 100, tabular.Printable(fmt.Sprintf("reading %s: %d of %d MB", f.Name, f.Done/megabyte, f.Size/megabyte)))
		default: // a pipe, or a file that is read twice
			p.show(int(f.Done/megabyte)%100, -1, tabular.Printable(fmt.Sprintf("reading %s: %d MB so far", f.Name, f.Done/megabyte)))
		}
	})
}

func (a *app) showBoard(ctx context.Context, show func(*progress, *watch.Board)) (_ context.Context, done func()) {
	ctx, board := watch.With(ctx)
	p, ended := a.newProgress(), make(chan struct{})
	var showing sync.WaitGroup
	showing.Go(func() {
		defer p.clear()
		for tick := time.Tick(200 * time.Millisecond); ; {
			select {
			case <-ended:
				return
			case <-tick:
				show(p, board)
			}
		}
	})
	return ctx, func() {
		close(ended)
		showing.Wait()
	}
}

func describeBounds(b watch.Bounds) string {
	if !b.Placed {
		return ""
	}
	return fmt.Sprintf(": distance %.5g, lower bound %.5g", b.Distance, b.Lower)
}

// follow shows a sweep's progress until it is done or cancelled. It waits out a database that is away.
func (a *app) follow(ctx context.Context, c *coordinator.Client, name string) error {
	p := a.newProgress()
	defer p.clear()
	for pause := 5 * time.Millisecond; ; pause = min(pause+time.Millisecond, 100*time.Millisecond) {
		status, err := c.Status(ctx, name)
		switch {
		case errors.Is(err, invalid.Err):
			return errors.New("the sweep was deleted")
		case err != nil:
			p.show(0, -1, "waiting for the database")
		case status.Over():
			return nil
		default:
			p.show(status.Finished, status.Instances, describe(status))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

func describe(s coordinator.Status) string {
	text := fmt.Sprintf("%d of %d instances", s.Finished, s.Instances)
	if s.Failed > 0 {
		text += fmt.Sprintf(", %d failed", s.Failed)
	}
	if s.State == "queued" {
		return text + ", waiting for a coordinator and a worker"
	}
	if s.SecondsLeft != nil && *s.SecondsLeft > 0 {
		text += fmt.Sprintf(", about %s left", time.Duration(*s.SecondsLeft)*time.Second)
	}
	return text
}
