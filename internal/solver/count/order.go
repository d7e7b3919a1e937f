package count

// The branching order. Two variables are neighbours if they share a clause.
// Eliminating one variable after another, and joining the neighbours of each,
// gives a tree decomposition: a variable and the neighbours that it had at the
// end are a bag, whose values cut the formula in two. The next variable is the
// one that needs the fewest new joins (min-fill), and hidden ones go first since
// they can cut nothing. The search prefers the bags near the middle of the tree,
// as in Korhonen and Järvisalo, "Integrating Tree Decompositions into Decision
// Heuristics of Propositional Model Counters" (2021).

import (
	"context"
	"slices"
)

const (
	minRoom      = 8       // for the neighbours of a vertex
	maxClique    = 256     // a longer clause becomes a vertex, to spare its square
	maxFillCheck = 32      // the fill of a vertex with more neighbours is estimated
	maxJoinWork  = 1 << 30 // steps; what is left by then is taken as one bag
)

// A graph has sorted lists of neighbours.
type graph [][]int32

func (f *Formula) graph() graph {
	g := make(graph, len(f.roles))
	var vars []int32
	for _, c := range f.clauses {
		vars = vars[:0]
		for _, l := range c {
			vars = append(vars, variable(l))
		}
		others := vars
		if len(c) > maxClique {
			others = []int32{int32(len(g))}
			g = append(g, slices.Clone(vars))
		}
		for _, v := range vars {
			if len(g[v])+len(others) > cap(g[v]) { // drop the repeats before the list grows
				slices.Sort(g[v])
				g[v] = slices.Compact(g[v])
				g[v] = slices.Grow(g[v], max(len(g[v]), minRoom))
			}
			g[v] = append(g[v], others...)
		}
	}
	for v := range g {
		slices.Sort(g[v])
		g[v] = slices.DeleteFunc(slices.Compact(g[v]), func(w int32) bool { return int(w) == v })
	}
	return g
}

// fill returns how many pairs of v's neighbours are not neighbours themselves.
func (g graph) fill(v int32) (missing int) {
	around := g[v]
	if len(around) > maxFillCheck {
		return len(around) * len(around) / 4
	}
	for i, a := range around {
		for _, b := range around[:i] {
			if !g.joins(a, b) {
				missing++
			}
		}
	}
	return missing
}

func (g graph) joins(a, b int32) bool {
	if len(g[b]) < len(g[a]) {
		a, b = b, a
	}
	_, found := slices.BinarySearch(g[a], b)
	return found
}

// eliminate joins the neighbours of v and makes them forget it. It returns the work done.
func (g graph) eliminate(v int32) (work int) {
	for _, a := range g[v] {
		i, _ := slices.BinarySearch(g[a], v)
		g[a] = slices.Delete(g[a], i, i+1)
		i = 0
		for _, b := range g[v] {
			for i < len(g[a]) && g[a][i] < b {
				i++
			}
			if a != b && (i == len(g[a]) || g[a][i] != b) {
				g[a] = slices.Insert(g[a], i, b)
			}
		}
		work += len(g[a])
	}
	return work
}

type candidate struct {
	vertex int32
	cost   int64
}

// candidates is a binary heap, the cheapest first. That of container/heap would allocate
// for each entry.
type candidates []candidate

func (h *candidates) push(c candidate) {
	*h = append(*h, c)
	heap := *h
	for i := len(heap) - 1; i > 0 && heap[i].cost < heap[(i-1)/2].cost; i = (i - 1) / 2 {
		heap[i], heap[(i-1)/2] = heap[(i-1)/2], heap[i]
	}
}

func (h *candidates) pop() candidate {
	heap, last := *h, len(*h)-1
	cheapest := heap[0]
	heap[0], *h = heap[last], heap[:last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].cost < heap[child].cost {
			child++
		}
		if heap[i].cost <= heap[child].cost {
			break
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
	return cheapest
}

// decompose eliminates vertices, and returns them in that order. Each is left
// with the rest of its bag as its neighbours.
func (g graph) decompose(ctx context.Context, goesFirst func(int32) bool) (order []int32) {
	const gone = -1
	costs := make([]int64, len(g))
	queue := make(candidates, 0, 2*len(g))
	rate := func(v int32) {
		costs[v] = int64(g.fill(v))*4 + int64(len(g[v]))
		if !goesFirst(v) {
			costs[v] += 1 << 60
		}
		queue.push(candidate{v, costs[v]})
	}
	for v := 0; v < len(g) && ctx.Err() == nil; v++ {
		rate(int32(v))
	}
	for work := 0; len(queue) > 0 && work < maxJoinWork && ctx.Err() == nil; {
		next := queue.pop()
		if v := next.vertex; next.cost == costs[v] { // or else v has been rated again since
			costs[v] = gone
			order = append(order, v)
			work += g.eliminate(v)
			for _, a := range g[v] {
				rate(a)
			}
		}
	}
	return order
}

// tree links each bag to that of its next vertex to be eliminated, and finds the
// middle of each tree. A bag is named after the vertex whose elimination made it.
func (g graph) tree(order []int32, position []int) (edges graph, centres []int32) {
	edges = make(graph, len(g))
	size := make([]int, len(g))       // of the subtree
	heaviest := make([]int32, len(g)) // the child with the largest subtree
	for _, v := range order {
		size[v]++
		if len(g[v]) == 0 { // a root
			centre := v
			for heaviest[centre] != 0 && 2*size[heaviest[centre]] > size[v] {
				centre = heaviest[centre]
			}
			centres = append(centres, centre)
			continue
		}
		parent := slices.MinFunc(g[v], func(a, b int32) int { return position[a] - position[b] })
		if position[parent] == len(order) { // next to what was never eliminated
			centres = append(centres, v)
			continue
		}
		edges[v], edges[parent] = append(edges[v], parent), append(edges[parent], v)
		size[parent] += size[v]
		if heaviest[parent] == 0 || size[v] > size[heaviest[parent]] {
			heaviest[parent] = v
		}
	}
	return edges, centres
}

// levels returns for each variable how far its first bag is from the middle,
// and the size of the largest bag.
func (f *Formula) levels(ctx context.Context) (levels []int32, width int) {
	g := f.graph()
	order := g.decompose(ctx, func(v int32) bool { return int(v) < len(f.roles) && f.roles[v] == hidden })
	position := slices.Repeat([]int{len(order)}, len(g))
	for i, v := range order {
		position[v] = i
		width = max(width, len(g[v]))
	}
	edges, centres := g.tree(order, position)
	levels, depth := make([]int32, len(g)), make([]int32, len(g))
	for _, centre := range centres {
		depth[centre] = 1
		for queue := []int32{centre}; len(queue) > 0; queue = queue[1:] {
			bag := queue[0]
			for _, v := range append(g[bag], bag) {
				if levels[v] == 0 && position[v] < len(order) {
					levels[v] = depth[bag]
				}
			}
			for _, next := range edges[bag] {
				if depth[next] == 0 {
					depth[next] = depth[bag] + 1
					queue = append(queue, next)
				}
			}
		}
	}
	return levels[:len(f.roles)], width
}
