package main

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// optionFlag is the flag of one solver option.
type optionFlag struct{ name, kind, usage string }

var optionFlags = []optionFlag{
	{"metric", "name", ""},
	{"cover", "name", "points that the path must visit: "},
	{"transform", "family", ""},
	{"scale", "MIN:MAX", "range of the scale, in the families that scale"},
	{"pivot", "x,y[,z]", "fixed point of rotation and scaling (default the mean of the vertices)"},
	{"reflect", "", "allow mirror images, in the families that rotate"},
	{"epsilon", "distance", "decide whether this distance can be reached, instead of minimising"},
	{"method", "name", ""},
	{"tolerance", "gap", "relative gap that counts as optimal, down to 1e-9"},
	{"approx", "alpha", "accuracy of the lattice method"},
	{"time_limit", "duration", "stop with the best so far after this long, like 30s"},
}

func flagName(option string) string { return strings.ReplaceAll(option, "_", "-") }

// optionValue makes a flag set an option, so that flags and sweep files share one parser.
type optionValue struct {
	optionFlag
	options *solver.Options
}

func (v optionValue) Set(text string) error { return v.options.Set(v.name, text) }
func (v optionValue) String() string        { return v.options.WithDefaults().Text(v.name) }

func (v optionValue) Type() string {
	if v.kind == "" {
		return "bool"
	}
	return v.kind
}

func addOptionFlags(cmd *cobra.Command, options *solver.Options) {
	cmd.Flags().SortFlags = false
	for _, o := range optionFlags {
		values := solver.OptionValues(o.name)
		flag := cmd.Flags().VarPF(optionValue{o, options}, flagName(o.name), "", o.usage+strings.Join(values, ", "))
		if o.kind == "" {
			flag.NoOptDefVal = "true"
		}
		if values != nil {
			offer(cmd, flag.Name, values...)
		}
	}
}

func addSolverFlags(cmd *cobra.Command, options *solver.Options, asJSON *bool) {
	addOptionFlags(cmd, options)
	cmd.Flags().IntVar(&options.Threads, "threads", 0, "threads to use (default one for each processor)")
	cmd.Flags().BoolVar(asJSON, "json", false, "print the result as JSON")
}

// inputFlags name the two files of an instance.
type inputFlags struct{ curve, points string }

func (in *inputFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringVar(&in.curve, "curve", "", "`file` of the curve, or - for standard input; a selector may follow #")
	cmd.Flags().StringVar(&in.points, "points", "", "`file` of the points, likewise")
	require(cmd, "curve", "points")
}
