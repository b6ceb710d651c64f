package main

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// optionValue makes a flag set an option, so that flags and sweep files share one parser.
type optionValue struct {
	name, kind string
	options    *solver.Options
}

func (v optionValue) Set(text string) error { return v.options.Set(v.name, text) }
func (v optionValue) String() string        { return v.options.WithDefaults().Text(v.name) }
func (v optionValue) Type() string          { return cmp.Or(v.kind, "bool") }

func addOptionFlags(cmd *cobra.Command, options *solver.Options) {
	cmd.Flags().SortFlags = false
	for _, o := range option.Table[solver.Options]() {
		flag := cmd.Flags().VarPF(optionValue{o.Name, o.Kind, options}, o.Flag(), "", o.Usage+strings.Join(o.Choices, ", "))
		if o.Kind == "" {
			flag.NoOptDefVal = "true"
		}
		if o.Choices != nil {
			offer(cmd, flag.Name, o.Choices...)
		}
	}
}

func addSolverFlags(cmd *cobra.Command, options *solver.Options, asJSON *bool, twoCurves bool) {
	addOptionFlags(cmd, options)
	for _, o := range option.Table[solver.Options]() {
		cmd.Flags().Lookup(o.Flag()).Hidden = twoCurves && o.PointsOnly || !twoCurves && o.CurvesOnly
	}
	cmd.Flags().IntVar(&options.Threads, "threads", 0, "threads to use (default one for each processor)")
	cmd.Flags().BoolVar(asJSON, "json", false, "print the result as JSON")
}

// inputFlags name the two files of an instance.
type inputFlags struct{ curve, points string }

func (in *inputFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&in.curve, "curve", "", "`file` of the curve in place of CURVE, or - for standard input; a selector may follow #")
	cmd.Flags().StringVar(&in.points, "points", "", "`file` of the points, likewise")
}

// take fills in what no flag has given from the operands, and returns the rest of those.
func (in *inputFlags) take(cmd *cobra.Command, args []string) []string {
	if !cmd.Flags().Changed("curve") {
		in.curve, args = args[0], args[1:]
	}
	if !cmd.Flags().Changed("points") {
		in.points, args = args[0], args[1:]
	}
	return args
}

// sayIdleOptions notes the flags that were given in vain, beside the options that will be used.
func (a *app) sayIdleOptions(cmd *cobra.Command, options solver.Options, twoCurves bool) {
	full := options.WithDefaults()
	for _, o := range option.Table[solver.Options]() {
		switch {
		case !cmd.Flags().Changed(o.Flag()):
		case twoCurves && o.PointsOnly:
			a.sayIdle(o.Flag(), "it is for a curve among points")
		case o.Idle != nil && o.Idle(&full) != "":
			a.sayIdle(o.Flag(), o.Idle(&full))
		}
	}
}
