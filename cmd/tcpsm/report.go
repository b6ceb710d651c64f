package main

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/coordinator"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "report NAME --out FILE.html",
		Short:   "Write one self-contained page of a sweep's charts, failures and best matches",
		Example: "  tcpsm report example --out example.html --charts figures",
	}
	path := cmd.Flags().String("out", "", "the .html `file` to write")
	dir := cmd.Flags().String("charts", "", "also write each chart as SVG, and its numbers as CSV, to this `directory`")
	require(cmd, "out")
	cmd.RunE = a.withClient(func(ctx context.Context, c *coordinator.Client, args []string) error {
		_, err := c.Status(ctx, args[0])
		if err = cmp.Or(err, checkOutput("out", *path, ".html", ".htm")); err != nil {
			return err
		}
		if err := writeFile(*path, func(w io.Writer) error { return c.Report(ctx, w, args[0]) }); err != nil {
			return err
		}
		if err := a.print("wrote %s", *path); err != nil || *dir == "" {
			return err
		}
		return a.writeCharts(ctx, c, args[0], *dir)
	})
	return cmd
}

func (a *app) writeCharts(ctx context.Context, c *coordinator.Client, name, dir string) error {
	charts, err := c.Charts(ctx, name)
	if err == nil {
		err = os.MkdirAll(dir, 0o777)
	}
	for i := 0; i < len(charts) && err == nil; i++ {
		stem := filepath.Join(dir, charts[i].Name)
		if err = errors.Join(writeBytes(stem+".svg", charts[i].SVG), writeBytes(stem+".csv", charts[i].CSV)); err == nil {
			err = a.print("wrote %s.svg and .csv", stem)
		}
	}
	return err
}
