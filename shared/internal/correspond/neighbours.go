package correspond

import (
	"github.com/tcpsm/tcpsm/shared/internal/spatial"
	"github.com/tcpsm/tcpsm/shared/internal/vec"
)

const (
	// ClusterSize first points share the queries to the tree. With more, each has more to scan.
	ClusterSize = 32
	// maxNear bounds the memory of a matcher: its lists take at most about 25 MB.
	maxNear = 1 << 14
	// A query to the tree, in the unit of cpsm.Limits. Copying a point takes half a unit.
	workGather = 60
)

// ring holds the points whose distance from the first point suits one landmark.
type ring struct {
	bounds [2]float64 // of that distance
	points spatial.List
	near   spatial.List // all that are near enough to some point of the cluster

	listed, gathered, crowded bool
}

// neighbours lists the rings about one first point, each when a branch first gets to it.
type neighbours struct {
	tree    *spatial.Tree
	rings   [maxDepth]ring
	first   vec.XYZ
	cluster spatial.Node
	centre  [3]float64 // of a ball that holds the cluster
	radius  float64
	scratch [6]float64
}

func (n *neighbours) forget() { n.cluster = spatial.Node{} }

// begin moves on to a first point, and returns its position.
func (n *neighbours) begin(point int) vec.XYZ {
	moved := point < n.cluster.From || point >= n.cluster.To
	if moved {
		n.cluster = n.tree.Cluster(point, ClusterSize)
		lo, hi := n.tree.Box(n.cluster, n.scratch[:2*n.tree.Points.Dim])
		n.centre, n.radius = vec.Solid(lo).Add(vec.Solid(hi)).Times(0.5).Array(), vec.Dist(lo, hi)/2
	}
	for l := range n.rings {
		r := &n.rings[l]
		r.listed, r.gathered = false, r.gathered && !moved
	}
	n.first = vec.Solid(n.tree.Points.At(point))
	return n.first
}

// ring returns the points for landmark l, or nil if there are too many near.
func (n *neighbours) ring(l int, work *int64) *spatial.List {
	r := &n.rings[l]
	if r.listed {
		return &r.points
	}
	if !r.gathered {
		r.gathered, r.crowded = true, !r.near.Gather(n.tree, n.centre[:n.tree.Points.Dim], n.radius+r.bounds[1], maxNear)
		*work += workGather + int64(r.near.Len()/2)
	}
	if r.crowded {
		return nil
	}
	shell := spatial.NewShell(n.first, r.bounds[0], r.bounds[1])
	r.points.Select(&r.near, &shell)
	r.listed = true
	*work += int64(2 + r.near.Len()/16 + r.points.Len()/2)
	return &r.points
}
