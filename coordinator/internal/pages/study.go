package pages

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/tcpsm/tcpsm/coordinator/internal/store"
	"github.com/tcpsm/tcpsm/internal/option"
	"github.com/tcpsm/tcpsm/internal/task"
	"github.com/tcpsm/tcpsm/shared/solver"
)

// A parameter with up to fewValues has a menu, and can tell series apart.
const fewValues = 100

// study is a sweep's, with the values of each varied parameter and each label that has few.
type study struct {
	store.Study
	values map[store.Parameter][]string
}

func (p Pages) readStudy(ctx context.Context, sweep string) (*study, error) {
	read, err := p.Store.Study(ctx, sweep)
	s := &study{read, map[store.Parameter][]string{}}
	for _, parameter := range s.filters() {
		values, err := p.Store.Values(ctx, sweep, parameter, fewValues+1)
		if err != nil {
			return nil, err
		}
		if len(values) <= fewValues {
			s.values[parameter] = values
		}
	}
	return s, err
}

// filters returns the varied parameters, and the other labels.
func (s *study) filters() []store.Parameter {
	return slices.Concat(s.Varied, slices.DeleteFunc(slices.Clone(s.Labels), func(p store.Parameter) bool { return s.Varies(p.Name) }))
}

// columns returns the parameters that a table has beside the input.
func (s *study) columns() []store.Parameter {
	return slices.DeleteFunc(slices.Clone(s.Varied), func(p store.Parameter) bool { return p.Name == "input" })
}

// Reading the study of a sweep from largeSweep on takes a noticeable time, so the dashboard keeps the last for keepStudy.
const largeSweep, keepStudy = 20_000, time.Minute

type lastStudy struct {
	sync.Mutex
	of   store.Status
	at   time.Time
	kept *study
}

func (l *lastStudy) get(ctx context.Context, p Pages, status store.Status) (_ *study, err error) {
	if status.Instances < largeSweep {
		return p.readStudy(ctx, status.Name)
	}
	l.Lock()
	defer l.Unlock()
	if l.kept == nil || time.Since(l.at) > keepStudy || l.of.Instances != status.Instances || !l.of.SubmittedAt.Equal(status.SubmittedAt) {
		l.kept, err = p.readStudy(ctx, status.Name)
		if l.of, l.at = status, time.Now(); err != nil {
			l.kept = nil
		}
	}
	return l.kept, err
}

// fixed words the options that all instances have in common, as far as they are not the defaults, and the main ones.
func (p Pages) fixed(ctx context.Context, sweep string, s *study) (string, error) {
	t, err := p.Store.Task(ctx, sweep, 1)
	return describeOptions(&t, s.Varies), err
}

func describeOptions(t *task.Task, skip func(column string) bool) string {
	var words []string
	defaults := solver.Options{}.WithDefaults()
	for _, o := range option.Table[solver.Options]() {
		text := o.Text(&t.Options)
		if !skip(cmp.Or(o.Shown, o.Name)) && (text != o.Text(&defaults) || o.Name == "metric" || o.Name == "transform") {
			words = append(words, strings.TrimSuffix(strings.ReplaceAll(o.Name, "_", " ")+" "+text, " true"))
		}
	}
	return strings.Join(words, ", ")
}
