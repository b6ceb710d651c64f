package main

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/invalid"
)

func (a *app) statusCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "status [NAME]",
		Short:   "Show the progress of one sweep or of all",
		Example: "  tcpsm status\n  tcpsm status example --format json",
		Args:    cobra.MaximumNArgs(1),
	}
	output := a.addFormatFlag(cmd)
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		return c.Sweeps(ctx, *output, append(args, "")[0])
	})
	return cmd
}

func (a *app) cancelCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "cancel NAME",
		Short:   "Stop a sweep; submit or retry resumes it",
		Example: "  tcpsm cancel example",
		Args:    cobra.ExactArgs(1),
		RunE: a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
			if err := c.Cancel(ctx, args[0]); err != nil {
				return err
			}
			return a.print("%s: cancelled; its results are kept", args[0])
		}),
	}
}

func (a *app) retryCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "retry NAME",
		Short:   "Queue a sweep's failed and timed-out instances again, and resume it if it was cancelled",
		Example: "  tcpsm retry example --time-limit 10m",
		Args:    cobra.ExactArgs(1),
	}
	given := cmd.Flags().Duration("time-limit", 0, "a new time limit for those instances; 0 for none (default their old one)")
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		var limit *time.Duration
		if cmd.Flags().Changed("time-limit") {
			limit = given
		}
		if *given < 0 {
			return invalid.Errorf("time limit %s must not be negative", *given)
		}
		count, err := c.Retry(ctx, args[0], limit)
		if err != nil {
			return err
		}
		return a.print("%s: %d instances queued again, for a coordinator or tcpsm run", args[0], count)
	})
	return cmd
}

func (a *app) deleteCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "delete NAME",
		Short:   "Remove a sweep and its results",
		Example: "  tcpsm delete example",
		Args:    cobra.ExactArgs(1),
		RunE: a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
			if err := c.Delete(ctx, args[0]); err != nil {
				return err
			}
			return a.print("%s: deleted", args[0])
		}),
	}
}
