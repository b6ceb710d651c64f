// Command mutation checks that the tests of the packages that prove things notice faults.
//
//	go run ./mutation [-only regexp] [-resume] [package ...]
//
// It runs in the root of the module, and needs a Unix shell. A package is named by its list in
// mutation/packages, whose form list.go gives.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
)

const listFolder = "mutation/packages"

// options choose the mutants that run.
type options struct {
	only   *regexp.Regexp
	resume bool
}

func main() {
	only := flag.String("only", "", "run the mutants whose names match this `regexp`, such as ^pose.go or ^plant")
	resume := flag.Bool("resume", false, "skip the mutants that are accepted, or that died when they last ran")
	flag.Parse()
	if err := run(flag.Args(), *only, *resume); err != nil {
		fmt.Fprintln(os.Stderr, "mutation:", err)
		os.Exit(1)
	}
}

func run(names []string, only string, resume bool) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	pattern, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	if len(names) == 0 {
		lists, err := os.ReadDir(listFolder)
		if err != nil {
			return err
		}
		for _, l := range lists {
			names = append(names, strings.TrimSuffix(l.Name(), ".txt"))
		}
	}
	scratch, err := os.MkdirTemp("", "mutation")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	if err := installGremlins(ctx, scratch); err != nil {
		return err
	}
	var failures []error
	for _, name := range names {
		name = filepath.Base(name)
		if err := checkPackage(ctx, name, scratch, options{pattern, resume}); err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", name, err))
		}
	}
	return errors.Join(failures...)
}
