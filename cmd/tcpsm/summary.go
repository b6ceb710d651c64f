package main

import (
	"context"
	"fmt"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/shell"
)

// A retry is suggested with longerBy times the limit that was too short.
const longerBy = 10

// summarise prints how a sweep has ended, and what to do next.
func (a *app) summarise(ctx context.Context, cmd *cobra.Command, c *coordinator.Client, name string) error {
	const screenful = 40
	status, err := c.Status(ctx, name)
	if err != nil {
		return err
	}
	rows := c.Results
	if status.Instances > screenful {
		rows = c.Summary
	}
	if err := rows(ctx, coordinator.Output{To: a.out, Format: "table"}, name); err != nil {
		return err
	}
	if status.State == "cancelled" {
		return fmt.Errorf("the sweep was cancelled with %d of %d instances finished", status.Finished, status.Instances)
	}
	a.say("")
	if err := a.sayRetry(ctx, cmd, c, status); err != nil {
		return err
	}
	if status.Failed > 0 {
		query := "select instance, error from results where sweep = '" + strings.ReplaceAll(name, "'", "''") + "' and status = 'failed'"
		return fmt.Errorf("%d instances failed. For the reasons: %s %s", status.Failed, sibling(cmd, "sql"), shell.Quote(query))
	}
	a.say("Try next: %s --out report.html %s", sibling(cmd, "report"), shell.Argument(name))
	return nil
}

// sibling returns the start of another command on the same services. A URL may hold a password, so it is left out.
func sibling(cmd *cobra.Command, name string) string {
	command := "tcpsm " + name
	for _, flag := range []string{"config", "data-dir"} {
		if cmd.Flags().Changed(flag) {
			command += " --" + flag + " " + shell.Quote(cmd.Flag(flag).Value.String())
		}
	}
	for _, flag := range []string{"database-url", "nats-url"} {
		if cmd.Flags().Changed(flag) {
			command += " --" + flag + " URL"
		}
	}
	return command
}

func (a *app) sayRetry(ctx context.Context, cmd *cobra.Command, c *coordinator.Client, status coordinator.Status) error {
	if status.TimedOut+status.Failed == 0 {
		return nil
	}
	var flag string
	if status.TimedOut > 0 {
		limit, err := c.LongestLimit(ctx, status.Name)
		if err != nil {
			return err
		}
		flag = " --time-limit " + max(time.Second, longerBy*min(limit, math.MaxInt64/longerBy)).String()
		a.say("%d of %d instances timed out; their distances are the best so far, and not proven.", status.TimedOut, status.Instances)
	}
	retry := sibling(cmd, "retry") + " " + shell.Quote(status.Name) + flag
	if strings.HasPrefix(status.Name, "-") {
		retry = sibling(cmd, "retry") + flag + " " + shell.Argument(status.Name)
	}
	if cmd.Name() == "run" {
		retry += " && " + sibling(cmd, "run") + " " + shell.Argument(cmd.Flags().Arg(0))
	}
	a.say("To try again, keeping what was found: %s", retry)
	return nil
}
