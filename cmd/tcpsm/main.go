// Command tcpsm finds a curve in a point set, one instance at a time or in sweeps on a cluster.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strings"
	"sync/atomic"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/tcpsm/tcpsm/internal/invalid"
	"github.com/tcpsm/tcpsm/internal/tabular"
	"github.com/tcpsm/tcpsm/internal/version"
)

// The exit codes.
const (
	exitFailure     = 1
	exitBadInput    = 2
	exitInterrupted = 130
)

// app is what all commands share.
type app struct {
	in          io.Reader
	out, err    io.Writer
	began       bool // the command line was accepted
	interrupted atomic.Bool
}

func main() {
	a := &app{in: os.Stdin, out: os.Stdout, err: os.Stderr}
	os.Exit(a.run(os.Args[1:]))
}

func (a *app) run(args []string) int {
	root := a.rootCommand()
	root.SetArgs(args)
	cmd, err := root.ExecuteC()
	switch {
	case a.interrupted.Load():
		return exitInterrupted
	case err == nil:
		return 0
	}
	for line := range strings.Lines("tcpsm: " + err.Error()) {
		a.say("%s", strings.Trim(line, "\n\t"))
	}
	if !a.began {
		a.sayUsage(cmd, err)
	}
	if !a.began || errors.Is(err, invalid.Err) {
		return exitBadInput
	}
	return exitFailure
}

func (a *app) rootCommand() *cobra.Command {
	const oneInstance = "One instance:"
	root := &cobra.Command{
		Use:   "tcpsm",
		Short: "Find a curve in a point set, with a proven lower bound",
		Long: "tcpsm finds the placement of a polygonal curve, and the path through a set of points, with the least\n" +
			"Fréchet distance. It solves one instance with no services, or sweeps of many on NATS and Postgres.",
		Example: "  tcpsm solve curve.csv points.csv --transform rigid\n  tcpsm init study && tcpsm run study/sweep.yaml",
		Version: version.String(), SilenceErrors: true, SilenceUsage: true,
	}
	root.SetOut(a.out)
	root.SetErr(a.err)
	addServiceFlags(root.PersistentFlags())
	for _, group := range []struct {
		title    string
		commands []*cobra.Command
	}{
		{oneInstance, []*cobra.Command{a.solveCommand(), a.distanceCommand(), a.verifyCommand(), a.inspectCommand(), a.generateCommand()}},
		{"Sweeps:", []*cobra.Command{a.initCommand(), a.runCommand(), a.submitCommand(), a.statusCommand(), a.cancelCommand(), a.retryCommand(), a.deleteCommand()}},
		{"Results:", []*cobra.Command{a.resultsCommand(), a.sqlCommand(), a.reportCommand(), a.exportCommand()}},
		{"Services:", []*cobra.Command{a.coordinatorCommand(), a.workerCommand(), a.databaseCommand(), a.healthCommand()}},
	} {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title})
		for _, cmd := range group.commands {
			run := cmd.RunE
			cmd.GroupID, cmd.Args, cmd.RunE = group.title, checkOperands, func(cmd *cobra.Command, args []string) error {
				if a.began = true; group.title == oneInstance {
					a.sayIdleServices(cmd)
				}
				return run(cmd, args)
			}
			root.AddCommand(cmd)
		}
	}
	return root
}

// say writes a line of progress or advice. Names from files cannot steer the terminal through it.
func (a *app) say(format string, args ...any) {
	_, _ = fmt.Fprintln(a.err, tabular.Printable(fmt.Sprintf(format, args...))) // nowhere is left to report that
}

// print writes a line of the result.
func (a *app) print(format string, args ...any) error {
	_, err := fmt.Fprintln(a.out, tabular.Printable(fmt.Sprintf(format, args...)))
	return err
}

// interruptible returns a context that the first Ctrl-C or SIGTERM ends. A second one kills, as does
// any before this is called.
func (a *app) interruptible(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancel(parent)
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		defer signal.Stop(signals)
		select {
		case <-ctx.Done():
		case got := <-signals:
			a.interrupted.Store(got == os.Interrupt)
			cancel()
		}
	}()
	return ctx, cancel
}

// require marks flags that the command has as required.
func require(cmd *cobra.Command, flags ...string) {
	for _, name := range flags {
		cobra.CheckErr(cmd.MarkFlagRequired(name))
	}
}

// offer completes a flag that the command has with the given values.
func offer(cmd *cobra.Command, flag string, values ...string) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp)))
}
