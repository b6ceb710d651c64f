package main

import (
	"cmp"
	"context"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/coordinator"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/shell"
	"github.com/tcpsm/tcpsm/internal/tabular"
)

func (a *app) addFormatFlag(cmd *cobra.Command) *coordinator.Output {
	output := &coordinator.Output{To: a.out}
	cmd.Flags().StringVar(&output.Format, "format", "table", strings.Join(tabular.Formats, ", "))
	offer(cmd, "format", tabular.Formats...)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if output.Format == "parquet" && isTerminal(a.out) {
			return errors.New("--format parquet is not for a terminal; add > FILE.parquet")
		}
		return nil
	}
	return output
}

func (a *app) resultsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "results NAME",
		Short:   "Print a sweep's results: the main columns as a table, or all as CSV, JSON or Parquet",
		Example: "  tcpsm results example\n  tcpsm results example --format parquet > example.parquet",
	}
	output := a.addFormatFlag(cmd)
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		return c.Results(ctx, *output, args[0])
	})
	return cmd
}

func (a *app) sqlCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "sql QUERY",
		Short:   "Run one SQL statement, read-only unless asked; the views are results, matches, sweeps and workers",
		Example: "  tcpsm sql \"select input, min(distance) from results group by input\"",
	}
	output := a.addFormatFlag(cmd)
	write := cmd.Flags().Bool("write", false, "allow the statement to change the database")
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		if *write {
			return c.Exec(ctx, *output, args[0])
		}
		return c.Query(ctx, *output, args[0])
	})
	return cmd
}

func (a *app) exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "export NAME INSTANCE",
		Short:   "Write one instance of a sweep to files, and print the command that solves it",
		Example: "  tcpsm export example 3 --out third",
	}
	dir := cmd.Flags().String("out", "", "`directory` to write to (default instance-INSTANCE)")
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		instance, err := strconv.Atoi(args[1])
		if err != nil {
			return invalid.Errorf("the instance must be a number from the column instance, not %q", args[1])
		}
		problem, options, err := c.Instance(ctx, args[0], instance)
		if err != nil {
			return err
		}
		twoCurves, err := c.IsOfTwoCurves(ctx, args[0], instance)
		if err != nil {
			return err
		}
		paths, err := writeProblem(cmp.Or(*dir, "instance-"+strconv.Itoa(instance)), problem)
		if err != nil {
			return err
		}
		return a.print("%s", shell.Solve(paths.curve, paths.points, options, twoCurves))
	})
	return cmd
}
