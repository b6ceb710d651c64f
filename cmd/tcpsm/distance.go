package main

import (
	"cmp"
	"errors"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

type distanceFlags struct {
	options solver.Options
	asJSON  bool
	plot    string
}

func (a *app) distanceCommand() *cobra.Command {
	f := distanceFlags{options: solver.Options{Transform: solver.None}}
	cmd := &cobra.Command{
		Use:   "distance FIRST SECOND",
		Short: "Measure the Fréchet distance of two curves, optionally after moving the first",
		Example: "  tcpsm distance a.csv b.csv --plot leashes.svg\n" +
			"  tcpsm distance a.pdb b.pdb --metric discrete --transform rigid\n" +
			"  tcpsm distance climb.gpx ride.gpx --partial --either-way",
		RunE: func(cmd *cobra.Command, args []string) error { return a.distance(cmd, &f, args[0], args[1]) },
	}
	addSolverFlags(cmd, &f.options, &f.asJSON, true)
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw both curves and their leashes to a .svg or .png `file`")
	return cmd
}

func (a *app) distance(cmd *cobra.Command, f *distanceFlags, first, second string) error {
	in, err := a.readPair(cmd.Context(), first, second, formats.AsCurve)
	if err == nil {
		f.options, err = in.pose(f.options)
	}
	if err = cmp.Or(err, checkOutput("plot", f.plot, ".svg", ".png")); err != nil {
		return err
	}
	a.sayIdleOptions(cmd, f.options, true)
	ctx, cancel := a.interruptible(cmd.Context())
	defer cancel()
	ctx, done := a.showSearch(ctx, "measuring")
	options := f.options
	options.Coupling = options.Coupling || f.plot != ""
	drawn, err := solver.Distance(ctx, in.Curve, in.Points, options)
	if done(); err != nil {
		return err
	}
	result := drawn
	if !f.options.Coupling {
		result.Coupling, result.Options.Coupling = nil, false
	}
	return errors.Join(a.printResults(ctx, []solver.Result{result}, in, f.asJSON, false), writePlot(f.plot, in, drawn, 0))
}
