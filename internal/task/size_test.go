package task

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/tcpsm/tcpsm/internal/planted"
	"github.com/tcpsm/tcpsm/shared/geometry"
	"github.com/tcpsm/tcpsm/shared/solver"
)

func liveHeap() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// peak returns the most that stays allocated while a task's parts are run and merged for a while.
func peak(t *testing.T, task *Task) (most int64) {
	before := liveHeap()
	input, err := Generated(*task.Generate, geometry.Points{})
	if err != nil {
		t.Fatal(err)
	}
	if task.Against { // another walk
		other := *task.Generate
		other.Vertices, other.Seed = task.Count, 1
		input.Points = other.Generate().Curve
	}
	if task.InPlace() {
		return comparison(t, task, input) - before
	}
	search, err := task.NewSearch(input)
	if err != nil {
		t.Fatal(err)
	}
	for _, x := range search.Indexes() {
		x.Build()
	}
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	progress, parts := solver.NewProgress(), []solver.Part{solver.Opening()}
	for len(parts) > 0 && ctx.Err() == nil {
		outcome := search.Run(ctx, parts[0], 100*time.Millisecond)
		if most = max(most, liveHeap()-before); ctx.Err() == nil {
			if parts, err = search.Merge(progress, outcome, 1); err != nil {
				t.Fatal(err)
			}
		}
	}
	runtime.KeepAlive(search)
	return most
}

// comparison returns the heap after two curves were measured, whose pooled buffers outlast one collection.
func comparison(t *testing.T, task *Task, input Input) int64 {
	first, errFirst := solver.Prepare(input.Curve)
	second, errSecond := solver.Prepare(input.Points)
	result, err := first.Compare(t.Context(), second, task.Options)
	if err = errors.Join(errFirst, errSecond, err); err != nil {
		t.Fatal(err)
	}
	defer runtime.KeepAlive([]any{first, second, result})
	return liveHeap()
}

func TestTheEstimateOfMemoryIsEnoughAndNotWasteful(t *testing.T) {
	for _, c := range []struct {
		vertices, points, dimension int
		options                     string
	}{
		{5, 20, 2, "metric=discrete"},
		{10, 300, 3, "transform=affine"},
		{20, 5000, 3, "transform=similarity metric=discrete"},
		{3000, 5000, 2, "transform=rigid"},
		{20, 300_000, 2, "transform=rigid"},
		{20, 300_000, 3, "transform=rotation metric=discrete"},
		{10, 300_000, 1, "transform=translation"},
		{10, 50_000, 12, "transform=translation metric=discrete"},
		{10, 200_000, 2, "cover=all metric=discrete"},
		{5, 100_000, 2, "cover=all transform=none"},
		{20, 300_000, 2, "transform=rigid outliers=2"},
		{1000, 3000, 2, "transform=none outliers=50"},
		{20, 300_000, 2, "transform=translation outliers=1 unique=true"},
		{20, 300_000, 2, "transform=translation top=2"},
		{50_000, 50_000, 2, "against transform=none time_limit=300ms"},
		{5000, 5000, 2, "against transform=none closed=true either_way=true coupling=true time_limit=300ms"},
		{300, 100_000, 3, "against transform=none partial=true time_limit=300ms"},
		{20_000, 20_000, 2, "against transform=rigid"},
	} {
		task := &Task{
			Generate: &planted.Params{Vertices: c.vertices, Points: c.points, Dimension: c.dimension, Noise: 0.4, Motion: "none"},
			Vertices: c.vertices, Count: c.points, Dimension: c.dimension,
		}
		var options string
		options, task.Against = strings.CutPrefix(c.options, "against")
		for option := range strings.FieldsSeq(options) {
			if name, value, _ := strings.Cut(option, "="); task.Options.Set(name, value) != nil {
				t.Fatal(option)
			}
		}
		if task.Options = task.Options.WithDefaults(); task.Options.Top > 1 {
			task.Used = []int{7}
		}
		// What only a long search fills is not seen here.
		const later = 112 << 20
		if used, estimate := peak(t, task), task.Memory(); used > estimate || estimate > 4*used+later {
			t.Errorf("%+v takes %d bytes, and the estimate is %d", c, used, estimate)
		} else {
			t.Log(c, fmt.Sprint(used>>10, " of ", estimate>>10, " KB"))
		}
	}
}
