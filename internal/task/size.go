package task

import (
	"fmt"
	"hash/fnv"

	"github.com/tcpsm/tcpsm/shared/solver"
)

// largeCloud is the number of coordinates from which preparing takes a tenth of a slice.
const largeCloud = 100_000

// Cloud stands for the points of a task in deciding where it runs. It is 0 for any that are quick to prepare.
type Cloud uint64

// Cloud returns the same for all tasks with the same large cloud.
func (t *Task) Cloud() Cloud {
	if t.Count*t.Dimension < largeCloud || t.InPlace() {
		return 0
	}
	sum := fnv.New64a()
	_, _ = fmt.Fprint(sum, t.Points, t.Generate) // a hash takes everything
	if t.Generate != nil {
		_, _ = fmt.Fprint(sum, t.Curve)
	}
	return Cloud(sum.Sum64() | 1)
}

// The sizes below are in bytes. They follow the solver's arrays, and a test holds them to its heap.

// Memory returns what one thread needs for the task, with nothing to share.
func (t *Task) Memory() int64 {
	if t.InPlace() {
		return PreparedMemory(t.Vertices, t.Dimension) + PreparedMemory(t.Count, t.Dimension) + t.ComparisonMemory()
	}
	return t.InputMemory() + t.IndexMemory(t.Count) + t.SearchMemory() + t.ThreadMemory()
}

// JudgeMemory returns what a coordinator needs to verify the task's outcomes.
func (t *Task) JudgeMemory() int64 {
	if t.InPlace() {
		return 0
	}
	return t.InputMemory() + t.SearchMemory()
}

// InputMemory is that of the coordinates, with those of a plant and of the curve that it is made from.
func (t *Task) InputMemory() int64 { return CoordinateMemory(t.Count+3*t.Vertices, t.Dimension) }

// PreparedMemory is that of a curve that is ready for comparisons in place.
func PreparedMemory(vertices, dimension int) int64 {
	return 1<<10 + CoordinateMemory(vertices, dimension) + 24*int64(vertices)
}

// ComparisonMemory is what a thread needs to compare two curves: their copies on the way to being prepared, and the
// borders of their free space.
func (t *Task) ComparisonMemory() int64 {
	vertices, each := t.Count+t.Vertices, int64(256)
	if t.Options.Closed || t.Options.Coupling {
		each = 768
	}
	return 64<<10 + CoordinateMemory(vertices, t.Dimension) + each*int64(vertices)
}

// CoordinateMemory is that of some points.
func CoordinateMemory(count, dimension int) int64 { return 8 * int64(count) * int64(dimension) }

// IndexMemory is that of an index of some of the points: two copies of them, the tree, the table that
// finds repeats, and the grids that a long search makes in two or three dimensions.
func (t *Task) IndexMemory(count int) int64 {
	const gridsPerPoint, mostGrids = 11 << 10, 86 << 20
	size := int64(count) * (17*int64(t.Dimension) + 16)
	if (t.Dimension == 2 || t.Dimension == 3) && !t.Against {
		size += min(int64(count)*gridsPerPoint, mostGrids)
	}
	if t.Options.Unique {
		size += 48 * int64(count) // the rows that repeat a point, if every other does
	}
	return size
}

// SearchMemory is that of a search without its index: the curve, the rows of its regions, and paths.
func (t *Task) SearchMemory() int64 {
	k, n, d := int64(t.Count), int64(t.Vertices), int64(t.Dimension)
	size := 16<<10 + n*(256+64*d) + 4*k
	if t.Options.Cover == solver.AllPoints {
		size += k * (48 + 8*d)
	}
	if t.Against {
		size += t.ComparisonMemory()
	}
	if t.Options.Top > 1 {
		size += k * (32 + 8*d) // the points that are left, and lists of rows
	}
	if t.Options.Coupling {
		size += 256 * n // a few pairs for each vertex, on their way to the store
	}
	if t.Options.Coupling && t.Options.Cover == solver.AllPoints {
		size += 256 * k
	}
	return size
}

// ThreadMemory is what each thread on a search adds: the arrays of its checks, and lists of near points.
func (t *Task) ThreadMemory() int64 {
	const listsPerPoint, mostLists = 2 << 10, 24 << 20
	k, n, d := int64(t.Count), int64(t.Vertices), int64(t.Dimension)
	size := 256<<10 + n*(2<<10+256*d) + min(k*listsPerPoint, mostLists)
	if t.Options.Metric == solver.Continuous {
		size += 12 * k
	}
	if t.Options.Cover == solver.AllPoints {
		size += 160 * k
	}
	if t.Against {
		size += t.ComparisonMemory()
	}
	if t.Options.Unique {
		size += 80*k + n*(8<<10)
	}
	// A continuous check has a record for each segment that may be left, and keeps some of their tubes.
	if outliers := min(int64(t.Options.Outliers), n); outliers > 0 && (t.Options.Metric == solver.Continuous || t.Options.Unique) {
		size += 40*k + n*(4<<10+outliers*512) + min(k*listsPerPoint, mostLists)
		size += min(n*outliers, 256) * (16 << 10) // the corners that it may be left with
	}
	return size
}
