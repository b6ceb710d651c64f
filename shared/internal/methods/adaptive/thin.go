package adaptive

import "math/rand/v2"

const (
	// A count follows from fewestCells to mostCells of each generation of cells, for about
	// workGenerations of work each.
	fewestCells, mostCells = 8, 1024
	workGenerations        = 2000
	// persistence times as many are followed where few survive.
	persistence = 4
)

// thinner chooses the members of each generation that are followed.
type thinner struct {
	width  int
	weight float64 // how many each of the last visited stands for
	random *rand.Rand
}

func newThinner(weight, effort float64, random *rand.Rand) *thinner {
	return &thinner{int(max(fewestCells, min(mostCells, countShare*effort/workGenerations))), weight, random}
}

// follow visits members of a generation in random order, until the next is wide enough. Where most
// die it visits more, for a line that dies out by chance would count as the end of the search.
func (t *thinner) follow(size int, visit func(member int) (next int)) {
	visited := 0
	for _, member := range t.random.Perm(size) {
		if visited++; visit(member) >= 2*t.width || visited >= persistence*t.width {
			break
		}
	}
	t.weight *= float64(size) / float64(visited)
}

// reservoir is the first generation of a count. Millions of cells may be offered, so it keeps only as
// many as a thinner can visit, each with the same chance. They are on a stack, which must start empty.
type reservoir struct {
	stack   *stack
	random  *rand.Rand
	offered int
}

const reservoirRoom = persistence * mostCells

func (r *reservoir) offer(c *cell) {
	if r.offered++; r.offered <= reservoirRoom {
		r.stack.push(c)
	} else if at := r.random.IntN(r.offered); at < reservoirRoom {
		r.stack.replace(at, c)
	}
}

// weight returns how many of the offered cells each one on the stack stands for.
func (r *reservoir) weight() float64 { return max(1, float64(r.offered)/reservoirRoom) }
