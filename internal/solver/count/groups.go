package count

// A group of n alternatives is often written as the n²/2 clauses "not both", and
// every later step would pay for that square. Such a group is a clique in the
// graph of literals that exclude each other. It is replaced by a balanced tree of
// gates, each of which says that one of its two halves is true, and not both. The
// tree has the same solutions, and the search can cut it in the middle.

import (
	"slices"

	"cdltool/internal/solver/sat"
)

const (
	minGroup = 8
	// groupWorkShare bounds the search for cliques, in steps for each clause.
	groupWorkShare = 32
)

// An orGate defines out as the disjunction of two literals that exclude each other.
type orGate struct{ out, left, right sat.Lit }

// withGroupsAsTrees returns a copy of f that shares no clause with it.
func (f *Formula) withGroupsAsTrees() *Formula {
	g := &Formula{roles: slices.Clone(f.roles), outputs: slices.Clone(f.outputs)}
	g.reserve(0)
	excluded := f.exclusions()
	groups := excluded.takeCliques(groupWorkShare * len(f.pairs))
	g.clauses = make([]clause, 0, len(f.clauses)+4*len(f.roles)) // four for each member of a group
	for at, others := range excluded {
		for _, other := range others {
			if l := literalAt(at); l < other {
				g.add(-l, -other)
			}
		}
	}
	longWith := map[sat.Lit][]int{} // indexes into g.clauses
	for _, c := range f.clauses {
		if len(c) >= minGroup && len(groups) > 0 {
			for _, l := range c {
				longWith[l] = append(longWith[l], len(g.clauses))
			}
		}
		g.add(c...)
	}
	for _, group := range groups {
		_, gates := g.addTree(group, nil)
		for _, id := range longWith[group[len(group)/2]] {
			g.clauses[id] = abbreviate(g.clauses[id], gates)
		}
	}
	return g
}

// exclusions has, by slot, the literals that a clause of two forbids beside that one.
type exclusions [][]sat.Lit

func (f *Formula) exclusions() exclusions {
	degrees := make([]int, 2*len(f.roles))
	for _, c := range f.pairs {
		degrees[slot(-c[0])]++
		degrees[slot(-c[1])]++
	}
	e, room := make(exclusions, len(degrees)), make([]sat.Lit, 2*len(f.pairs))
	for at, degree := range degrees {
		e[at], room = room[:0:degree], room[degree:]
	}
	for _, c := range f.pairs {
		e[slot(-c[0])] = append(e[slot(-c[0])], -c[1])
		e[slot(-c[1])] = append(e[slot(-c[1])], -c[0])
	}
	seenBeside := make([]int, len(e)) // by slot: the last list that had it
	for at := range e {
		e[at] = slices.DeleteFunc(e[at], func(l sat.Lit) bool {
			isRepeat := seenBeside[slot(l)] == at
			seenBeside[slot(l)] = at
			return isRepeat
		})
	}
	return e
}

// takeCliques grows a clique greedily from each literal, and removes the large ones.
func (e exclusions) takeCliques(budget int) (cliques [][]sat.Lit) {
	hits := make([]int, len(e)) // by slot: how many members of the clique exclude it
	var clique []sat.Lit
	join := func(member sat.Lit) {
		clique = append(clique, member)
		for _, l := range e[slot(member)] {
			hits[slot(l)]++
		}
		budget -= len(e[slot(member)])
	}
	for at := 0; at < len(e) && budget > 0; at++ {
		if len(e[at]) < minGroup-1 {
			continue
		}
		clique = clique[:0]
		join(literalAt(at))
		for _, l := range e[at] {
			if hits[slot(l)] == len(clique) && len(e[slot(l)]) >= minGroup-1 {
				join(l)
			}
		}
		for _, member := range clique {
			for _, l := range e[slot(member)] {
				hits[slot(l)] = 0
			}
		}
		if len(clique) >= minGroup {
			slices.Sort(clique)
			cliques = append(cliques, slices.Clone(clique))
			e.remove(clique, hits)
		}
	}
	return cliques
}

// remove drops the exclusions within a clique. It leaves marks all zero, as it finds them.
func (e exclusions) remove(clique []sat.Lit, marks []int) {
	for _, member := range clique {
		marks[slot(member)] = 1
	}
	for _, member := range clique {
		e[slot(member)] = slices.DeleteFunc(e[slot(member)], func(l sat.Lit) bool { return marks[slot(l)] != 0 })
	}
	for _, member := range clique {
		marks[slot(member)] = 0
	}
}

// addTree says that at most one member is true. It returns the literal for "one is",
// and appends the gates, each after its inputs.
func (f *Formula) addTree(members []sat.Lit, gates []orGate) (sat.Lit, []orGate) {
	if len(members) == 1 {
		return members[0], gates
	}
	left, gates := f.addTree(members[:len(members)/2], gates)
	right, gates := f.addTree(members[len(members)/2:], gates)
	out := sat.Lit(len(f.roles))
	f.roles = append(f.roles, min(defined, f.roles[variable(left)], f.roles[variable(right)]))
	f.add(-left, -right)
	f.add(-left, out)
	f.add(-right, out)
	f.add(-out, left, right)
	return out, append(gates, orGate{out, left, right})
}

// abbreviate replaces the inputs of a gate by its output, wherever c has both.
func abbreviate(c clause, gates []orGate) clause {
	has := make(map[sat.Lit]bool, len(c))
	for _, l := range c {
		has[l] = true
	}
	for _, g := range gates {
		if has[g.left] && has[g.right] {
			has[g.left], has[g.right], has[g.out] = false, false, true
			c = append(c, g.out) // a new variable is the greatest, so c stays sorted
		}
	}
	return slices.DeleteFunc(c, func(l sat.Lit) bool { return !has[l] })
}
