package adaptive

import (
	"math"

	"github.com/tcpsm/tcpsm/shared/internal/correspond"
	"github.com/tcpsm/tcpsm/shared/internal/cpsm"
	"github.com/tcpsm/tcpsm/shared/internal/search"
	"github.com/tcpsm/tcpsm/shared/internal/sieve"
	"github.com/tcpsm/tcpsm/shared/internal/transform"
)

const (
	// countShare is the part of a round's budget that one count may take. A plan has about a dozen.
	countShare = 1.0 / 256
	// The cost of a first point is taken from fewestClusters to mostClusters places in the cloud.
	fewestClusters, mostClusters = 6, 256
	// A node of the sieve takes about as long as nodeCells cells.
	nodeCells = 8
	// workSmall is what a cell whose reach is below the distance is taken to cost. From there on it
	// depends on refutations, which are not counted.
	workSmall = 2000
	// golden is the step that spreads any number of samples evenly.
	golden = math.Phi - 1
)

// countPairs estimates the work of a round that starts from correspondences, from a sample of its
// first points. The starter must be set for it. It gives up above limit.
func (r *runner) countPairs(round search.Round, limit, effort float64) float64 {
	work := &r.thread.Limits.Work
	points, began := float64(r.thread.In.Centred().Len())*float64(len(*round.Sets)), *work
	// A point that takes more than this puts the estimate above the limit by itself.
	most := int64(min(mostPerPoint, firstBudget/fewestClusters+limit*fewestClusters/points))
	sum, clusters := 0.0, 0.0
	r.walker.begin(round)
	cells := r.walker.newReservoir()
	for at := 0.5; clusters < min(mostClusters, points) && (clusters < fewestClusters || float64(*work-began) < countShare*effort); {
		_, at = math.Modf(at + golden)
		sum, clusters = sum+r.countCluster(int(at*points), most, cells), clusters+1
		if sum*points > limit*max(clusters, fewestClusters) || r.thread.Stopped() {
			return math.Inf(1)
		}
	}
	cost := points * sum / clusters
	return cost + r.walker.count(cells.weight()*points/clusters, limit-cost, effort)
}

// countCluster offers the cells of one first point, and returns the mean work of it and some others
// of its cluster. The first bears the lists that all of them share.
func (r *runner) countCluster(number int, most int64, cells *reservoir) float64 {
	point := number % r.thread.In.Centred().Len()
	cluster, work := r.thread.In.Tree().Cluster(point, correspond.ClusterSize), &r.thread.Limits.Work
	size, began := cluster.To-cluster.From, *work
	pin(r.starter.cells(number, most), number, cells.offer)
	first, others := *work-began, 0
	for ; others < size-1 && *work-began < 2*first && first < most; others++ {
		r.starter.cells(number-point+cluster.From+(point-cluster.From+others+1)%size, most)
	}
	if others == 0 {
		return float64(first)
	}
	return (float64(first) + float64(size-1)*float64(*work-began-first)/float64(others)) / float64(size)
}

// countSieve estimates the work of a round that starts from the whole space, as count does.
func (r *runner) countSieve(round search.Round, limit, effort float64) (total float64) {
	defer r.drain()
	r.begin(wholeSpace(round))
	for thinner := newThinner(1, effort/nodeCells, r.walker.random); r.sieve.Len() > 0 && total <= limit && !r.thread.Stopped(); {
		began, cells := r.thread.Limits.Steady(), r.walker.newReservoir()
		offer := func(c transform.Cell) { cells.offer(&cell{Cell: c}) }
		r.sift(func(t *sieve.Task) {
			r.sieve.Generation(&sieve.Task{Marks: t.Marks, Eps: t.Eps, Outliers: t.Outliers, Take: offer}, thinner.follow)
		})
		total += thinner.weight * float64(r.thread.Limits.Steady()-began)
		total += r.walker.count(cells.weight()*thinner.weight, limit-total, effort/nodeCells)
	}
	if total > limit {
		return math.Inf(1)
	}
	return total
}

func (w *walker) newReservoir() *reservoir { return &reservoir{stack: &w.stack, random: w.random} }

// count estimates the work of walking the cells of the stack, each of which stands for weight like
// it, and empties the stack. It gives up above limit.
//
// It takes them generation by generation, and thins each to a number that effort allows; those that
// stay stand for the rest (Chen's heuristic sampling).
func (w *walker) count(weight, limit, effort float64) (total float64) {
	w.ledger.counting = true
	defer func() { w.ledger.counting, w.stack.values = false, w.stack.values[:0] }()
	for thinner := newThinner(weight, effort, w.random); !w.stack.empty() && total <= limit && !w.thread.Stopped(); {
		cells, work := w.stack.drain(), 0.0
		thinner.follow(len(cells), func(i int) int {
			w.cell.decode(cells[i])
			work += w.sample(w.aim.eps())
			return len(w.stack.values) / w.stack.stride
		})
		total += thinner.weight * work
	}
	return total
}

// sample is visit without refutations and polishing. It returns the work of the current cell.
func (w *walker) sample(eps float64) float64 {
	began := w.thread.Limits.Steady()
	if w.hunting {
		if w.sighted(eps) {
			return workSmall
		}
	} else if w.spread(eps) {
		reach := w.pose.Reach()
		switch verdict, _ := w.screen(w.ledger.level(reach/eps), eps, reach); {
		case verdict == cpsm.No:
		case reach < eps:
			return workSmall + float64(w.thread.Limits.Steady()-began)
		default:
			w.split(eps)
		}
	}
	return float64(w.thread.Limits.Steady() - began)
}
