package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"strings"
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
		Short:   "Queue a sweep's failed and timed-out instances again, from the bounds that they have",
		Long:    "Retry queues the failed and timed-out instances again, and resumes a cancelled sweep. No answer gets worse.",
		Example: "  tcpsm retry example --time-limit 10m",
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
	cmd := &cobra.Command{Use: "delete NAME", Short: "Remove a sweep and its results; on a terminal it asks first", Example: "  tcpsm delete example"}
	yes := cmd.Flags().BoolP("yes", "y", false, "do not ask")
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		status, err := c.Status(ctx, args[0])
		if err == nil && !*yes && isTerminal(a.in) && isTerminal(a.err) {
			err = a.confirm(ctx, fmt.Sprintf("Delete the sweep %q, with %d of its %d instances finished?", status.Name, status.Finished, status.Instances))
		}
		if err == nil {
			err = c.Delete(ctx, args[0])
		}
		if err != nil {
			return err
		}
		return a.print("%s: deleted", args[0])
	})
	return cmd
}

// confirm fails unless the user says yes.
func (a *app) confirm(ctx context.Context, question string) error {
	if _, err := fmt.Fprint(a.err, question, " [y/N] "); err != nil {
		return err
	}
	answered := make(chan string, 1)
	go func() { // a read cannot be cancelled, but the process ends soon after
		line, _ := bufio.NewReader(a.in).ReadString('\n') // the end of the input is no yes
		answered <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case answer := <-answered:
		if answer == "y" || answer == "yes" {
			return nil
		}
	case <-ctx.Done():
	}
	return errors.New("nothing was changed")
}
