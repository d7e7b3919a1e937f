package lint

// A node has two facts: whether it is active, and its value. Each depends on
// facts of the nodes that its properties name. The strongly connected components
// of that graph (Tarjan) are the cycles, and each is reported by a shortest way
// from its first node back to it.

import (
	"slices"
	"strings"

	"cdltool/cdl"
)

// A fact is twice the index of a node for its activity, and one more for its value.
type fact = int

// dependencies returns for each fact those that it is computed from.
func dependencies(m *cdl.Model) [][]fact {
	edges := make([][]fact, 2*len(m.Nodes))
	on := func(from fact, i int) {
		if edges[from] = append(edges[from], 2*i); m.Nodes[i].Flavor.HasBool() {
			edges[from] = append(edges[from], 2*i+1)
		}
	}
	use := func(from fact, p *cdl.Property) {
		for _, x := range p.Exprs {
			for e := range x.All() {
				switch i, ok := m.Index(e.Name); {
				case !ok || e.Op == cdl.OpIsLoaded:
				case e.Op == cdl.OpIsActive:
					edges[from] = append(edges[from], 2*i)
				case e.Op == cdl.OpReference:
					edges[from] = append(edges[from], 2*i, 2*i+1)
				default:
					edges[from] = append(edges[from], 2*i+1)
				}
			}
		}
	}
	for i, n := range m.Nodes {
		if parent := m.Parent(i); parent >= 0 {
			on(2*i, parent)
		}
		for keyword, p := range n.Properties() {
			if keyword == "active_if" {
				use(2*i, p)
			} else if keyword != "requires" && n.Flavor != cdl.FlavorNone {
				use(2*i+1, p)
			}
		}
		for _, implementor := range m.Implementors(i) {
			on(2*i+1, implementor)
		}
	}
	return edges
}

// components returns the strongly connected components that have a cycle.
func components(edges [][]fact) (found [][]fact) {
	const done = int(^uint(0) >> 1)
	low := make([]int, len(edges)) // 0 until visited
	var stack []fact
	var visit func(f fact)
	visit = func(f fact) {
		stack = append(stack, f)
		depth := len(stack)
		low[f] = depth
		for _, g := range edges[f] {
			if low[g] == 0 {
				visit(g)
			}
			low[f] = min(low[f], low[g])
		}
		if low[f] < depth {
			return
		}
		members := stack[depth-1:]
		if len(members) > 1 || slices.Contains(edges[f], f) {
			found = append(found, slices.Clone(members))
		}
		for _, g := range members {
			low[g] = done
		}
		stack = stack[:depth-1]
	}
	for f := range edges {
		if low[f] == 0 {
			visit(f)
		}
	}
	return found
}

// shortestCycle returns the facts on a shortest way from start back to it,
// without start. There has to be one.
func shortestCycle(edges [][]fact, start fact) (way []fact) {
	from := map[fact]fact{}
	for queue := []fact{start}; ; queue = queue[1:] {
		for _, next := range edges[queue[0]] {
			if next == start {
				for f := queue[0]; f != start; f = from[f] {
					way = append(way, f)
				}
				slices.Reverse(way)
				return way
			}
			if _, seen := from[next]; !seen {
				from[next], queue = queue[0], append(queue, next)
			}
		}
	}
}

func (l *linter) checkCycles(m *cdl.Model) {
	edges := dependencies(m)
	for _, members := range components(edges) {
		// By position, so that every model with this cycle picks the same node.
		start := slices.MinFunc(members, func(a, b fact) int { return 2*m.Nodes[a/2].Pos.Compare(m.Nodes[b/2].Pos) + a%2 - b%2 })
		n := m.Nodes[start/2]
		message := "the value of " + n.Name + " depends on itself"
		if start%2 == 0 {
			message = "whether " + n.Name + " is active depends on itself"
		}
		var way []string
		for _, f := range shortestCycle(edges, start) {
			way = append(way, m.Nodes[f/2].Name)
		}
		if way = slices.Compact(way); len(way) > 0 {
			message += ", through " + strings.Join(way, ", then ")
		}
		l.report(CyclicValue, n.Name, n.Pos, "%s", message)
	}
}
