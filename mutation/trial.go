package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

// A trial settles the fates of the mutants of one package.
type trial struct {
	tests   binary
	sources map[string]*source
	limit   time.Duration // of processor time, for one mutant
	killer  string        // the test that last killed a mutant, which is likely to kill the next
	settled func(*mutant)
}

// calibrate sets the limit from the tests as they are built, which must pass with no mutant live.
func (t *trial) calibrate(ctx context.Context) error {
	sound, err := t.tests.run(ctx, 0, "", soundLimit)
	if err == nil && sound.fate != survived {
		return fmt.Errorf("the tests fail without a mutant: %s", sound.killer)
	}
	t.limit = patience * sound.spent
	return err
}

// runFile runs mutants that are all in one file.
func (t *trial) runFile(ctx context.Context, file string, mutants []*mutant) error {
	var woven []*mutant
	for _, m := range mutants {
		if s := t.sources[file]; s != nil && s.canWeave(m) {
			woven = append(woven, m)
		} else if err := t.runAlone(ctx, m); err != nil {
			return err
		}
	}
	woven, err := t.buildWoven(ctx, file, woven)
	if err != nil || len(woven) == 0 {
		return err
	}
	// Woven functions are not inlined, which makes the tests slower.
	if err := t.calibrate(ctx); err != nil {
		return err
	}
	for k, m := range woven {
		if err := t.runBuilt(ctx, m, k+1); err != nil {
			return err
		}
	}
	return nil
}

// buildWoven builds the mutants that compile, and returns them.
func (t *trial) buildWoven(ctx context.Context, file string, mutants []*mutant) ([]*mutant, error) {
	for s := t.sources[file]; len(mutants) > 0; {
		err := t.tests.build(ctx, map[string]string{file: s.weave(mutants), "live_mutant.go": fmt.Sprintf(numberSource, s.syntax.Name)})
		if err == nil {
			break
		}
		blamed := blame.FindAllStringSubmatch(err.Error(), -1)
		if blamed == nil {
			return nil, err
		}
		for _, found := range blamed {
			if number, _ := strconv.Atoi(found[1]); mutants[number-1].fate != invalid {
				t.settle(mutants[number-1], invalid)
			}
		}
		mutants = slices.DeleteFunc(mutants, func(m *mutant) bool { return m.fate == invalid })
	}
	return mutants, nil
}

func (t *trial) runAlone(ctx context.Context, m *mutant) error {
	text, err := os.ReadFile(filepath.Join(t.tests.folder, m.file))
	if err != nil {
		return err
	}
	if t.tests.build(ctx, map[string]string{m.file: string(text[:m.from]) + m.text + string(text[m.to:])}) != nil {
		t.settle(m, invalid)
		return ctx.Err()
	}
	return t.runBuilt(ctx, m, 0)
}

func (t *trial) runBuilt(ctx context.Context, m *mutant, number int) (err error) {
	result := outcome{fate: survived}
	if t.killer != "" {
		result, err = t.tests.run(ctx, number, "^"+t.killer+"$", t.limit)
	}
	if err == nil && result.fate == survived {
		result, err = t.tests.run(ctx, number, "", t.limit)
	}
	if err != nil {
		return err
	}
	if result.killer != "" {
		t.killer = result.killer
	}
	t.settle(m, result.fate)
	return nil
}

func (t *trial) settle(m *mutant, f fate) {
	m.fate = f
	t.settled(m)
}
