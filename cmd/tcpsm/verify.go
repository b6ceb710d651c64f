package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/globe"
	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/internal/text"
	"github.com/tcpsm/tcpsm/shared/formats"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func (a *app) verifyCommand() *cobra.Command {
	var files inputFlags
	var overrides solver.Options
	cmd := &cobra.Command{
		Use:   "verify CURVE POINTS RESULT.json",
		Short: "Recheck a stored result's path and transformation, but not its lower bound",
		Long: "Verify checks that the transformation is in its family, that the path visits what it must, and that it\n" +
			"has the stated distance. It does not check the lower bound: only another search can.\n" +
			"For a result of distance, POINTS is the second curve. A stretch and a coupling are checked too.\n" +
			"The options are those stored in the result; a flag replaces one.",
		Example: "  tcpsm solve curve.csv points.csv --json > result.json\n" +
			"  tcpsm verify curve.csv points.csv result.json",
		RunE: func(cmd *cobra.Command, args []string) error {
			args = files.take(cmd, args)
			return a.verifyAll(cmd, files, args[0], overrides)
		},
	}
	files.add(cmd)
	addOptionFlags(cmd, &overrides)
	cmd.Flags().Lookup("top").Hidden = true // each match is checked alone
	return cmd
}

func (a *app) verifyAll(cmd *cobra.Command, files inputFlags, path string, overrides solver.Options) error {
	results, err := readResults(path)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	role, checked := formats.AsPoints, ", the path"
	if results[0].Path == nil {
		role, checked = formats.AsCurve, ""
	}
	if results[0].From != nil {
		checked += ", the stretch"
	}
	if results[0].Coupling != nil {
		checked += ", the coupling"
	}
	in, err := a.readPair(cmd.Context(), files.curve, files.points, role)
	if err != nil {
		return err
	}
	for _, result := range results {
		if err := a.verify(cmd, in, result, overrides); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	return a.print("Checked: the transformation%s and the distance. Not checked: the lower bound.", checked)
}

func (a *app) verify(cmd *cobra.Command, in input, result solver.Result, overrides solver.Options) error {
	for _, o := range option.Table[solver.Options]() {
		if text := o.Text(&overrides); cmd.Flags().Changed(o.Flag()) && text != "" {
			if err := result.Options.Set(o.Name, text); err != nil {
				return err
			}
		}
	}
	options, err := in.pose(result.Options)
	if err != nil {
		return err
	}
	result.Options = options
	distance, err := solver.Verify(cmd.Context(), in.Problem, in.renumbered(result, globe.Numbering.OnArcs))
	if err != nil {
		return err
	}
	o := result.Options.WithDefaults()
	if result.Path == nil {
		return a.print("valid: the curves are at the %s distance %.12g (transform %s)", o.Metric, distance, o.Transform)
	}
	return a.print("valid: the path is at the %s distance %.12g from the curve (cover %s, transform %s)", o.Metric, distance, o.Cover, o.Transform)
}

// readResults reads what solve or distance prints with --json, or rows of results --format json.
func readResults(path string) ([]solver.Result, error) {
	data, err := readText(path)
	if err != nil {
		return nil, invalid.Errorf("%w", err)
	}
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("[")) {
		data = bytes.Join([][]byte{[]byte("["), data, []byte("]")}, nil)
	}
	var results []solver.Result
	var flat []struct { // a row has its options beside its result
		solver.Options
		Pairs        json.RawMessage `json:"coupling"`
		WithCoupling bool            `json:"with_coupling"`
	}
	err = errors.Join(json.Unmarshal(data, &results), json.Unmarshal(data, &flat))
	if syntax, is := errors.AsType[*json.SyntaxError](err); is {
		return nil, invalid.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), syntax)
	} else if err != nil || len(results) == 0 {
		return nil, invalid.Errorf("it is not a result of tcpsm solve --json")
	}
	for i := range results {
		if results[i].Matrix == nil || (results[i].Path == nil) != (results[0].Path == nil) {
			return nil, invalid.Errorf("it is not a result of tcpsm solve --json: it needs a matrix, and a path unless it is of two curves")
		}
		if results[i].Options.Metric == "" {
			results[i].Options = flat[i].Options
			results[i].Options.Coupling = flat[i].WithCoupling
		}
	}
	return results, nil
}

// readText follows a byte-order mark, which PowerShell puts on redirected output.
func readText(path string) (data []byte, err error) {
	if path == "-" {
		data, err = io.ReadAll(os.Stdin)
	} else if data, err = os.ReadFile(path); err != nil {
		err = errors.Unwrap(err)
	}
	return []byte(text.Decode(data)), err
}
