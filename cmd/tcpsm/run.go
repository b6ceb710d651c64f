package main

import (
	"cmp"
	"context"

	"github.com/sourcegraph/conc"
	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/shell"
	"github.com/tcpsm/tcpsm/internal/stock"
	"github.com/tcpsm/tcpsm/worker"
)

func (a *app) runCommand() *cobra.Command {
	cmd := a.submitting(func(ctx context.Context, cmd *cobra.Command, c *coordinator.Client, name string) error {
		if err := a.workOn(ctx, cmd, c, name); err != nil {
			if ctx.Err() != nil {
				a.say("Stopped. What is finished is stored; the same command goes on from there.")
			}
			return err
		}
		return a.summarise(ctx, cmd, c, name)
	})
	cmd.Use, cmd.Short = "run SWEEP.yaml", "Submit a sweep, work on it here, and print a summary"
	cmd.Example = "  tcpsm run examples/sweep.yaml\n  tcpsm run study.yaml --dry-run"
	addThreadsFlag(cmd)
	addMemoryFlag(cmd)
	addHTTPFlag(cmd, "the dashboard")
	return cmd
}

func (a *app) submitCommand() *cobra.Command {
	wait := false
	cmd := a.submitting(func(ctx context.Context, cmd *cobra.Command, c *coordinator.Client, name string) error {
		if !wait {
			a.say("A coordinator and its workers will take it up. To follow it: tcpsm status %s", shell.Argument(name))
			return nil
		}
		if err := a.follow(ctx, c, name); err != nil {
			return err
		}
		return a.summarise(ctx, cmd, c, name)
	})
	cmd.Use, cmd.Short = "submit SWEEP.yaml", "Store a sweep for a coordinator and its workers; again, to resume or extend it"
	cmd.Example = "  tcpsm submit study.yaml --wait"
	cmd.Flags().BoolVar(&wait, "wait", false, "wait for the sweep to end, and print a summary")
	return cmd
}

// submitting returns a command that submits a sweep file and then goes on. The file is checked in
// full before any service starts.
func (a *app) submitting(then func(context.Context, *cobra.Command, *coordinator.Client, string) error) *cobra.Command {
	dryRun := false
	cmd := &cobra.Command{RunE: func(cmd *cobra.Command, args []string) error {
		reading, done := a.showReading(cmd.Context())
		sweep, err := coordinator.ReadSweepContext(reading, args[0])
		if done(); err != nil {
			return err
		}
		a.sayNotes(sweep.Notes())
		name := sweep.Name()
		if dryRun {
			instances, repeats := sweep.Count()
			if repeats > 0 {
				a.say("%d more have the same content as one of those, and are left out.", repeats)
			}
			return a.print("%s: %d instances; nothing was stored", name, instances)
		}
		return a.withClient(func(ctx context.Context, c *coordinator.Client, _ []string) error {
			added, total, err := c.Submit(ctx, sweep)
			if sweep = nil; err != nil { // its geometry is no longer needed
				return err
			}
			if err := a.print("%s: %d instances, %d new", name, total, added); err != nil {
				return err
			}
			return then(ctx, cmd, c, name)
		})(cmd, args)
	}}
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "check the file and count its instances, without storing anything")
	return cmd
}

func (a *app) sayNotes(notes []string) {
	const most = 10
	for _, note := range notes[:min(len(notes), most)] {
		a.say("%s", note)
	}
	if len(notes) > most {
		a.say("and %d more notes on the input files; tcpsm inspect shows each file's", len(notes)-most)
	}
}

// workOn runs a coordinator and a worker in this process until the sweep ends. The worker leaves
// first, so that the coordinator can store what it hands back.
func (a *app) workOn(ctx context.Context, cmd *cobra.Command, c *coordinator.Client, name string) error {
	cfg, log, err := a.configure(cmd, "warn")
	if err != nil {
		return err
	}
	ctx, end := context.WithCancelCause(stock.With(ctx, stock.Of(ctx, cfg.MemoryLimit)))
	coordinating, stopCoordinating := context.WithCancel(context.WithoutCancel(ctx))
	var services conc.WaitGroup
	defer services.Wait()
	defer end(nil)
	services.Go(func() { end(coordinator.Run(coordinating, cfg, log)) })
	services.Go(func() {
		defer stopCoordinating()
		own := cfg
		own.HTTP = ""
		end(worker.Run(ctx, own, log))
	})
	if err := a.follow(ctx, c, name); err != nil {
		return cmp.Or(context.Cause(ctx), err)
	}
	return nil
}
